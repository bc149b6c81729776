import type { EnumType } from "../descriptor/descriptor-of.js";
import type { EnumDescriptor, MessageDescriptor, ScalarType } from "../descriptor/types.js";
import type * as proto from "../gen/google/protobuf/descriptor_pb.js";
import type { MessageType } from "../message/message-type.js";
import type { MessageInit } from "../message/shape.js";

// What the builders take. A declaration's name is its key in a record.

interface Annotated<Options> {
  /** Custom options go in `$extensions`, by full name; their file must be among the `imports`. */
  readonly options?: MessageInit<Options> | undefined;
  readonly comment?: string | undefined;
}

/** A name as a schema would write it, which may be of a type in the same file, or the type itself. */
export type MessageRef = string | MessageType<unknown> | MessageDescriptor;
/** A number, or a range with both ends included. */
export type RangeSpec = number | readonly [first: number, last: number | "max"];

export interface FieldSpec extends Annotated<proto.FieldOptions> {
  readonly number: number;
  /** For a map, the type of its values. */
  readonly type: ScalarType | (string & {}) | Exclude<MessageRef, string> | EnumType | EnumDescriptor;
  /** With none, a field is singular, and has presence unless it is a proto3 scalar. */
  readonly label?: "optional" | "required" | "repeated" | undefined;
  /** Makes the field a map. */
  readonly key?: Exclude<ScalarType, "double" | "float" | "bytes"> | undefined;
  /** The name of its oneof. */
  readonly oneof?: string | undefined;
  /** Makes it a proto2 group: its type is declared beside it, and its name is that type's in lower case. */
  readonly group?: boolean | undefined;
  /** For an enum, the name of a value. */
  readonly default?: string | number | bigint | boolean | Uint8Array | undefined;
  readonly jsonName?: string | undefined;
}

export interface ExtensionSpec extends Omit<FieldSpec, "key" | "oneof" | "jsonName"> {
  readonly extendee: MessageRef;
}

export interface ScopeSpec {
  readonly messages?: Readonly<Record<string, MessageSpec>> | undefined;
  readonly enums?: Readonly<Record<string, EnumSpec>> | undefined;
  readonly extensions?: Readonly<Record<string, ExtensionSpec>> | undefined;
}

export interface TypeSpec<Options> extends Annotated<Options> {
  /** Numbers, ranges and names. */
  readonly reserved?: readonly (RangeSpec | string)[] | undefined;
  readonly visibility?: "export" | "local" | undefined;
}

export interface MessageSpec extends ScopeSpec, TypeSpec<proto.MessageOptions> {
  readonly fields?: Readonly<Record<string, FieldSpec>> | undefined;
  /** Needed only to give a oneof options or a comment. */
  readonly oneofs?: Readonly<Record<string, Annotated<proto.OneofOptions>>> | undefined;
  readonly extensionRanges?: readonly RangeSpec[] | undefined;
}

export interface EnumValueSpec extends Annotated<proto.EnumValueOptions> {
  readonly number: number;
}

export interface EnumSpec extends TypeSpec<proto.EnumOptions> {
  readonly values: Readonly<Record<string, number | EnumValueSpec>>;
}

export interface MethodSpec extends Annotated<proto.MethodOptions> {
  readonly input: MessageRef;
  readonly output: MessageRef;
  readonly clientStreaming?: boolean | undefined;
  readonly serverStreaming?: boolean | undefined;
}

export interface ServiceSpec extends Annotated<proto.ServiceOptions> {
  readonly methods?: Readonly<Record<string, MethodSpec>> | undefined;
}

export type Syntax = "proto2" | "proto3" | "2023" | "2024" | "2026";

export interface FileSpec extends ScopeSpec, Annotated<proto.FileOptions> {
  readonly name: string;
  readonly package?: string | undefined;
  /** A syntax or an edition. Default `"proto3"`. */
  readonly syntax?: Syntax | undefined;
  /**
   * Whatever a `Registry` takes, for the types and options that are named by string. The file of a type that is
   * given as an object, or of a `google.protobuf` type, is imported without being listed.
   */
  readonly imports?: readonly object[] | undefined;
  readonly services?: Readonly<Record<string, ServiceSpec>> | undefined;
}
