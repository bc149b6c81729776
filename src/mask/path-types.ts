import type { ChoicesIn } from "../message/shape.js";

// The type checker follows each path that it is given, one name at a time, and never lists all the paths of a
// type. So a recursive or very wide type costs no more than the messages that a path goes through.

/** Paths in proto names, as an array or a `FieldMask`. Literal paths are checked against the message `T`. */
export type Mask<T = unknown, Path extends string = string> =
  readonly MaskPath<T, Path>[] | { readonly paths: readonly MaskPath<T, Path>[] };

/** `Path` if it is a path of `T` or is not a literal. Otherwise, the paths that could have been meant. */
export type MaskPath<T, Path extends string> =
  Path extends NoInfer<InMessage<T, Path, "">> ? Path : NoInfer<InMessage<T, Path, "">>;

/** `string` if `Rest` is valid in the message `T`, and else what may follow `Done`. */
type InMessage<T, Rest extends string, Done extends string> = string extends Rest
  ? string
  : IsUntyped<T> extends true
    ? string
    : Rest extends "*" | `[${string}` | Table<T>["names"]
      ? string
      : Rest extends `${infer Name}.${infer Tail}`
        ? Name extends Table<T>["names"]
          ? InValue<NonNullable<Table<T>["fields"][Name]>, Tail, `${Done}${Name}`>
          : `${Done}${Table<T>["names"]}`
        : `${Done}${Table<T>["names"]}`;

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

/** An interface, since the checker works out its members once, and a `keyof` in a conditional type on every use. */
interface Table<T> {
  fields: FieldsOf<T>;
  names: keyof FieldsOf<T> & string;
}

/** The values of the fields of `T` by proto name, oneof members included. */
type FieldsOf<T> = {
  [Member in MembersOf<T, Exclude<keyof T, "$unknown" | "$extensions">> as ProtoName<
    IrregularNames<T>,
    Member["case"]
  >]: Member["value"];
};

type MembersOf<T, Key extends keyof T> = Key extends string
  ? [ChoicesIn<T[Key]>] extends [never]
    ? { case: Key; value: T[Key] }
    : ChoicesIn<T[Key]>
  : never;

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
