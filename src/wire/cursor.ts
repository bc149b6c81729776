import { ProtobufError } from "./error.js";
import { makeTag } from "./wire-type.js";

/*
 * The strict primitives that define well-formed input. They are functions rather than methods of `Reader`
 * so that a bundle holds only those it calls.
 */

/** A position in binary input. */
export interface Cursor {
  readonly bytes: Uint8Array;
  position: number;
  /** The upper 32 bits of the varint read last. */
  high: number;
}

/** Reads a varint that must stop before `end`. Returns its lower 32 bits, signed; bits past 64 are dropped. */
export function readVarint(cursor: Cursor, end: number): number {
  const { bytes, position: offset } = cursor;
  let low = 0;
  let high = 0;
  let at = offset;
  for (let shift = 0, byte = 128; byte > 127; shift += 7) {
    if (shift > 63) throw new ProtobufError("invalid_varint", "a varint is longer than 10 bytes", { offset });
    if (at >= end) throw new ProtobufError("truncated", "the data ends inside a varint", { offset });
    byte = bytes[at++]!;
    if (shift > 28) high |= (byte & 127) << (shift - 32);
    else {
      low |= (byte & 127) << shift;
      if (shift === 28) high = (byte & 127) >> 4;
    }
  }
  cursor.position = at;
  cursor.high = high;
  return low;
}

/** Reads a tag with a valid field number and wire type, as an unsigned number. */
export function readTag(cursor: Cursor, end: number): number {
  const offset = cursor.position;
  const tag = readVarint(cursor, end) >>> 0;
  if (cursor.high !== 0 || cursor.position - offset > 5 || tag < 8) {
    throw new ProtobufError("invalid_tag", "a tag has no valid field number", { offset });
  }
  if ((tag & 7) > 5) {
    throw new ProtobufError("invalid_wire_type", `field ${tag >>> 3} has wire type ${tag & 7}`, { offset });
  }
  return tag;
}

/** Reads a length prefix, and returns where the value ends. */
export function readLengthEnd(cursor: Cursor, end: number): number {
  const offset = cursor.position;
  const length = readVarint(cursor, end);
  if (cursor.high !== 0 || length < 0 || cursor.position - offset > 5) {
    throw new ProtobufError("invalid_length", "a length is out of range", { offset });
  }
  return endOfSpan(cursor, length, end, offset);
}

/** Where the next `length` bytes end, if there are that many. */
export function endOfSpan(
  cursor: Cursor,
  length: number,
  end: number,
  offset: number = cursor.position,
): number {
  if (length > end - cursor.position) {
    throw new ProtobufError("truncated", `the data ends inside a value of ${length} bytes`, {
      offset,
    });
  }
  return cursor.position + length;
}

export function tooDeep(offset?: number): ProtobufError {
  return new ProtobufError("max_depth", "the message nests too deeply, or holds a cycle", { offset });
}

/** Reads the next tag of a message or group. Returns 0 at its end: `endTag` if that is not 0, else `end`. */
export function nextTag(cursor: Cursor, end: number, endTag: number): number {
  const offset = cursor.position;
  if (offset >= end) {
    if (endTag === 0) return 0;
    throw new ProtobufError("truncated", `the data ends inside group ${endTag >>> 3}`, { offset });
  }
  const tag = readTag(cursor, end);
  if ((tag & 7) !== 4) return tag;
  if (tag === endTag >>> 0) return 0;
  throw new ProtobufError("invalid_group", `group ${tag >>> 3} ends, but is not open`, { offset });
}

/** Moves past the value that follows `tag`. Groups may nest `depth` levels. */
export function skipValue(cursor: Cursor, tag: number, end: number, depth: number): void {
  const wireType = tag & 7;
  if (wireType === 0) readVarint(cursor, end);
  else if (wireType === 2) cursor.position = readLengthEnd(cursor, end);
  else if (wireType !== 3) cursor.position = endOfSpan(cursor, wireType === 1 ? 8 : 4, end);
  else {
    if (depth < 1) throw tooDeep(cursor.position);
    const endTag = makeTag(tag >>> 3, 4);
    for (let inner = nextTag(cursor, end, endTag); inner; inner = nextTag(cursor, end, endTag)) {
      skipValue(cursor, inner, end, depth - 1);
    }
  }
}

export function invalidUtf8(offset: number): ProtobufError {
  return new ProtobufError("invalid_utf8", "a string is not valid UTF-8", { offset });
}
