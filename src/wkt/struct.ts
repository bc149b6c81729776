import { ListValue, Struct, Value } from "../gen/google/protobuf/struct_pb.js";
import { choice } from "../message/choice.js";
import { create } from "../message/copy.js";
import { STRING } from "../message/field-type.js";
import { checkList, checkObject, guardDepth } from "../message/input.js";
import { pathKey, setEntry } from "../message/map.js";
import type { WalkOptions } from "../message/options.js";
import type { MessageInput } from "../message/shape.js";
import { kindOf } from "../wire/bytes.js";
import { tooDeep } from "../wire/cursor.js";
import { ProtobufError, withinPath } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";

/** What `JSON.parse` gives. */
export type JsonValue = null | boolean | number | string | JsonValue[] | JsonObject;
export type JsonObject = { [key: string]: JsonValue };

type DepthOption = Pick<WalkOptions, "maxDepth">;

/** A `Value` from plain JSON data. A member that is `undefined` is left out; anything else that JSON lacks is an error. */
export function valueFromJson(json: unknown, options?: DepthOption): Value {
  return guardDepth(() => makeValue(json, options?.maxDepth ?? DEFAULT_MAX_DEPTH));
}

/** A `Struct` from a plain object; see `valueFromJson`. */
export function structFromJson(json: object, options?: DepthOption): Struct {
  return guardDepth(() => makeStruct(json, options?.maxDepth ?? DEFAULT_MAX_DEPTH));
}

/** A `ListValue` from an array; see `valueFromJson`. */
export function listValueFromJson(json: readonly unknown[], options?: DepthOption): ListValue {
  return guardDepth(() => makeList(json, options?.maxDepth ?? DEFAULT_MAX_DEPTH));
}

/** The plain data in a `Value`. One with no kind, NaN or an infinity is an error. */
export function valueToJson(value: MessageInput<Value>, options?: DepthOption): JsonValue {
  return guardDepth(() => plainValue(create(Value, checkObject(value), options)));
}

/** The plain object in a `Struct`; see `valueToJson`. */
export function structToJson(struct: MessageInput<Struct>, options?: DepthOption): JsonObject {
  return guardDepth(() => mapMembers(create(Struct, checkObject(struct), options).fields, plainValue));
}

/** The array in a `ListValue`; see `valueToJson`. */
export function listValueToJson(list: MessageInput<ListValue>, options?: DepthOption): JsonValue[] {
  return guardDepth(() => mapElements(create(ListValue, checkObject(list), options).values, plainValue));
}

export function checkFinite(number: number): number {
  if (!Number.isFinite(number)) throw new ProtobufError("out_of_range", `a Value cannot hold ${number}`);
  return number;
}

export function valueWithoutKind(): ProtobufError {
  return new ProtobufError("invalid_value", "a Value must have one of its kinds set");
}

// Levels are counted as on the wire, so that whatever is made here can be encoded.
function makeValue(json: unknown, depth: number): Value {
  if (depth < 0) throw tooDeep();
  if (json === null) return { kind: choice("nullValue", 0) };
  if (typeof json === "number") return { kind: choice("numberValue", checkFinite(json)) };
  if (typeof json === "string") return { kind: choice("stringValue", json) };
  if (typeof json === "boolean") return { kind: choice("boolValue", json) };
  if (Array.isArray(json)) return { kind: choice("listValue", makeList(json, depth - 1)) };
  if (kindOf(json) !== "Object") throw invalidType("a JSON value", json);
  return { kind: choice("structValue", makeStruct(json, depth - 1)) };
}

function makeStruct(json: unknown, depth: number): Struct {
  if (depth < 0) throw tooDeep();
  return { fields: mapMembers(checkObject(json), (member) => makeValue(member, depth - 1)) };
}

function makeList(json: unknown, depth: number): ListValue {
  if (depth < 0) throw tooDeep();
  return { values: mapElements(checkList(json), (element) => makeValue(element, depth - 1)) };
}

function plainValue({ kind }: Value): JsonValue {
  if (kind === undefined) throw valueWithoutKind();
  if (kind.case === "structValue") return mapMembers(kind.value.fields, plainValue);
  if (kind.case === "listValue") return mapElements(kind.value.values, plainValue);
  if (kind.case === "numberValue") return checkFinite(kind.value);
  return kind.case === "nullValue" ? null : kind.value;
}

function mapMembers<From, To>(
  members: Record<string, From>,
  convert: (member: From) => To,
): Record<string, To> {
  const result = {};
  for (const [key, member] of Object.entries(members)) {
    try {
      if (member !== undefined) setEntry(result, key, convert(member));
    } catch (error) {
      throw withinPath(error, pathKey(key, STRING));
    }
  }
  return result;
}

function mapElements<From, To>(elements: readonly From[], convert: (element: From) => To): To[] {
  const result: To[] = [];
  try {
    for (const element of elements) result.push(convert(element));
  } catch (error) {
    throw withinPath(error, pathKey(result.length));
  }
  return result;
}
