import {
  type DescriptorProto,
  type EnumDescriptorProto,
  EnumOptions,
  type EnumValueDescriptorProto,
  EnumValueOptions,
  type FieldDescriptorProto,
  FieldOptions,
  type FileDescriptorProto,
  FileOptions,
  MessageOptions,
  type MethodDescriptorProto,
  MethodOptions,
  type OneofDescriptorProto,
  OneofOptions,
  type ServiceDescriptorProto,
  ServiceOptions,
} from "../gen/google/protobuf/descriptor_pb.js";
import { clone } from "../message/copy.js";
import type { MessageType } from "../message/message-type.js";
import { ProtobufError } from "../wire/error.js";
import type { Features } from "./features.js";
import { commentsAt, sourcePathOf, spanAt } from "./source-info.js";
import { summarize } from "./summary.js";
import type { Comments, Descriptor, FileDescriptor, SourceSpan } from "./types.js";

export interface Protos {
  file: FileDescriptorProto;
  message: DescriptorProto;
  field: FieldDescriptorProto;
  extension: FieldDescriptorProto;
  oneof: OneofDescriptorProto;
  enum: EnumDescriptorProto;
  enum_value: EnumValueDescriptorProto;
  service: ServiceDescriptorProto;
  method: MethodDescriptorProto;
}

export type Mutable<T> = { -readonly [K in keyof T]: T[K] };

export function optionsTypeOf({ kind }: Descriptor): MessageType {
  return {
    file: FileOptions,
    message: MessageOptions,
    field: FieldOptions,
    extension: FieldOptions,
    oneof: OneofOptions,
    enum: EnumOptions,
    enum_value: EnumValueOptions,
    service: ServiceOptions,
    method: MethodOptions,
  }[kind];
}

/** What all descriptors share. The linker adds the members of each kind, then freezes the whole. */
export class DescriptorNode {
  readonly kind: Descriptor["kind"];
  readonly name: string;
  readonly fullName: string;
  readonly parent: Descriptor | undefined;
  readonly file: FileDescriptor;
  readonly index: number;
  readonly features: Features;
  readonly isDeprecated: boolean;
  readonly isPlaceholder: boolean = false;
  readonly #proto: Protos[keyof Protos];
  #options: object | undefined;

  constructor(
    kind: Descriptor["kind"],
    proto: Protos[keyof Protos],
    fullName: string,
    parent: Descriptor | undefined,
    index: number,
    features: Features,
  ) {
    this.kind = kind;
    this.name = proto.name ?? "";
    this.fullName = fullName;
    this.parent = parent;
    this.file = parent?.file ?? (this as unknown as FileDescriptor);
    this.index = index;
    this.features = features;
    this.isDeprecated = (proto.options as { deprecated?: boolean } | undefined)?.deprecated === true;
    this.#proto = proto;
  }

  get options(): object | undefined {
    const { options } = this.#proto;
    return (this.#options ??= options && deepFreeze(clone(optionsTypeOf(this as never), options)));
  }

  get comments(): Comments | undefined {
    return commentsAt(protoOf(this.file), sourcePathOf(this as never));
  }

  get span(): SourceSpan | undefined {
    return spanAt(protoOf(this.file), sourcePathOf(this as never));
  }

  toString(): string {
    return `${this.kind} ${this.kind === "file" ? this.name : this.fullName}`;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return summarize(this as never);
  }

  static protoOf(node: DescriptorNode): Protos[keyof Protos] {
    return node.#proto;
  }
}

/** The proto behind a descriptor, not a copy. Never change it, and never hand it to a caller. */
export function protoOf<D extends Descriptor>(descriptor: D): Protos[D["kind"]] {
  return DescriptorNode.protoOf(descriptor as never) as Protos[D["kind"]];
}

export function isDescriptor(value: unknown): value is Descriptor {
  return value instanceof DescriptorNode;
}

export function deepFreeze<T>(value: T): T {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  for (const part of Object.values(value)) deepFreeze(part);
  return Object.freeze(value);
}

export function invalidDescriptor(
  where: Descriptor,
  reason: string,
  code = "invalid_descriptor",
): ProtobufError {
  const path = where.kind === "file" ? "" : where.fullName;
  return new ProtobufError(code, `${reason}, in ${JSON.stringify(where.file.name)}`, { path });
}

/** A look-up whose index is built on first use. The first item with a key wins. */
export function lookupBy<Item, Key>(
  items: readonly Item[],
  keyOf: (item: Item) => Key,
): (key: Key) => Item | undefined {
  let index: Map<Key, Item> | undefined;
  return (key) => (index ??= new Map(items.map((item) => [keyOf(item), item] as const).reverse())).get(key);
}
