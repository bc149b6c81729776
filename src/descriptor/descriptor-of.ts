import { FileDescriptorProto } from "../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../message/decode.js";
import type { ExtensionType } from "../message/extension-type.js";
import type { MessageType } from "../message/message-type.js";
import type { ServiceType } from "../message/service-type.js";
import { enumSources, type GeneratedFile } from "../runtime/define.js";
import { decodeBase64 } from "../wire/base64.js";
import { invalidType } from "../wire/scalar-check.js";
import { linkFile } from "./link.js";
import { isDescriptor } from "./node.js";
import type {
  Descriptor,
  EnumDescriptor,
  FieldDescriptor,
  FileDescriptor,
  MessageDescriptor,
  ServiceDescriptor,
} from "./types.js";

/** The values of an enum by name, as generated code exports them. */
export type EnumType = Readonly<Record<string, number>>;

const linked = new WeakMap<GeneratedFile, FileDescriptor>();
const origins = new WeakMap<FileDescriptor, GeneratedFile>();

/** The descriptor of a type. For generated code, the first call parses and links what the file embeds. */
export function descriptorOf(type: MessageType<unknown>): MessageDescriptor;
export function descriptorOf(extension: ExtensionType<unknown>): FieldDescriptor;
export function descriptorOf(service: ServiceType<unknown>): ServiceDescriptor;
export function descriptorOf(file: GeneratedFile): FileDescriptor;
export function descriptorOf(enumType: EnumType): EnumDescriptor;
export function descriptorOf(type: object): Descriptor {
  const descriptor = findDescriptorOf(type);
  if (descriptor === undefined) throw invalidType("a message type, enum, extension, service or file", type);
  return descriptor;
}

/** Gives `undefined` for a value that stands for no declaration. */
export function findDescriptorOf(value: unknown): Descriptor | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (isDescriptor(value)) return value;
  const type = value as MessageType | ExtensionType | ServiceType | GeneratedFile;
  if (isGeneratedFile(type)) return linkGenerated(type);
  const { source, typeName } =
    enumSources.get(value) ?? ((type.kind === "extension" && type.holder) || (type as MessageType));
  const found = isDescriptor(source) ? source : isGeneratedFile(source) ? linkGenerated(source) : undefined;
  return found?.kind === "file" ? found.declarations.get(typeName) : found;
}

function isGeneratedFile(value: unknown): value is GeneratedFile {
  return (
    (value as GeneratedFile | undefined)?.kind === "generated" &&
    (value as GeneratedFile).definitions instanceof Map
  );
}

function linkGenerated(generated: GeneratedFile): FileDescriptor {
  let file = linked.get(generated);
  if (file === undefined) {
    const imports = new Map(generated.imports.map((imported) => [imported.name, linkGenerated(imported)]));
    const proto = decode(FileDescriptorProto, decodeBase64(generated.descriptor)!);
    file = linkFile(proto, { findFile: (name) => imports.get(name), allowUnresolvable: true });
    linked.set(generated, file);
    origins.set(file, generated);
  }
  return file;
}

/** The generated code that a file's descriptor was read from, if any. */
export function generatedOrigin(file: FileDescriptor): GeneratedFile | undefined {
  return origins.get(file);
}
