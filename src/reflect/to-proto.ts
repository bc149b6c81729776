import { findDescriptorOf } from "../descriptor/descriptor-of.js";
import { type Protos, protoOf } from "../descriptor/node.js";
import type { Descriptor } from "../descriptor/types.js";
import {
  DescriptorProto,
  EnumDescriptorProto,
  EnumValueDescriptorProto,
  FieldDescriptorProto,
  FileDescriptorProto,
  FileDescriptorSet,
  MethodDescriptorProto,
  OneofDescriptorProto,
  ServiceDescriptorProto,
} from "../gen/google/protobuf/descriptor_pb.js";
import { clone } from "../message/copy.js";
import type { MessageType } from "../message/message-type.js";
import { invalidType } from "../wire/scalar-check.js";
import { Registry } from "./registry.js";

/** A copy of the proto that a descriptor was made from, such as a file's `FileDescriptorProto`. Nothing is lost. */
export function toDescriptorProto<D extends Descriptor>(descriptor: D): Protos[D["kind"]] {
  const found = findDescriptorOf(descriptor);
  if (found === undefined) throw invalidType("a descriptor", descriptor);
  const type: MessageType = {
    file: FileDescriptorProto,
    message: DescriptorProto,
    field: FieldDescriptorProto,
    extension: FieldDescriptorProto,
    oneof: OneofDescriptorProto,
    enum: EnumDescriptorProto,
    enum_value: EnumValueDescriptorProto,
    service: ServiceDescriptorProto,
    method: MethodDescriptorProto,
  }[found.kind];
  return clone(type, protoOf(found)) as Protos[D["kind"]];
}

/** The files of `items`, as `Registry` takes them, each after its imports. Encoded, it is a descriptor set file. */
export function toDescriptorSet(...items: object[]): FileDescriptorSet {
  return clone(FileDescriptorSet, { file: new Registry(items).files.map((file) => protoOf(file)) });
}
