import type {
  DescriptorProto,
  DescriptorProto_ExtensionRange,
  Edition,
  EnumDescriptorProto,
  EnumValueDescriptorProto,
  FeatureSet,
  FieldDescriptorProto,
  FileDescriptorProto,
  MethodDescriptorProto,
  OneofDescriptorProto,
  ServiceDescriptorProto,
  UninterpretedOption,
} from "../../gen/google/protobuf/descriptor_pb.js";
import type { RawField } from "../../wire/raw-fields.js";
import type { FileLog } from "../diagnostics/log.js";
import type { LocationTable } from "../source-info/location-table.js";

/*
 * The compiler's view of a schema: one element for each part of a descriptor, with references resolved. Unlike the
 * descriptors of reflection, elements may be invalid or incomplete, so that one run can find every error.
 */

export type Element = FileElement | Member;
export type Member = Named | RangeElement;
export type Named =
  | MessageElement
  | FieldElement
  | OneofElement
  | EnumElement
  | EnumValueElement
  | ServiceElement
  | MethodElement;

/** What a name can refer to. */
export type Definition = Package | Named;
/** What a name can be looked up in. */
export type Scope = Package | MessageElement | ServiceElement;

/** One level of a package name, shared by all files in it. The root has the empty name. */
export interface Package {
  kind: "package";
  fullName: string;
  /** The first file in it. */
  file: FileElement | undefined;
  scope: Package | undefined;
  members: Map<string, Definition>;
}

interface WithOptions {
  /** The options as written, until the file has been validated. */
  statements: readonly UninterpretedOption[];
  /** The options on the wire, in the order they were set. */
  optionFields: RawField[] | undefined;
  /** Every feature, set here or inherited. */
  features: FeatureSet;
}

export interface FileElement extends WithOptions {
  kind: "file";
  proto: FileDescriptorProto;
  name: string;
  fullName: string;
  file: FileElement;
  /** Its package. */
  scope: Package;
  edition: Edition;
  log: FileLog;
  /** Only for a file that came from text. */
  locations: LocationTable | undefined;
  /** Whether the caller asked for it. As in protoc, some rules do not apply to a file that is only imported. */
  isInput: boolean;
  /** Whether a syntax error cost a field, an enum value or a method, so that their absence is no further error. */
  lacksMembers: boolean;
  /** Whether a file that it depends on failed to load. */
  lacksImports: boolean;
  /** By index in the descriptor; `undefined` for one that failed to load. */
  imports: (FileElement | undefined)[];
  optionImports: (FileElement | undefined)[];
  /** The file itself and everything in it, each after its parent. */
  elements: Element[];
  /** The path of each interpreted option within its options message. */
  optionPaths: Map<UninterpretedOption, number[]>;
}

interface Declared<Kind, Proto, Parent> extends WithOptions {
  kind: Kind;
  proto: Proto;
  name: string;
  fullName: string;
  file: FileElement;
  parent: Parent;
  /** Where the name is defined, and where the names that the element uses are first looked for. */
  scope: Scope;
  /** The number of the parent's list that holds it, and its place there. */
  list: number;
  index: number;
}

export type Container = FileElement | MessageElement;

export interface MessageElement extends Declared<"message", DescriptorProto, Container> {
  members: Map<string, Definition>;
  fields: FieldElement[];
  oneofs: OneofElement[];
  /** For the entry of a map, the map. */
  mapField: FieldElement | undefined;
  /** Made on first use. */
  fieldsByNumber: Map<number, FieldElement> | undefined;
  /** The first extension, in any file, to take each number. */
  extensionsByNumber: Map<number, FieldElement> | undefined;
}

export interface FieldElement extends Declared<"field", FieldDescriptorProto, Container> {
  number: number;
  isExtension: boolean;
  /** The message that the field is in or that it extends. */
  owner: MessageElement | undefined;
  oneof: OneofElement | undefined;
  message: MessageElement | undefined;
  enum: EnumElement | undefined;
}

export interface OneofElement extends Declared<"oneof", OneofDescriptorProto, MessageElement> {
  fields: FieldElement[];
}

export interface EnumElement extends Declared<"enum", EnumDescriptorProto, Container> {
  values: EnumValueElement[];
  /** Made on first use. */
  valuesByName: Map<string, EnumValueElement> | undefined;
  /** The first value with each number. Made on first use. */
  valuesByNumber: Map<number, EnumValueElement> | undefined;
}

export interface EnumValueElement extends Declared<"value", EnumValueDescriptorProto, EnumElement> {
  number: number;
}

export interface ServiceElement extends Declared<"service", ServiceDescriptorProto, FileElement> {
  members: Map<string, Definition>;
}

export type MethodElement = Declared<"method", MethodDescriptorProto, ServiceElement>;

/** An extension range. It has the names and the scope of its message. */
export type RangeElement = Declared<"range", DescriptorProto_ExtensionRange, MessageElement>;
