import { protoOf } from "../../../descriptor/node.js";
import type { EnumDescriptor, EnumValueDescriptor, FieldDescriptor } from "../../../descriptor/types.js";
import { EnumValueOptions } from "../../../gen/google/protobuf/descriptor_pb.js";
import { json } from "../../../gen/google/protobuf/json_enumvalue_options_pb.js";
import { getExtension } from "../../../message/extension-access.js";
import { groupBy } from "../group-by.js";

export function enumJsonName(value: EnumValueDescriptor): string {
  const { options } = protoOf(value);
  return (options && getExtension(EnumValueOptions, options, json).string) ?? value.name;
}

const aliasIndexes = new WeakMap<EnumDescriptor, Map<number, EnumValueDescriptor[]>>();

/** Every value with this number. */
export function aliasesOf(type: EnumDescriptor, number: number): readonly EnumValueDescriptor[] {
  let index = aliasIndexes.get(type);
  if (index === undefined) aliasIndexes.set(type, (index = groupBy(type.values, (value) => value.number)));
  return index.get(number) ?? [];
}

/** A field's type as a schema spells it, with `repeated`. */
export function typeNameOf(field: FieldDescriptor): string {
  if (field.isMap) return `map<${typeNameOf(field.mapKey!)}, ${typeNameOf(field.mapValue!)}>`;
  return `${field.isList ? "repeated " : ""}${(field.message ?? field.enum)?.fullName ?? field.type}`;
}

export function jsonKeyOf(field: FieldDescriptor): string {
  return field.kind === "extension" ? `[${field.fullName}]` : field.jsonName;
}

export function nameOf(member: FieldDescriptor | EnumValueDescriptor): string {
  return member.kind === "extension" ? `[${member.fullName}]` : member.name;
}
