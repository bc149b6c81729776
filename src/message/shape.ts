// The static side of messages: what they look like, and what the core functions take.

/**
 * What every message may hold besides its fields. `Names` gives the proto name of each property whose snake case
 * is not that name, so that the type checker can follow mask paths. It adds no key and no value to a message.
 */
export interface Message<Names = unknown> {
  /** The wire bytes of fields that the schema does not name. Absent when there are none. */
  $unknown?: (unknown extends Names ? Uint8Array : Uint8Array & { readonly protoNames?: Names }) | undefined;
}

/** A message whose type has extension ranges. */
export interface ExtensibleMessage<Names = unknown> extends Message<Names> {
  /** The extensions that are set, by full name. Absent when there are none. */
  $extensions?: { [fullName: string]: unknown } | undefined;
}

/** A message of a type that is known only at run time. */
export interface DynamicMessage extends ExtensibleMessage {
  [property: string]: unknown;
}

/** A set oneof. */
export interface Choice<Case extends string = string, Value = unknown> {
  case: Case;
  value: Value;
}

/** Any subset of the fields of `T` at any depth, with `null` or `undefined` for unset. */
export type MessageInit<T> = string extends keyof T
  ? object
  : { readonly [K in keyof T]?: ValueInit<T[K]> | null | undefined };

/** A whole message or part of one. Never takes part in inferring `T`. */
export type MessageInput<T> = NoInfer<T | MessageInit<T>>;

/** What a field that holds `V` takes as input. */
export type ValueInit<V> = unknown extends V
  ? unknown
  : V extends bigint
    ? bigint | number | string
    : V extends string | number | boolean | Uint8Array | undefined
      ? V
      : V extends readonly (infer Element)[]
        ? readonly ValueInit<Element>[]
        : string extends keyof V
          ? { readonly [key: string]: ValueInit<V[keyof V]> }
          : "$unknown" extends keyof V
            ? MessageInit<V>
            : V extends Choice<infer Case, infer Value>
              ? { readonly case: Case; readonly value: ValueInit<Value> }
              : never;

/** The members of `V` if it is a oneof; a message or map that merely has `case` and `value` is none. */
export type ChoicesIn<V> = V extends Choice ? ("$unknown" extends keyof V ? never : V) : never;
export type ChoicesOf<T> = { [K in keyof T]-?: ChoicesIn<T[K]> }[keyof T];

/** The properties of `T`, and the members of its oneofs. */
export type FieldName<T> = string extends keyof T
  ? string
  : Exclude<keyof T & string, "$unknown" | "$extensions"> | ChoicesOf<T>["case"];

/** What `get` gives for a property or oneof member. Only a oneof as a whole can be `undefined`. */
export type FieldValue<T, Name> = string extends keyof T
  ? unknown
  : Name extends keyof T
    ? [ChoicesIn<T[Name]>] extends [never]
      ? Exclude<T[Name], undefined>
      : T[Name]
    : Extract<ChoicesOf<T>, { case: Name }>["value"];
