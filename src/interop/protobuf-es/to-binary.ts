import { isBare } from "../../descriptor/field-table.js";
import { typeNumberOf } from "../../descriptor/link-field.js";
import type { FieldDescriptor, MessageDescriptor } from "../../descriptor/types.js";
import { wireTypeOf } from "../../message/field-type.js";
import { checkList, checkMessage, checkObject } from "../../message/input.js";
import { parseKey, pathKey } from "../../message/map.js";
import type { Choice, DynamicMessage } from "../../message/shape.js";
import { withinPath } from "../../wire/error.js";
import { invalidType } from "../../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH, WireType } from "../../wire/wire-type.js";
import { Writer } from "../../wire/writer.js";
import { type EsUnknownField, holdsJson, localName, STRUCT, VALUE } from "./names.js";

/** Bytes that read as a protobuf-es message does. They are not the shortest: nothing is packed. */
export function esToBinary(descriptor: MessageDescriptor, message: unknown): Uint8Array {
  const writer = new Writer();
  writeMessage(writer, descriptor, message, DEFAULT_MAX_DEPTH);
  return writer.finish();
}

function writeMessage(writer: Writer, descriptor: MessageDescriptor, input: unknown, depth: number): void {
  const message = checkMessage(input, depth);
  // This also turns away a tagwire message, whose wrappers and unknown fields would be misread.
  if (message.$typeName !== descriptor.fullName) {
    throw invalidType(
      `a protobuf-es message with the $typeName ${descriptor.fullName}`,
      message.$typeName ?? input,
    );
  }
  for (const field of descriptor.fields) {
    const value = ownValue(message, field);
    if (value != null) writeField(writer, field, value, depth);
  }
  for (const unknown of checkList(message.$unknown ?? [])) {
    const { no, wireType, data } = checkObject(unknown) as object as EsUnknownField;
    writer.tag(no, wireType as WireType).raw(data);
  }
}

/** An inherited value is the default of a field that is not set. */
function ownValue(message: DynamicMessage, field: FieldDescriptor): unknown {
  const name = localName(field.realOneof ?? field);
  const value = Object.hasOwn(message, name) ? message[name] : undefined;
  if (!field.realOneof) return value;
  return (value as Choice | undefined)?.case === localName(field) ? (value as Choice).value : undefined;
}

function writeField(writer: Writer, field: FieldDescriptor, value: unknown, depth: number): void {
  const { mapKey, mapValue } = field;
  let key: string | number | undefined;
  try {
    if (mapKey && mapValue) {
      const map = checkObject(value);
      for (key of Object.keys(map)) {
        const [parsedKey, element] = [parseKey(key, typeNumberOf(mapKey)), map[key]];
        writer.tag(field.number, WireType.LengthDelimited).delimited(() => {
          writeValue(writer, mapKey, parsedKey, depth);
          writeValue(writer, mapValue, element, depth);
        });
      }
    } else if (field.isList) {
      const list = checkList(value);
      for (key = 0; key < list.length; key++) writeValue(writer, field, list[key], depth);
    } else writeValue(writer, field, value, depth);
  } catch (error) {
    throw withinPath(
      error,
      field.name + (key === undefined ? "" : pathKey(key, mapKey && typeNumberOf(mapKey))),
    );
  }
}

function writeValue(writer: Writer, field: FieldDescriptor, value: unknown, depth: number): void {
  const { type, number } = field;
  writer.tag(number, wireTypeOf(typeNumberOf(field)) as WireType);
  if (type === "string") writer.string(value as string, field.validatesUtf8);
  else if (type === "bytes") writer.byteString(value as Uint8Array);
  else if (type !== "message") writer[type === "enum" ? "int32" : type](value as never);
  else {
    const writeContent = () => writeMessage(writer, field.message!, asMessage(field, value), depth - 1);
    if (!field.isDelimited) writer.delimited(writeContent);
    else {
      writeContent();
      writer.tag(number, WireType.EndGroup);
    }
  }
}

/** Puts a bare wrapper, or one level of a JSON object, into the form of any other message. */
function asMessage(field: FieldDescriptor, value: unknown): unknown {
  if (isBare(field)) return { $typeName: field.message!.fullName, value };
  return holdsJson(field) ? structOf(value) : value;
}

// Getters make each level only when it is written, so the depth limit also stops a cycle.

function structOf(json: unknown): object {
  const entries = Object.entries(checkObject(json)).map(([key, value]) => [key, jsonValueOf(value)]);
  return { $typeName: STRUCT, fields: Object.fromEntries(entries) };
}

function jsonValueOf(json: unknown): object {
  return {
    $typeName: VALUE,
    kind: {
      case: caseOf(json),
      get value() {
        if (Array.isArray(json))
          return { $typeName: "google.protobuf.ListValue", values: json.map(jsonValueOf) };
        return json === null ? 0 : typeof json === "object" ? structOf(json) : json;
      },
    },
  };
}

function caseOf(json: unknown): string {
  if (json === null) return "nullValue";
  if (typeof json === "object") return Array.isArray(json) ? "listValue" : "structValue";
  if (typeof json === "boolean") return "boolValue";
  if (typeof json === "number" || typeof json === "string") return `${typeof json}Value`;
  throw invalidType("a JSON value", json);
}
