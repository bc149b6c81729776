import type { ChoicesIn, ChoicesOf, FieldName } from "../message/shape.js";

// The type checker follows each path that it is given, one name at a time, and never lists all the paths of a
// type. So a recursive or very wide type costs about as much as any other.

/** Paths in proto names, as an array or a `FieldMask`. */
export type Mask<Path extends string = string> = readonly Path[] | { readonly paths: readonly Path[] };

/** `Path` if it is a path of `T` or is not a literal. Otherwise, the paths that could have been meant. */
export type MaskPath<T, Path extends string> =
  Path extends NoInfer<InMessage<T, Path, "">> ? Path : NoInfer<InMessage<T, Path, "">>;

/** `string` if `Rest` is valid in the message `T`, and else what may follow `Done`. */
type InMessage<T, Rest extends string, Done extends string> = string extends Rest
  ? string
  : IsUntyped<T> extends true
    ? string
    : Rest extends "*" | `[${string}`
      ? string
      : Rest extends `${infer Name}.${infer Tail}`
        ? [ValueAt<T, Name>] extends [never]
          ? `${Done}${ProtoNames<T>}`
          : InValue<ValueAt<T, Name>, Tail, `${Done}${Name}`>
        : [ValueAt<T, Rest>] extends [never]
          ? `${Done}${ProtoNames<T>}`
          : string;

type InValue<V, Rest extends string, Done extends string> = [V] extends [Scalar]
  ? Done
  : [V] extends [readonly (infer Element)[]]
    ? Rest extends `*.${infer Tail}`
      ? InValue<Element, Tail, `${Done}.*`>
      : Rest extends "*"
        ? string
        : Done | `${Done}.*`
    : string extends keyof V
      ? Rest extends `\`${string}`
        ? string
        : Rest extends `${infer Key}.${infer Tail}`
          ? InValue<V[keyof V], Tail, `${Done}.${Key}`>
          : string
      : InMessage<V, Rest, `${Done}.`>;

type Scalar = string | number | bigint | boolean | Uint8Array;

/** True for a type loaded at run time, and for `object` and `unknown`. */
type IsUntyped<T> = string extends keyof T ? true : [keyof T] extends [never] ? true : false;

/** What the field with this proto name holds, or `never` if there is none. */
type ValueAt<T, Name extends string> = ValueOf<T, PropertyOf<IrregularNames<T>, Name>>;

type ValueOf<T, Property> = Property extends "$unknown" | "$extensions"
  ? never
  : Property extends keyof T
    ? [ChoicesIn<T[Property]>] extends [never]
      ? NonNullable<T[Property]>
      : never
    : Extract<ChoicesOf<T>, { case: Property }>["value"];

/** The property that a field of this name would have. A guess counts only if it leads back to the name. */
type PropertyOf<Names, Name extends string> = Name extends Names[keyof Names]
  ? { [Property in keyof Names]: Names[Property] extends Name ? Property : never }[keyof Names]
  : ProtoName<Names, CamelCase<Name>> extends Name
    ? CamelCase<Name>
    : never;

/** Worked out only for an error's message. */
type ProtoNames<T> = {
  [Property in FieldName<T>]: [ValueOf<T, Property>] extends [never]
    ? never
    : ProtoName<IrregularNames<T>, Property>;
}[FieldName<T>];

type CamelCase<Name extends string> = Name extends `${infer Word}_${infer Rest}`
  ? `${Word}${Capitalize<CamelCase<Rest>>}`
  : Name;

type IrregularNames<T> =
  NonNullable<T["$unknown" & keyof T]> extends { readonly protoNames?: infer Names } ? Names : unknown;

type ProtoName<Names, Property extends string> = Property extends keyof Names
  ? Names[Property] & string
  : SnakeCase<Property, "">;

type SnakeCase<Text extends string, Done extends string> =
  Text extends Lowercase<Text>
    ? `${Done}${Text}`
    : Text extends `${infer First}${infer Rest}`
      ? SnakeCase<Rest, First extends Lowercase<First> ? `${Done}${First}` : `${Done}_${Lowercase<First>}`>
      : never;
