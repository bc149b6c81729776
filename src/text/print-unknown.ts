import { ITEM_START, readItem } from "../message/message-set.js";
import { splitUnknown } from "../message/unknown-fields.js";
import { int32At, joinUint64 } from "../wire/bits.js";
import { type Cursor, readVarint } from "../wire/cursor.js";
import { WireType } from "../wire/wire-type.js";
import type { TextOutput } from "./output.js";
import { quoteBytes } from "./print-scalar.js";

/** Below this many levels, protoc stops guessing that bytes are a message. */
const GUESSED_LEVELS = 10;

/** Prints well-formed wire bytes by field number, as protoc does. */
export function printUnknown(output: TextOutput, bytes: Uint8Array, isMessageSet = false): void {
  for (const part of isMessageSet ? splitUnknown(bytes, true).map((field) => field.bytes) : [bytes]) {
    const cursor = { bytes: part, position: 0, high: 0 };
    if (isMessageSet && part[0] === ITEM_START) {
      const { typeId, start, end } = readItem({ ...cursor, position: 1 }, part.length, Infinity);
      if (typeId !== 0 && end !== 0) printBytes(output, typeId, part.subarray(start, end), GUESSED_LEVELS);
    } else printFields(output, cursor, GUESSED_LEVELS);
  }
}

/** Stops at the end of the bytes, or after an end tag. */
function printFields(output: TextOutput, cursor: Cursor, levels: number): void {
  const { bytes } = cursor;
  const hexAt = (at: number) => (int32At(bytes, at) >>> 0).toString(16).padStart(8, "0");
  while (cursor.position < bytes.length) {
    const tag = readVarint(cursor, bytes.length);
    const number = tag >>> 3;
    const at = cursor.position;
    switch (tag & 7) {
      case WireType.Varint:
        output.scalar(number, `${joinUint64(readVarint(cursor, bytes.length), cursor.high)}`);
        break;
      case WireType.Fixed64:
        output.scalar(number, `0x${hexAt(at + 4)}${hexAt(at)}`);
        cursor.position += 8;
        break;
      case WireType.Fixed32:
        output.scalar(number, `0x${hexAt(at)}`);
        cursor.position += 4;
        break;
      case WireType.LengthDelimited: {
        const length = readVarint(cursor, bytes.length);
        printBytes(output, number, bytes.subarray(cursor.position, (cursor.position += length)), levels);
        break;
      }
      case WireType.StartGroup:
        output.open(number);
        printFields(output, cursor, levels - 1);
        output.close();
        break;
      default:
        return;
    }
  }
}

function printBytes(output: TextOutput, number: number, bytes: Uint8Array, levels: number): void {
  if (bytes.length > 0 && levels > 0 && looksLikeMessage(bytes, levels)) {
    output.open(number);
    printFields(output, { bytes, position: 0, high: 0 }, levels - 1);
    output.close();
  } else output.scalar(number, quoteBytes(bytes));
}

/**
 * protoc's guess, which is laxer than decoding: a tag or a length may take 10 bytes, of which 32 bits count.
 * Most strings fail it, so it does so without the cost of throwing.
 */
export function looksLikeMessage(bytes: Uint8Array, levels: number): boolean {
  const cursor = { bytes, position: 0, high: 0 };
  const varint = (): number | undefined => {
    const limit = Math.min(cursor.position + 10, bytes.length);
    for (let at = cursor.position; at < limit; at++) if (bytes[at]! < 128) return readVarint(cursor, limit);
    return undefined;
  };
  const openGroups: number[] = [];
  while (cursor.position < bytes.length) {
    const tag = varint() ?? 0;
    const wireType = tag & 7;
    if (tag >>> 3 === 0 || wireType > WireType.Fixed32) return false;
    if (wireType === WireType.StartGroup) {
      if (openGroups.push(tag >>> 3) > levels) return false;
    } else if (wireType === WireType.EndGroup) {
      if (openGroups.pop() !== tag >>> 3) return false;
    } else if (wireType === WireType.Varint) {
      if (varint() === undefined) return false;
    } else {
      const length = wireType === WireType.Fixed64 ? 8 : wireType === WireType.Fixed32 ? 4 : (varint() ?? -1);
      if (length < 0) return false;
      cursor.position += length;
    }
  }
  return cursor.position === bytes.length && openGroups.length === 0;
}
