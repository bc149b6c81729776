import type { MessageType } from "../message/message-type.js";
import type { ReadState } from "../message/read-state.js";
import { fail } from "../message/unknown.js";
import { int32At, joinInt64, joinUint64 } from "../wire/bits.js";
import { copyBytes, EMPTY_BYTES, viewBytes } from "../wire/bytes.js";
import { nextTag, readLengthEnd, readTag, readVarint, skipValue } from "../wire/cursor.js";

/*
 * What specialised `read` functions call. A value may run up to 16 KiB past its message's end here: the caller
 * compares its position with the end once, after its loop.
 */

/**
 * Reads a tag, and the varint after it if its wire type has one: a value, or a length. Leaves that and the next
 * position in `state`. The tag is signed, so that it stays a small integer.
 */
export function readHead(state: ReadState, start: number, end: number): number {
  const { bytes } = state;
  let at = start;
  let tag = bytes[at++]!;
  if (tag > 127 && (tag = (tag & 127) | (bytes[at++]! << 7)) > 16383) {
    tag = readLongTag(state, start, end);
    at = state.position;
  }
  let value = (tag & 5) === 0 ? bytes[at++]! | 0 : 0;
  if (value > 127 && (value = (value & 127) | (bytes[at++]! << 7)) > 16383)
    readLongVarint(state, at - 2, tag, end);
  else {
    state.low = value;
    state.high = 0;
    state.position = at;
  }
  return tag;
}

const readLongTag = (state: ReadState, start: number, end: number): number => {
  state.position = start;
  return readTag(state, end) | 0;
};

const readLongVarint = (state: ReadState, start: number, tag: number, end: number): void => {
  state.position = start;
  state.low = tag & 2 ? readLengthEnd(state, end) - state.position : readVarint(state, end);
};

const SMALL_BIGINTS = 1024;
/** Making a bigint allocates, and most are small. */
const smallBigints: bigint[] = /*@__PURE__*/ Array.from({ length: SMALL_BIGINTS }, (_, value) =>
  BigInt(value),
);

export function int64(low: number, high: number): bigint {
  return high === 0 && low >>> 0 < SMALL_BIGINTS ? smallBigints[low]! : joinInt64(low, high);
}

export function uint64(low: number, high: number): bigint {
  return high === 0 && low >>> 0 < SMALL_BIGINTS ? smallBigints[low]! : joinUint64(low, high);
}

export function sint64(low: number, high: number): bigint {
  const sign = -(low & 1);
  return int64(((low >>> 1) | (high << 31)) ^ sign, (high >>> 1) ^ sign);
}

export function int64At(bytes: Uint8Array, at: number): bigint {
  return joinInt64(int32At(bytes, at), int32At(bytes, at + 4));
}

export function uint64At(bytes: Uint8Array, at: number): bigint {
  return joinUint64(int32At(bytes, at), int32At(bytes, at + 4));
}

export function readBytes(state: ReadState, start: number, end: number): Uint8Array {
  if (start === end) return EMPTY_BYTES;
  return (state.options.aliasBuffer ? viewBytes : copyBytes)(state.bytes, start, end);
}

/** An array made without a literal, whose allocation site V8 might pretenure; see `plainConstructor`. */
export function list<T = never>(...elements: T[]): T[] {
  return elements;
}

export function append<T>(elements: T[] | undefined, element: NoInfer<T>): T[] {
  if (elements === undefined) return list(element);
  elements.push(element);
  return elements;
}

/** A bare value as the wrapper message that a second occurrence merges into. */
export function wrap<T>(value: T | undefined): { value: T } | undefined {
  return value === undefined ? undefined : { value };
}

/** For a closed enum whose values are too scattered to compare in line. */
export function isEnumValue(type: MessageType, fieldNumber: number, value: number): boolean {
  return type.layout.byNumber.get(fieldNumber)!.closedValues!.has(value);
}

/**
 * Moves to the next key or value of a map entry, skipping anything else, and returns its tag, or 0 at `end`. Its
 * leading varint, if it has one, is left in `state`.
 */
export function entryTag(
  state: ReadState,
  start: number,
  end: number,
  depth: number,
  keyTag: number,
  valueTag: number,
): number {
  for (let at = start; at !== end; at = state.position) {
    if (at > end) fail();
    const tag = readHead(state, at, end);
    if (tag === keyTag || tag === valueTag) return tag;
    state.position = at;
    skipValue(state, nextTag(state, end, 0), end, depth);
  }
  return 0;
}
