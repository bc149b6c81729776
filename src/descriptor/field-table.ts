import { FieldOptions_JSType } from "../gen/google/protobuf/descriptor_pb.js";
import {
  AS_NUMBER,
  AS_STRING,
  BARE,
  is64Bit,
  LAZY,
  LIST,
  PACKED,
  PRESENCE,
  REQUIRED,
  VALIDATE_UTF8,
} from "../message/field-type.js";
import { camelCase, type FieldDetails, type FieldRow } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";
import type { Int64Form } from "../runtime/define.js";
import { typeNumberOf } from "./link-field.js";
import { protoOf } from "./node.js";
import type { EnumDescriptor, EnumValueDescriptor, FieldDescriptor, MessageDescriptor } from "./types.js";

export interface TableContext {
  int64: Int64Form;
  messageType(message: MessageDescriptor): MessageType;
  enumValues(enumDescriptor: EnumDescriptor): Readonly<Record<string, number>>;
}

/** True for `google.protobuf.Int32Value` and its kin, unless a changed copy only shares the name. */
export function isWrapper({ fullName, fields }: MessageDescriptor): boolean {
  const scalar = /^google\.protobuf\.(Double|Float|U?Int(?:32|64)|Bool|String|Bytes)Value$/.exec(
    fullName,
  )?.[1];
  if (scalar === undefined || fields.length !== 1) return false;
  const { name, number, type, hasPresence, isList } = fields[0]!;
  return name === "value" && number === 1 && type === scalar.toLowerCase() && !hasPresence && !isList;
}

/** True if a message holds this wrapper field as its bare value. */
export function isBare(field: FieldDescriptor): boolean {
  const isSingular = field.kind === "field" && field.hasPresence && !field.realOneof;
  return isSingular && !field.containingMessage.isMapEntry && !!field.message && isWrapper(field.message);
}

/** Only a message with a property and a length of its own can wait. Elsewhere `[lazy = true]` has no effect. */
function decodesLazily(field: FieldDescriptor): boolean {
  const standsAlone = field.kind === "field" && field.hasPresence && !field.realOneof;
  return field.isLazy && standsAlone && !field.isDelimited && !isBare(field);
}

/** How a message holds a field. This one row drives every codec, generated or not. */
export function fieldRow(field: FieldDescriptor, context: TableContext): FieldRow {
  const element = field.mapValue ?? field;
  const type = typeNumberOf(element);
  const form = is64Bit(type) ? int64FormOf(field, context.int64) : "bigint";
  const flags =
    type |
    (field.hasPresence ? PRESENCE : 0) |
    (field.isRequired ? REQUIRED : 0) |
    (field.isList ? LIST : 0) |
    (field.isPacked ? PACKED : 0) |
    (element.validatesUtf8 || field.mapKey?.validatesUtf8 ? VALIDATE_UTF8 : 0) |
    (form === "string" ? AS_STRING : form === "number" ? AS_NUMBER : 0) |
    (isBare(field) ? BARE : 0) |
    (decodesLazily(field) ? LAZY : 0);

  const details: FieldDetails = {};
  if (field.kind === "extension") details.property = "value";
  else if (field.property !== camelCase(field.name)) details.property = field.property;
  if (field.realOneof) details.oneof = field.realOneof.property!;
  if (field.mapKey) details.key = typeNumberOf(field.mapKey);
  if (element.message) details.type = context.messageType(element.message);
  if (element.enum?.isClosed) details.closed = context.enumValues(element.enum);
  const { defaultValue } = element;
  if (element.enum) {
    const number = (defaultValue as EnumValueDescriptor | undefined)?.number;
    if (number) details.default = number;
  } else if (element.hasDefault) {
    // A default that no number can hold stays a bigint rather than being rounded.
    const isNumber = form === "number" && Number.isSafeInteger(Number(defaultValue));
    details.default = form === "string" ? `${defaultValue}` : isNumber ? Number(defaultValue) : defaultValue;
  }
  const name = field.kind === "extension" ? `[${field.fullName}]` : field.name;
  return Object.keys(details).length > 0 ? [field.number, name, flags, details] : [field.number, name, flags];
}

/** The well-known types come ready-made in `tagwire/wkt`, so an option for a whole schema leaves them alone. */
function int64FormOf(field: FieldDescriptor, preferred: Int64Form): Int64Form {
  const jstype = protoOf(field).options?.jstype;
  if (jstype === FieldOptions_JSType.JS_STRING) return "string";
  if (jstype === FieldOptions_JSType.JS_NUMBER) return "number";
  return field.file.name.startsWith("google/protobuf/") ? "bigint" : preferred;
}
