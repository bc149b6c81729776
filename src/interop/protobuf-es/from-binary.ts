import { isBare } from "../../descriptor/field-table.js";
import type { EnumValueDescriptor, FieldDescriptor, MessageDescriptor } from "../../descriptor/types.js";
import { FieldOptions_JSType } from "../../gen/google/protobuf/descriptor_pb.js";
import type { Struct, Value } from "../../gen/google/protobuf/struct_pb.js";
import { decode } from "../../message/decode.js";
import { storedValue } from "../../message/input.js";
import { setEntry } from "../../message/map.js";
import type { DynamicMessage } from "../../message/shape.js";
import { splitUnknown } from "../../message/unknown-fields.js";
import { typeOf } from "../../reflect/type-of.js";
import { readTag } from "../../wire/cursor.js";
import { type EsUnknownField, holdsJson, localName } from "./names.js";

/** The message that protobuf-es would make of `bytes`. Its extensions are unknown fields, as they are there. */
export function esFromBinary(descriptor: MessageDescriptor, bytes: Uint8Array): object {
  return toEs(descriptor, decode(typeOf(descriptor), bytes, { allowPartial: true, lazy: false }));
}

function toEs(descriptor: MessageDescriptor, message: DynamicMessage): object {
  const result = Object.create(prototypeOf(descriptor));
  result.$typeName = descriptor.fullName;
  const { fields } = typeOf(descriptor).layout;
  for (const [index, field] of descriptor.fields.entries()) {
    const stored = storedValue(message, fields[index]!);
    const value = stored === undefined ? undefined : wholeValue(field, stored);
    const name = localName(field.realOneof ?? field);
    if (value !== undefined) result[name] = field.realOneof ? { case: localName(field), value } : value;
    else if (field.realOneof && !Object.hasOwn(result, name)) result[name] = { case: undefined };
  }
  if (message.$unknown)
    result.$unknown = splitUnknown(message.$unknown).map(({ bytes }) => unknownField(bytes));
  return result;
}

function wholeValue(field: FieldDescriptor, value: unknown): unknown {
  if (field.isList) return (value as unknown[]).map((element) => oneValue(field, element));
  if (field.mapValue === undefined) return oneValue(field, value);
  const map = {};
  for (const [key, element] of Object.entries(value as object))
    setEntry(map, key, oneValue(field.mapValue, element));
  return map;
}

function oneValue(field: FieldDescriptor, value: unknown): unknown {
  if (field.type.endsWith("64")) {
    return field.options?.jstype === FieldOptions_JSType.JS_STRING ? String(value) : BigInt(value as string);
  }
  if (field.message === undefined || isBare(field)) return value;
  return holdsJson(field) ? structToJson(value as Struct) : toEs(field.message, value as DynamicMessage);
}

function structToJson({ fields }: Struct): object {
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, valueToJson(value)]));
}

/** Unlike JSON text, this holds NaN and the infinities, and takes a `Value` of no kind for null. */
function valueToJson({ kind }: Value): unknown {
  if (kind === undefined || kind.case === "nullValue") return null;
  if (kind.case === "listValue") return kind.value.values.map(valueToJson);
  return kind.case === "structValue" ? structToJson(kind.value) : kind.value;
}

function unknownField(bytes: Uint8Array): EsUnknownField {
  const cursor = { bytes, position: 0, high: 0 };
  const tag = readTag(cursor, bytes.length);
  return { no: tag >>> 3, wireType: tag & 7, data: bytes.subarray(cursor.position) };
}

const prototypes = new WeakMap<MessageDescriptor, object>();

/** Outside proto3, a scalar that is not set reads as its default, which it inherits. */
function prototypeOf(descriptor: MessageDescriptor): object {
  if (!prototypes.has(descriptor)) {
    const defaults = descriptor.fields
      .filter(({ hasPresence, message, oneof }) => hasPresence && !message && !oneof)
      .map((field) => {
        const { defaultValue } = field;
        return [
          localName(field),
          field.enum ? (defaultValue as EnumValueDescriptor).number : oneValue(field, defaultValue),
        ];
      });
    prototypes.set(descriptor, defaults.length > 0 ? Object.fromEntries(defaults) : Object.prototype);
  }
  return prototypes.get(descriptor)!;
}
