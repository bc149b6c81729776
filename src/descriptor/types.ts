import type {
  Edition,
  EnumOptions,
  EnumValueOptions,
  FieldOptions,
  FileOptions,
  MessageOptions,
  MethodOptions,
  OneofOptions,
  ServiceOptions,
} from "../gen/google/protobuf/descriptor_pb.js";
import type { Features } from "./features.js";

// Linked descriptors. They are frozen; lists are read-only arrays, and what is absent is `undefined`.

export type Descriptor =
  | FileDescriptor
  | MessageDescriptor
  | FieldDescriptor
  | OneofDescriptor
  | EnumDescriptor
  | EnumValueDescriptor
  | ServiceDescriptor
  | MethodDescriptor;

export interface Comments {
  readonly leading: string | undefined;
  readonly trailing: string | undefined;
  readonly detached: readonly string[];
}

/** Lines and columns count from 1. */
export interface SourceSpan {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** Both ends are included, as in a schema's `reserved 2 to 5`. */
export interface NumberRange {
  readonly first: number;
  readonly last: number;
}

interface Common<Options> {
  readonly name: string;
  /** With the package, and no leading dot. For a file, its package. */
  readonly fullName: string;
  readonly file: FileDescriptor;
  /** Its place among its parent's declarations of the same kind. */
  readonly index: number;
  /** Custom options are extensions of these; read them with `getOption`. */
  readonly options: Readonly<Options> | undefined;
  /** Resolved: with the defaults of the edition, and what the enclosing scopes set. */
  readonly features: Features;
  readonly isDeprecated: boolean;
  /** Stands for something missing, under `allowUnresolvable`. Only its name is known. */
  readonly isPlaceholder: boolean;
  /** Known only for a file with source info, which generated code does not embed. */
  readonly comments: Comments | undefined;
  readonly span: SourceSpan | undefined;
}

interface Scope {
  /** Map entries included. */
  readonly messages: readonly MessageDescriptor[];
  readonly enums: readonly EnumDescriptor[];
  /** The extensions declared here, whatever they extend. */
  readonly extensions: readonly FieldDescriptor[];
}

export interface FileDescriptor extends Common<FileOptions>, Scope {
  readonly kind: "file";
  readonly parent: undefined;
  readonly package: string | undefined;
  /** `EDITION_PROTO2` and `EDITION_PROTO3` stand for those syntaxes. */
  readonly edition: Edition;
  /** Without those of `import option`. */
  readonly imports: readonly FileDescriptor[];
  readonly publicImports: readonly FileDescriptor[];
  readonly services: readonly ServiceDescriptor[];
  /** Every message, enum, extension and service that the file declares, at any depth, by full name. */
  readonly declarations: ReadonlyMap<string, Declaration>;
}

export type Declaration = MessageDescriptor | EnumDescriptor | FieldDescriptor | ServiceDescriptor;

interface Reservations {
  readonly reservedRanges: readonly NumberRange[];
  readonly reservedNames: readonly string[];
}

export interface MessageDescriptor extends Common<MessageOptions>, Scope, Reservations {
  readonly kind: "message";
  readonly parent: FileDescriptor | MessageDescriptor;
  /** In the order of declaration. */
  readonly fields: readonly FieldDescriptor[];
  /** The real oneofs, then the synthetic ones behind proto3 `optional`. */
  readonly oneofs: readonly OneofDescriptor[];
  readonly realOneofs: readonly OneofDescriptor[];
  readonly extensionRanges: readonly NumberRange[];
  readonly isMapEntry: boolean;
  readonly isMessageSet: boolean;
  fieldByName(name: string): FieldDescriptor | undefined;
  fieldByNumber(number: number): FieldDescriptor | undefined;
  fieldByJsonName(jsonName: string): FieldDescriptor | undefined;
  fieldByProperty(property: string): FieldDescriptor | undefined;
  oneofByName(name: string): OneofDescriptor | undefined;
}

export type ScalarType =
  | "double"
  | "float"
  | "int64"
  | "uint64"
  | "int32"
  | "fixed64"
  | "fixed32"
  | "bool"
  | "string"
  | "bytes"
  | "uint32"
  | "sfixed32"
  | "sfixed64"
  | "sint32"
  | "sint64";

/** A field or an extension. */
export interface FieldDescriptor extends Common<FieldOptions> {
  readonly kind: "field" | "extension";
  /** Where it is declared. */
  readonly parent: FileDescriptor | MessageDescriptor;
  /** The message that holds its value: for an extension, the one it extends. */
  readonly containingMessage: MessageDescriptor;
  readonly number: number;
  readonly jsonName: string;
  /** Its name in the text format: a group goes by its type's name, and an extension is in brackets. */
  readonly textName: string;
  /** Its key in a message, its `case` in a oneof or, for an extension, its key in `$extensions`. */
  readonly property: string;
  /** A group or a map is a `"message"`; see `isDelimited` and `isMap`. */
  readonly type: ScalarType | "enum" | "message";
  /** For a map, its entry. */
  readonly message: MessageDescriptor | undefined;
  readonly enum: EnumDescriptor | undefined;
  /** Repeated, and not a map. */
  readonly isList: boolean;
  readonly isMap: boolean;
  readonly mapKey: FieldDescriptor | undefined;
  readonly mapValue: FieldDescriptor | undefined;
  /** True if unset differs from zero. */
  readonly hasPresence: boolean;
  /** True if the schema spells out `optional`. Ask `hasPresence` for behaviour. */
  readonly hasOptionalKeyword: boolean;
  readonly isRequired: boolean;
  readonly isPacked: boolean;
  /** Written between start and end tags, as a group is. */
  readonly isDelimited: boolean;
  readonly isLazy: boolean;
  readonly validatesUtf8: boolean;
  /** Its oneof, even a synthetic one. */
  readonly oneof: OneofDescriptor | undefined;
  readonly realOneof: OneofDescriptor | undefined;
  /** True if the schema gives a default. */
  readonly hasDefault: boolean;
  /** What a singular scalar or enum reads as when unset. A 64-bit default is always a bigint. */
  readonly defaultValue: string | number | bigint | boolean | Uint8Array | EnumValueDescriptor | undefined;
}

export interface OneofDescriptor extends Common<OneofOptions> {
  readonly kind: "oneof";
  readonly parent: MessageDescriptor;
  readonly fields: readonly FieldDescriptor[];
  /** True for the oneof behind a proto3 `optional` field. */
  readonly isSynthetic: boolean;
  /** Its key in a message. A synthetic oneof has none. */
  readonly property: string | undefined;
}

export interface EnumDescriptor extends Common<EnumOptions>, Reservations {
  readonly kind: "enum";
  readonly parent: FileDescriptor | MessageDescriptor;
  readonly values: readonly EnumValueDescriptor[];
  /** A closed enum's field takes only the numbers of its values. */
  readonly isClosed: boolean;
  valueByName(name: string): EnumValueDescriptor | undefined;
  /** The first value with that number. */
  valueByNumber(number: number): EnumValueDescriptor | undefined;
}

export interface EnumValueDescriptor extends Common<EnumValueOptions> {
  readonly kind: "enum_value";
  /** As in C++, a value's full name is a sibling of its enum's, not a child. */
  readonly parent: EnumDescriptor;
  readonly number: number;
}

export interface ServiceDescriptor extends Common<ServiceOptions> {
  readonly kind: "service";
  readonly parent: FileDescriptor;
  readonly methods: readonly MethodDescriptor[];
  methodByName(name: string): MethodDescriptor | undefined;
}

export interface MethodDescriptor extends Common<MethodOptions> {
  readonly kind: "method";
  readonly parent: ServiceDescriptor;
  /** Its lowerCamelCase key in a service's `methods`. */
  readonly property: string;
  readonly input: MessageDescriptor;
  readonly output: MessageDescriptor;
  readonly clientStreaming: boolean;
  readonly serverStreaming: boolean;
}
