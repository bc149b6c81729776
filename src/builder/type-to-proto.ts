import { isPackableType } from "../compiler/field-types.js";
import {
  DescriptorProto,
  EnumDescriptorProto,
  EnumOptions,
  EnumValueOptions,
  FeatureSet,
  FeatureSet_FieldPresence,
  FeatureSet_MessageEncoding,
  FeatureSet_RepeatedFieldEncoding,
  FieldDescriptorProto,
  FieldOptions,
  FieldDescriptorProto_Type as FieldType,
  FieldDescriptorProto_Label as Label,
  MessageOptions,
} from "../gen/google/protobuf/descriptor_pb.js";
import { type Enum, type Field, type Option, Syntax, type Type } from "../gen/google/protobuf/type_pb.js";
import * as wrappers from "../gen/google/protobuf/wrappers_pb.js";
import { create } from "../message/copy.js";
import { decode } from "../message/decode.js";
import type { MessageType } from "../message/message-type.js";
import type { TypeResolver } from "../message/options.js";
import { typeNameOf } from "../reflect/any.js";
import { reflect } from "../reflect/view/message.js";
import { ProtobufError } from "../wire/error.js";

const lastPart = (fullName: string) => fullName.slice(fullName.lastIndexOf(".") + 1);

/** The full names of the messages and enums that a type's fields hold. */
export function referencesOf(type: Type): string[] {
  return type.fields.filter(({ typeUrl }) => typeUrl !== "").map(({ typeUrl }) => typeNameOf(typeUrl));
}

export function messageProtoOf(type: Type, registry: TypeResolver): DescriptorProto {
  const field = type.fields.map((each) => fieldProtoOf(each, type.syntax, registry));
  if (type.syntax === Syntax.SYNTAX_PROTO3) markOptional(field, type.oneofs);
  const options = optionsOf(MessageOptions, type.options, registry);
  const oneofDecl = type.oneofs.map((name) => ({ name }));
  return create(DescriptorProto, { name: lastPart(type.name), field, oneofDecl, options });
}

/** A `Type` lists the oneof behind a proto3 `optional` like any other. Only its name and its place tell. */
function markOptional(fields: FieldDescriptorProto[], oneofs: readonly string[]): void {
  const members = new Map<number | undefined, FieldDescriptorProto | undefined>();
  for (const field of fields)
    members.set(field.oneofIndex, members.has(field.oneofIndex) ? undefined : field);
  for (let index = oneofs.length - 1; index >= 0; index--) {
    const only = members.get(index);
    if (!only || oneofs[index]!.replace(/^X*/, "") !== only.name!.replace(/^_?/, "_")) return;
    only.proto3Optional = true;
  }
}

function fieldProtoOf(field: Field, syntax: Syntax, registry: TypeResolver): FieldDescriptorProto {
  const proto = create(FieldDescriptorProto, {
    name: field.name,
    number: field.number,
    type: (field.kind || undefined) as FieldType,
    label: (field.cardinality || Label.LABEL_OPTIONAL) as Label,
    typeName: field.typeUrl ? `.${typeNameOf(field.typeUrl)}` : undefined,
    oneofIndex: field.oneofIndex ? field.oneofIndex - 1 : undefined,
    jsonName: field.jsonName || undefined,
    defaultValue: field.defaultValue || undefined,
    options: optionsOf(FieldOptions, field.options, registry),
  });
  const options = () => (proto.options ??= create(FieldOptions));
  const features = () => (options().features ??= create(FeatureSet));
  const isPackable = proto.label === Label.LABEL_REPEATED && isPackableType(proto.type);
  const isUnusual = isPackable && field.packed === (syntax === Syntax.SYNTAX_PROTO2);
  if (syntax !== Syntax.SYNTAX_EDITIONS) {
    if (isUnusual) options().packed = field.packed;
    return proto;
  }
  if (isUnusual) features().repeatedFieldEncoding = FeatureSet_RepeatedFieldEncoding.EXPANDED;
  if (proto.label === Label.LABEL_REQUIRED) {
    proto.label = Label.LABEL_OPTIONAL;
    features().fieldPresence = FeatureSet_FieldPresence.LEGACY_REQUIRED;
  }
  if (proto.type === FieldType.TYPE_GROUP) {
    proto.type = FieldType.TYPE_MESSAGE;
    features().messageEncoding = FeatureSet_MessageEncoding.DELIMITED;
  }
  return proto;
}

export function enumProtoOf({ name, enumvalue, options }: Enum, registry: TypeResolver): EnumDescriptorProto {
  return create(EnumDescriptorProto, {
    name: lastPart(name),
    value: enumvalue.map((value) => ({
      ...value,
      $unknown: undefined,
      options: optionsOf(EnumValueOptions, value.options, registry),
    })),
    options: optionsOf(EnumOptions, options, registry),
  });
}

/** A scalar comes in a wrapper. A custom option that `registry` lacks cannot be numbered, and is left out. */
function optionsOf<T>(
  type: MessageType<T>,
  options: readonly Option[],
  registry: TypeResolver,
): T | undefined {
  const view = reflect(type, undefined, { registry });
  for (const { name, value } of options) {
    const field = view.descriptor.fieldByName(name.replace(`${type.typeName}.`, ""));
    const extension = field ? undefined : registry.findExtension(name);
    const layout = field ? type.layout.fields[field.index] : extension?.field;
    if (layout === undefined || value === undefined) continue;
    const wrapper = Object.values<object>(wrappers).find(
      (each) => (each as MessageType).typeName === typeNameOf(value.typeUrl),
    ) as MessageType<{ value: unknown }> | undefined;
    if (!layout.messageType && !wrapper)
      throw new ProtobufError(
        "invalid_descriptor",
        `the value of the option ${name} is not in a wrapper type`,
      );
    const held = layout.messageType
      ? decode(layout.messageType, value.value)
      : decode(wrapper!, value.value).value;
    const target = view.get(field ?? extension!);
    if (typeof target === "object" && "add" in target) target.add(held);
    else view.set(field ?? extension!, held);
  }
  return view.setFields().length > 0 ? view.message : undefined;
}
