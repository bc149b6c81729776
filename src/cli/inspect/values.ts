import { isUtf8 } from "node:buffer";
import type { FieldDescriptor } from "../../descriptor/types.js";
import { looksLikeMessage } from "../../text/print-unknown.js";
import { formatDouble, formatFloat } from "../../text/syntax/numbers.js";
import { ProtobufError } from "../../wire/error.js";
import { Reader } from "../../wire/reader.js";
import { WireType } from "../../wire/wire-type.js";

// How `inspect` shows values, and what it guesses them to be with no schema.

const textOf = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();

/** Nothing in the result can steer a terminal. */
export function showText(bytes: Uint8Array, limit: number): string {
  let end = Math.min(limit, bytes.length);
  while (end < bytes.length && bytes[end]! >> 6 === 2) end++;
  const escaped = (char: string) => `\\u{${char.codePointAt(0)!.toString(16)}}`;
  const quoted = JSON.stringify(textOf(bytes.subarray(0, end))).replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    escaped,
  );
  return end < bytes.length ? `${quoted}...` : quoted;
}

export function showBytes(bytes: Uint8Array, limit: number): string {
  const shown = Array.from(bytes.subarray(0, limit / 4), (byte) => byte.toString(16).padStart(2, "0"));
  return `<${shown.join(" ")}${shown.length < bytes.length ? " ..." : ""}>`;
}

export function isText(bytes: Uint8Array): boolean {
  const isControl = (byte: number) => (byte < 32 && byte !== 9 && byte !== 10 && byte !== 13) || byte === 127;
  return !bytes.some(isControl) && isUtf8(bytes);
}

/** Short words often parse as fields, so text wins unless it starts as field 1 of a message does. */
export function guessesMessage(bytes: Uint8Array, depth: number): boolean {
  if (bytes.length === 0 || (bytes[0]! >= 32 && isText(bytes)) || !looksLikeMessage(bytes, depth))
    return false;
  try {
    const reader = new Reader(bytes);
    for (let tag: number; (tag = reader.tag()); ) reader.skip(tag, depth);
    return true;
  } catch (error) {
    if (error instanceof ProtobufError) return false;
    throw error;
  }
}

/** Reads a varint or a fixed value, and gives its likely meanings. */
export function readUntyped(reader: Reader, wireType: number): string {
  if (wireType === WireType.Varint) {
    const value = reader.uint64();
    return value >> 63n ? `${value} (int64 ${BigInt.asIntN(64, value)})` : `${value}`;
  }
  const again = new Reader(reader.bytes, reader.position);
  const [bits, value] =
    wireType === WireType.Fixed32 ? [32, BigInt(reader.fixed32())] : [64, reader.fixed64()];
  const float =
    bits === 32 ? `float ${formatFloat(again.float())}` : `double ${formatDouble(again.double())}`;
  return `0x${value.toString(16).padStart(bits / 4, "0")} (int ${BigInt.asIntN(bits, value)}, ${float})`;
}

/** Reads a number, bool or enum. `isUnknown` is for a number that a closed enum lacks. */
export function readTyped(
  reader: Reader,
  field: FieldDescriptor,
): { text: string; isZero: boolean; isUnknown: boolean } {
  const { type } = field;
  const value = reader[(type === "enum" ? "int32" : type) as "int32" | "int64" | "bool"]();
  const name = field.enum?.valueByNumber(value as number)?.name;
  const format = type === "float" ? formatFloat : type === "double" ? formatDouble : String;
  return {
    text: name ? `${name} (${value})` : format(value as number),
    isZero: Object.is(Number(value), 0),
    isUnknown: !name && field.enum?.isClosed === true,
  };
}
