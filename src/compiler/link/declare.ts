import {
  type DescriptorProto,
  type EnumDescriptorProto,
  type FieldDescriptorProto,
  FieldDescriptorProto_Label as Label,
  type ServiceDescriptorProto,
  type UninterpretedOption,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { camelCase } from "../../message/layout.js";
import { mapEntryNameOf } from "../names.js";
import type { Options } from "../parse/option.js";
import { EnumPath, FilePath, MessagePath, ServicePath } from "../source-info/paths.js";
import type {
  Container,
  Element,
  FieldElement,
  FileElement,
  Member,
  MessageElement,
  Scope,
} from "./elements.js";

export const NO_STATEMENTS: readonly UninterpretedOption[] = [];

/** Makes an element for each part of the file's descriptor. Checks nothing and defines no names. */
export function declareElements(file: FileElement): void {
  const { messageType, enumType, service, extension } = file.proto;
  file.elements.push(file);
  for (const [index, proto] of messageType.entries()) declareMessage(proto, file, FilePath.message, index);
  for (const [index, proto] of enumType.entries()) declareEnum(proto, file, FilePath.enum, index);
  for (const [index, proto] of service.entries()) declareService(proto, file, index);
  for (const [index, proto] of extension.entries()) declareField(proto, file, FilePath.extension, index);
}

const scopeIn = (container: Container): Scope => (container.kind === "file" ? container.scope : container);

/** Sets what all elements share. The caller adds the rest at once. */
function declare<Kind extends Member["kind"]>(
  kind: Kind,
  proto: { name?: string | undefined; options?: Options | undefined },
  parent: Element,
  scope: Scope,
  list: number,
  index: number,
): Extract<Member, { kind: Kind }> {
  const { file } = parent;
  const name = proto.name ?? "";
  const element = {
    kind,
    proto,
    name,
    fullName: scope.fullName ? `${scope.fullName}.${name}` : name,
    file,
    parent,
    scope,
    list,
    index,
    statements: proto.options?.uninterpretedOption ?? NO_STATEMENTS,
    optionFields: undefined,
    features: file.features,
  } as Extract<Member, { kind: Kind }>;
  file.elements.push(element);
  return element;
}

function declareMessage(
  proto: DescriptorProto,
  parent: Container,
  list: number,
  index: number,
): MessageElement {
  const message = declare("message", proto, parent, scopeIn(parent), list, index);
  message.members = new Map();
  message.mapField = message.fieldsByNumber = message.extensionsByNumber = undefined;
  message.oneofs = proto.oneofDecl.map((oneofProto, i) => {
    const oneof = declare("oneof", oneofProto, message, message, MessagePath.oneof, i);
    oneof.fields = [];
    return oneof;
  });
  message.fields = proto.field.map((field, i) => declareField(field, message, MessagePath.field, i));
  for (const [i, nested] of proto.enumType.entries()) declareEnum(nested, message, MessagePath.enum, i);
  for (const [i, rangeProto] of proto.extensionRange.entries()) {
    const range = declare("range", rangeProto, message, message.scope, MessagePath.extensionRange, i);
    range.name = message.name;
    range.fullName = message.fullName;
  }
  for (const [i, extension] of proto.extension.entries())
    declareField(extension, message, MessagePath.extension, i);

  let maps: Map<string, FieldElement> | undefined;
  for (const [i, nestedProto] of proto.nestedType.entries()) {
    const nested = declareMessage(nestedProto, message, MessagePath.message, i);
    if (!nestedProto.options?.mapEntry) continue;
    maps ??= new Map(message.fields.map((field) => [mapEntryNameOf(field.name), field]));
    nested.mapField = maps.get(nested.name);
  }
  return message;
}

function declareField(
  proto: FieldDescriptorProto,
  parent: Container,
  list: number,
  index: number,
): FieldElement {
  const field = declare("field", proto, parent, scopeIn(parent), list, index);
  const owner = parent.kind === "message" && list === MessagePath.field ? parent : undefined;
  field.number = proto.number ??= 0;
  field.isExtension = owner === undefined;
  field.owner = owner;
  field.oneof = proto.oneofIndex === undefined ? undefined : owner?.oneofs[proto.oneofIndex];
  field.message = field.enum = undefined;
  field.oneof?.fields.push(field);
  proto.label ??= Label.LABEL_OPTIONAL;
  proto.jsonName ??= camelCase(field.name);
  proto.proto3Optional ||= undefined;
  return field;
}

/** The values of an enum are its siblings, not its members. */
function declareEnum(proto: EnumDescriptorProto, parent: Container, list: number, index: number): void {
  const element = declare("enum", proto, parent, scopeIn(parent), list, index);
  element.valuesByName = element.valuesByNumber = undefined;
  element.values = proto.value.map((valueProto, i) => {
    const value = declare("value", valueProto, element, element.scope, EnumPath.value, i);
    value.number = valueProto.number ??= 0;
    return value;
  });
}

function declareService(proto: ServiceDescriptorProto, file: FileElement, index: number): void {
  const service = declare("service", proto, file, file.scope, FilePath.service, index);
  service.members = new Map();
  for (const [i, method] of proto.method.entries()) {
    declare("method", method, service, service, ServicePath.method, i);
    method.clientStreaming ||= undefined;
    method.serverStreaming ||= undefined;
  }
}
