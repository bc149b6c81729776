import { isBuiltinFile } from "../../../descriptor/builtin.js";
import { descriptorOf } from "../../../descriptor/descriptor-of.js";
import { didYouMean } from "../../../descriptor/suggest.js";
import type {
  Declaration,
  Descriptor,
  FieldDescriptor,
  FileDescriptor,
  MessageDescriptor,
} from "../../../descriptor/types.js";
import { MessageType } from "../../../message/message-type.js";
import { Registry } from "../../../reflect/registry.js";
import { ProtobufError } from "../../../wire/error.js";
import { invalidType } from "../../../wire/scalar-check.js";
import type { SchemaInput, SchemaVersion } from "../types.js";

const isBuiltin = ({ name }: FileDescriptor) => name.startsWith("google/protobuf/") || isBuiltinFile(name);

const SPECIAL_FILES = new Set(
  ["any", "duration", "field_mask", "struct", "timestamp", "wrappers"].map(
    (name) => `google/protobuf/${name}.proto`,
  ),
);

/** True for the well-known types that JSON writes in a form of their own, so that their name matters. */
export const isSpecial = ({ file }: Descriptor): boolean => SPECIAL_FILES.has(file.name);

export const isWrapper = ({ file }: MessageDescriptor): boolean =>
  file.name === "google/protobuf/wrappers.proto";

/** A full name in which an enum's value is inside the enum, as people write it. */
export function pathOf(descriptor: Descriptor): string {
  return descriptor.kind === "enum_value"
    ? `${descriptor.parent.fullName}.${descriptor.name}`
    : descriptor.fullName;
}

/** One side of a comparison. */
export class Version {
  readonly registry: Registry;
  readonly label: string;
  /** The files under check, without those that they merely import. */
  readonly files: ReadonlySet<FileDescriptor>;
  /** What those files declare, without map entries. */
  readonly declarations: readonly Declaration[];
  /** Set when a single type was given. */
  readonly root: MessageDescriptor | undefined;
  readonly #paths: ReadonlyMap<string, string> | undefined;

  constructor(input: SchemaInput, defaultLabel: string) {
    this.root = input instanceof MessageType ? descriptorOf(input) : undefined;
    const { registry, files, label, paths } = this.root
      ? ({ registry: new Registry([this.root]), files: [] } as SchemaVersion)
      : input instanceof Registry
        ? ({ registry: input } as SchemaVersion)
        : ((input ?? {}) as SchemaVersion);
    if (!(registry instanceof Registry)) throw invalidType("a registry or a message type", input);
    this.registry = registry;
    this.label = label ?? defaultLabel;
    this.#paths = paths;
    this.files = new Set(
      files?.map((name) => requireFile(registry, name)) ?? registry.files.filter((file) => !isBuiltin(file)),
    );
    if (this.files.size === 0 && !this.root)
      throw new ProtobufError("file_not_found", `the schema "${this.label}" has no files to check`);
    this.declarations = [...this.files].flatMap((file) =>
      [...file.declarations.values()].filter((each) => each.kind !== "message" || !each.isMapEntry),
    );
  }

  all<Kind extends "message" | "enum" | "service">(kind: Kind): Extract<Declaration, { kind: Kind }>[] {
    return this.declarations.filter((each) => each.kind === kind) as never;
  }

  find<Kind extends "message" | "enum" | "service">(
    kind: Kind,
    fullName: string,
  ): Extract<Declaration, { kind: Kind }> | undefined {
    const found = this.registry.findDescriptor(fullName);
    return found?.kind === kind ? (found as never) : undefined;
  }

  /** With its extensions. */
  fieldsOf(message: MessageDescriptor): readonly FieldDescriptor[] {
    if (message.extensionRanges.length === 0) return message.fields;
    return [...message.fields, ...this.registry.extensionsOf(message.fullName)];
  }

  /** True if a package, a declaration or one of its members has this `pathOf`. */
  has(path: string): boolean {
    const dot = path.lastIndexOf(".");
    const [parent, name] = [path.slice(0, Math.max(dot, 0)), path.slice(dot + 1)];
    return Boolean(
      this.registry.findDescriptor(path) ??
        this.find("message", parent)?.fieldByName(name) ??
        this.find("enum", parent)?.valueByName(name) ??
        this.registry.files.some((file) => `${file.package}.`.startsWith(`${path}.`)),
    );
  }

  placeOf(descriptor: Descriptor): { file: string; line: number } {
    const { name } = descriptor.file;
    return { file: this.#paths?.get(name) ?? name, line: descriptor.span?.line ?? 0 };
  }
}

function requireFile(registry: Registry, name: string): FileDescriptor {
  const file = registry.findFile(name);
  if (file) return file;
  const names = registry.files.map((each) => each.name);
  throw new ProtobufError(
    "file_not_found",
    `there is no file ${JSON.stringify(name)}${didYouMean(name, names)}`,
  );
}
