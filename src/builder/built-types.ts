import type { MessageType } from "../message/message-type.js";
import type { Choice, DynamicMessage, ExtensibleMessage, Message } from "../message/shape.js";
import type { EnumSpec } from "./spec.js";

// The TypeScript types of what the builders make, worked out from their specs.

/** What is known around a spec: the messages built with it by full name, and the builder's options. */
export interface Context {
  specs: object;
  options: object;
}

type CamelCase<Name> = Name extends `${infer Head}_${infer Tail}`
  ? `${Head}${Capitalize<CamelCase<Tail>>}`
  : Name & string;
type Member<Spec, Key extends string> = Spec extends { readonly [K in Key]: infer Value }
  ? Value
  : Record<never, never>;

type Int64<Field, Options> = Field extends { options: { jstype: 1 | 2 } }
  ? [never, string, number][Field["options"]["jstype"]]
  : Options extends { int64: "string" }
    ? string
    : Options extends { int64: "number" }
      ? number
      : bigint;

interface Scalars<Long> extends Record<`${"" | "u" | "s"}int64` | `${"" | "s"}fixed64`, Long> {
  string: string;
  bool: boolean;
  bytes: Uint8Array;
}
type NumberKeyword = "double" | "float" | `${"" | "u" | "s"}int32` | `${"" | "s"}fixed32`;

/** The specs whose full name is or ends in `Name`. */
type SpecNamed<Name extends string, Specs> = Specs[keyof Specs &
  (Name | `${string}.${Name}` | (Name extends `.${infer Rest}` ? Rest : never))];

type Named<Name extends string, Owner, C extends Context> = Name extends keyof Member<Owner, "enums">
  ? number
  : Name extends keyof Member<Owner, "messages">
    ? BuiltMessage<Member<Owner, "messages">[Name], C>
    : [SpecNamed<Name, C["specs"]>] extends [never]
      ? unknown
      : BuiltMessage<SpecNamed<Name, C["specs"]>, C>;

type Element<
  Field,
  Owner,
  C extends Context,
  Type = Member<Field, "type">,
> = Type extends keyof Scalars<never>
  ? Scalars<Int64<Field, C["options"]>>[Type]
  : Type extends NumberKeyword | Readonly<Record<string, number>> | { kind: "enum" }
    ? number
    : Type extends string
      ? Named<Type, Owner, C>
      : Type extends MessageType<infer T>
        ? T
        : DynamicMessage;

/** The type of a set field or extension. */
export type BuiltValue<Field, Owner, C extends Context> = Field extends { key: string }
  ? { [key: string]: Element<Field, Owner, C> }
  : Field extends { label: "repeated" }
    ? Element<Field, Owner, C>[]
    : Element<Field, Owner, C>;

/** A wrapper is held bare, but its type looks like that of any message with one scalar called `value`. */
type BareValue<Field> = Field extends { type: MessageType<infer T> }
  ? keyof T extends "value" | "$unknown"
    ? Extract<T["value" & keyof T], string | number | bigint | boolean | Uint8Array>
    : never
  : never;

type Holding<Field, Owner, C extends Context> = Field extends { oneof: string }
  ? "oneof"
  : Field extends { key: string } | { label: "repeated" | "required" }
    ? "always"
    : Field extends { label: "optional" }
      ? "optional"
      : C["options"] extends { syntax: "proto2" | `2${string}` }
        ? "optional"
        : Member<Field, "type"> extends
              | keyof Scalars<never>
              | NumberKeyword
              | keyof Member<Owner, "enums">
              | Readonly<Record<string, number>>
          ? "always"
          : "optional";

type OneofOf<Field> = Field extends { oneof: infer Name extends string } ? Name : never;

/** The message of a `MessageSpec`. */
export type BuiltMessage<Spec, C extends Context, Fields = Member<Spec, "fields">> = (Spec extends {
  extensionRanges: object;
}
  ? ExtensibleMessage
  : Message) & {
  -readonly [Name in keyof Fields as Holding<Fields[Name], Spec, C> extends "always"
    ? CamelCase<Name>
    : never]: BuiltValue<Fields[Name], Spec, C>;
} & {
  -readonly [Name in keyof Fields as Holding<Fields[Name], Spec, C> extends "optional"
    ? CamelCase<Name>
    : never]?: BuiltValue<Fields[Name], Spec, C> | BareValue<Fields[Name]> | undefined;
} & {
  [Oneof in OneofOf<Fields[keyof Fields]> as CamelCase<Oneof>]?:
    | {
        [Name in keyof Fields]: Fields[Name] extends { oneof: Oneof }
          ? Choice<CamelCase<Name>, Element<Fields[Name], Spec, C>>
          : never;
      }[keyof Fields]
    | undefined;
};

/** The values of an `EnumSpec`, by name. */
export type BuiltEnum<Spec extends EnumSpec, Values = Spec["values"]> = {
  readonly [Name in keyof Values]: Values[Name] extends { number: infer Value } ? Value : Values[Name];
};
