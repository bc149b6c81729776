import { type EnumType, findDescriptorOf } from "../descriptor/descriptor-of.js";
import { linkFile } from "../descriptor/link.js";
import { invalidDescriptor, protoOf } from "../descriptor/node.js";
import { didYouMean } from "../descriptor/suggest.js";
import type { Declaration, FieldDescriptor, FileDescriptor } from "../descriptor/types.js";
import { FileDescriptorProto } from "../gen/google/protobuf/descriptor_pb.js";
import { clone } from "../message/copy.js";
import { equals } from "../message/equals.js";
import type { ExtensionType } from "../message/extension-type.js";
import type { MessageType } from "../message/message-type.js";
import type { TypeResolver } from "../message/options.js";
import type { ServiceType } from "../message/service-type.js";
import type { DynamicMessage, MessageInput } from "../message/shape.js";
import { ProtobufError } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import { inImportOrder } from "./import-order.js";
import { checkTypeOptions, configureFile, type TypeOptions, typeOf } from "./type-of.js";

export interface LoadOptions extends TypeOptions {
  /** Makes a placeholder of a missing import or type, whose data passes through intact. */
  allowUnresolvable?: boolean | undefined;
}

/** A set of files, with look-up by name. Pass it as the `registry` option to resolve `Any` and extensions. */
export class Registry implements TypeResolver {
  readonly #files = new Map<string, FileDescriptor>();
  readonly #declarations = new Map<string, Declaration>();
  /** By extendee, then by number. */
  readonly #extensions = new Map<string, Map<number, FieldDescriptor>>();

  /** Starts with `items`; see `add`. */
  constructor(items: Iterable<object> = []) {
    for (const item of items) this.add(item);
  }

  /**
   * Adds the whole file of each item, and its imports. An item is a message type, enum, extension, service,
   * descriptor, registry or generated module (`import * as pb`).
   */
  add(...items: object[]): this {
    for (const item of items) {
      const isNew = (imported: FileDescriptor) => this.#files.get(imported.name) !== imported;
      for (const next of inImportOrder(filesOf(item).filter(isNew), ({ imports }) => imports.filter(isNew)))
        this.#index(next);
    }
    return this;
  }

  /** Links copies of `FileDescriptorProto`s, given in any order, to each other and to the files already here. */
  load(protos: Iterable<MessageInput<FileDescriptorProto>>, options?: LoadOptions): this {
    Registry.loadOwned(
      this,
      Array.from(protos, (proto) => clone(FileDescriptorProto, proto)),
      options,
    );
    return this;
  }

  /** @internal `load` with no copy: the registry keeps `protos`, which must not change afterwards. */
  static loadOwned(
    registry: Registry,
    protos: readonly FileDescriptorProto[],
    options: LoadOptions = {},
  ): Registry {
    checkTypeOptions(options);
    const byName = new Map(protos.map((proto) => [proto.name, proto]));
    const context = {
      findFile: (name: string) => registry.#files.get(name),
      findDeclaration: (fullName: string) => registry.#declarations.get(fullName),
      allowUnresolvable: options.allowUnresolvable,
    };
    for (const proto of inImportOrder(protos, ({ dependency }) =>
      dependency.flatMap((name) => byName.get(name) ?? []),
    )) {
      if (registry.#holds(proto)) continue;
      const file = linkFile(proto, context);
      configureFile(file, options, registry);
      registry.#index(file);
    }
    return registry;
  }

  /** Each file after its imports. */
  get files(): readonly FileDescriptor[] {
    return [...this.#files.values()];
  }

  findFile(name: string): FileDescriptor | undefined {
    return this.#files.get(name);
  }

  /** The descriptor of a message, enum, extension or service. A leading dot is allowed in every full name. */
  findDescriptor(fullName: string): Declaration | undefined {
    return this.#declarations.get(fullName[0] === "." ? fullName.slice(1) : fullName);
  }

  findMessageType(fullName: string): MessageType<DynamicMessage> | undefined {
    const found = this.findDescriptor(fullName);
    return found?.kind === "message" ? typeOf(found) : undefined;
  }

  findExtension(fullName: string): ExtensionType | undefined {
    const found = this.findDescriptor(fullName);
    return found?.kind === "extension" ? typeOf(found) : undefined;
  }

  findExtensionByNumber(extendeeName: string, number: number): ExtensionType | undefined {
    const found = this.#extensions.get(extendeeName)?.get(number);
    return found && typeOf(found);
  }

  /** The descriptors of a message's extensions, in number order. */
  extensionsOf(extendeeName: string): readonly FieldDescriptor[] {
    return [...(this.#extensions.get(extendeeName)?.values() ?? [])].sort((a, b) => a.number - b.number);
  }

  /** Like the next three, throws `unknown_type` for a name that is not here. */
  messageType<T = DynamicMessage>(fullName: string): MessageType<T> {
    return this.#require(fullName, "message") as MessageType<T>;
  }

  enumType(fullName: string): EnumType {
    return this.#require(fullName, "enum") as EnumType;
  }

  extension(fullName: string): ExtensionType {
    return this.#require(fullName, "extension") as ExtensionType;
  }

  service(fullName: string): ServiceType {
    return this.#require(fullName, "service") as ServiceType;
  }

  #require(fullName: string, kind: Declaration["kind"]): object {
    const found = this.findDescriptor(fullName);
    if (found?.kind === kind) return typeOf(found as never);
    const names = [...this.#declarations.values()]
      .filter((each) => each.kind === kind)
      .map((each) => each.fullName);
    const longer = names.find((name) => name.endsWith(`.${fullName}`));
    const hint = found
      ? `, only ${found}`
      : longer
        ? `; did you mean "${longer}"?`
        : didYouMean(fullName, names);
    throw new ProtobufError("unknown_type", `there is no ${kind} ${JSON.stringify(fullName)}${hint}`);
  }

  /** True if this file is here already. Copies of a well-known file may differ, and the first one stays. */
  #holds(proto: FileDescriptorProto): boolean {
    const held = this.#files.get(proto.name ?? "");
    if (held === undefined) return false;
    const bare = (file: FileDescriptorProto) => ({ ...file, sourceCodeInfo: undefined });
    if (
      held.name.startsWith("google/protobuf/") ||
      equals(FileDescriptorProto, bare(protoOf(held)), bare(proto))
    )
      return true;
    throw invalidDescriptor(held, "another file has this name and different content", "duplicate_name");
  }

  /** Adds all of a file, or nothing. */
  #index(file: FileDescriptor): void {
    if (file.isPlaceholder || this.#holds(protoOf(file))) return;
    for (const declaration of file.declarations.values()) {
      const other = this.#declarations.get(declaration.fullName);
      if (other) throw invalidDescriptor(declaration, `${other.file.name} declares it too`, "duplicate_name");
    }
    this.#files.set(file.name, file);
    for (const declaration of file.declarations.values()) {
      this.#declarations.set(declaration.fullName, declaration);
      if (declaration.kind !== "extension") continue;
      const extendee = declaration.containingMessage.fullName;
      const byNumber = this.#extensions.get(extendee) ?? new Map<number, FieldDescriptor>();
      // protoc lets files reuse an extension number with a warning. The first one is read.
      if (!byNumber.has(declaration.number)) byNumber.set(declaration.number, declaration);
      this.#extensions.set(extendee, byNumber);
    }
  }
}

/** The files that an item of `Registry.add` stands for, without their imports. */
export function filesOf(item: object): readonly FileDescriptor[] {
  if (item instanceof Registry) return item.files;
  const own = findDescriptorOf(item)?.file;
  if (own) return [own];
  const files = Object.values(item ?? {}).flatMap((value) => findDescriptorOf(value)?.file ?? []);
  if (files.length === 0) throw invalidType("a type, a descriptor, a registry or a generated module", item);
  return files;
}
