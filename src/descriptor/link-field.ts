import {
  FeatureSet_FieldPresence,
  FeatureSet_MessageEncoding,
  FeatureSet_RepeatedFieldEncoding,
  FeatureSet_Utf8Validation,
  FieldDescriptorProto_Label,
} from "../gen/google/protobuf/descriptor_pb.js";
import { ENUM, isPackable, MESSAGE } from "../message/field-type.js";
import { parseDefault } from "./defaults.js";
import { hasOptionalKeyword } from "./features.js";
import { invalidDescriptor, type Mutable, protoOf } from "./node.js";
import type { Descriptor, EnumDescriptor, FieldDescriptor, MessageDescriptor } from "./types.js";

/** Finds the type that `user` calls `name`, or throws. With no `kind`, a message or an enum will do. */
export type ResolveType = (
  user: Descriptor,
  name: string,
  kind: "message" | "enum" | undefined,
) => MessageDescriptor | EnumDescriptor;

/** Indexed by the type's number in descriptor.proto. */
// biome-ignore format: a table
const TYPE_NAMES: readonly (FieldDescriptor["type"] | undefined)[] = [
  undefined, "double", "float", "int64", "uint64", "int32", "fixed64", "fixed32", "bool", "string",
  "message", "message", "bytes", "uint32", "enum", "sfixed32", "sfixed64", "sint32", "sint64",
];

/** The number of a field's type, as in `message/field-type.ts`: `GROUP` for any delimited message. */
export function typeNumberOf(field: FieldDescriptor): number {
  return field.type === "message" && !field.isDelimited ? MESSAGE : TYPE_NAMES.indexOf(field.type);
}

/** The second pass of linking: all that depends on a field's type. */
export function linkField(field: Mutable<FieldDescriptor>, resolve: ResolveType): void {
  const proto = protoOf(field);
  const { features, parent } = field;
  const declared = TYPE_NAMES[proto.type ?? 0];
  const isNamed = declared === undefined || declared === "message" || declared === "enum";
  if (isNamed !== Boolean(proto.typeName)) {
    throw invalidDescriptor(field, isNamed ? "it has no type" : "it has both a scalar type and a type name");
  }
  const named = isNamed
    ? resolve(field, proto.typeName!, declared ?? (proto.defaultValue ? "enum" : undefined))
    : undefined;
  const message = named?.kind === "message" ? named : undefined;
  const isExtension = field.kind === "extension";
  const isRepeated = proto.label === FieldDescriptorProto_Label.LABEL_REPEATED;
  const isMap = isRepeated && message?.isMapEntry === true;
  const holder = (
    isExtension ? resolve(field, proto.extendee ?? "", "message") : parent
  ) as MessageDescriptor;

  field.containingMessage = holder;
  field.type = named?.kind ?? declared!;
  field.message = message;
  field.enum = named?.kind === "enum" ? named : undefined;
  field.isList = isRepeated && !isMap;
  field.isMap = isMap;
  field.mapKey = isMap ? message.fieldByNumber(1) : undefined;
  field.mapValue = isMap ? message.fieldByNumber(2) : undefined;
  field.hasPresence =
    !isRepeated &&
    (isExtension ||
      !!message ||
      !!field.oneof ||
      features.fieldPresence !== FeatureSet_FieldPresence.IMPLICIT);
  field.hasOptionalKeyword = hasOptionalKeyword(field.file.edition, proto);
  field.isRequired = !isRepeated && features.fieldPresence === FeatureSet_FieldPresence.LEGACY_REQUIRED;
  field.isPacked =
    isRepeated &&
    !message &&
    isPackable(proto.type ?? ENUM) &&
    features.repeatedFieldEncoding === FeatureSet_RepeatedFieldEncoding.PACKED;
  field.isDelimited =
    !!message &&
    !isMap &&
    !holder.isMapEntry &&
    features.messageEncoding === FeatureSet_MessageEncoding.DELIMITED;
  field.isLazy = !!message && (proto.options?.lazy === true || proto.options?.unverifiedLazy === true);
  field.validatesUtf8 =
    field.type === "string" && features.utf8Validation === FeatureSet_Utf8Validation.VERIFY;
  field.textName = textNameOf(field);
  field.hasDefault = proto.defaultValue !== undefined;
  field.defaultValue = isRepeated ? undefined : defaultOf(field, proto.defaultValue);
  if (field.hasDefault && field.defaultValue === undefined && !field.enum?.isPlaceholder) {
    throw invalidDescriptor(field, `it cannot have the default ${JSON.stringify(proto.defaultValue)}`);
  }
}

function defaultOf(field: FieldDescriptor, text: string | undefined): FieldDescriptor["defaultValue"] {
  if (field.type === "message") return undefined;
  if (field.type !== "enum") return parseDefault(field.type, text);
  return text === undefined ? field.enum!.values[0] : field.enum!.valueByName(text);
}

function textNameOf({
  kind,
  name,
  fullName,
  parent,
  message,
  containingMessage,
  isDelimited,
}: FieldDescriptor): string {
  if (kind === "extension") {
    // A MessageSet's item, declared inside its own type, goes by that type's name.
    return `[${containingMessage.isMessageSet && message === parent ? message.fullName : fullName}]`;
  }
  const isGroupLike = isDelimited && message!.parent === parent && message!.name.toLowerCase() === name;
  return isGroupLike ? message!.name : name;
}
