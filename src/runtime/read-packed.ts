import {
  AS_NUMBER,
  AS_STRING,
  BOOL,
  DOUBLE,
  FIXED32,
  FIXED64,
  FLOAT,
  INT64,
  SFIXED32,
  SINT32,
  TYPE_BITS,
  UINT32,
  UINT64,
  wireTypeOf,
} from "../message/field-type.js";
import type { MessageType } from "../message/message-type.js";
import { type ReadState, viewOf } from "../message/read-state.js";
import { represent64 } from "../message/scalar.js";
import { fail, keepUnknown } from "../message/unknown.js";
import { doubleAt, floatAt, int32At } from "../wire/bits.js";
import { readVarint } from "../wire/cursor.js";
import { ProtobufError } from "../wire/error.js";
import { int64, int64At, list, sint64, uint64, uint64At } from "./read.js";

/*
 * Each reads one packed run into an array of exactly its size, and joins it to the `earlier` elements. Every kind
 * of element has a loop of its own, so that V8 sees one kind of array in each.
 */

const toInt64 = int64;

/** From this size on, an input is worth a `DataView`. */
const LARGE_INPUT = 256;

const countVarints = (state: ReadState, start: number, end: number): number => {
  const { bytes } = state;
  let continued = 0;
  let at = start;
  if (end - start >= 16 && bytes.length >= LARGE_INPUT) {
    const view = viewOf(state);
    // The product gathers the four top bits in its highest byte.
    for (; at + 4 <= end; at += 4)
      continued += Math.imul((view.getInt32(at, true) >>> 7) & 0x01010101, 0x01010101) >>> 24;
  }
  for (; at < end; at++) continued += bytes[at]! >> 7;
  if (start < end && bytes[end - 1]! > 127) fail();
  return end - start - continued;
};

/** V8 makes a longer array a hash table if it is sized at once, and ends the process for a much longer one. */
const MOST_PRESIZED = 0x2000000;
const MOST_ELEMENTS = 100_000_000;

const roomFor = (count: number): number => {
  if (count <= MOST_PRESIZED) return count;
  if (count > MOST_ELEMENTS) throw new ProtobufError("too_large", `no array holds ${count} elements`);
  return MOST_PRESIZED;
};

function join<T>(earlier: T[] | undefined, run: unknown[]): T[] {
  if (earlier === undefined) return run as T[];
  for (const element of run) earlier.push(element as T);
  return earlier;
}

/** `int32`, `uint32`, `sint32` and open enums. */
export function readPacked32<T>(
  state: ReadState,
  start: number,
  end: number,
  earlier: T[] | undefined,
  type: number,
): T[] {
  const { bytes } = state;
  const count = countVarints(state, start, end);
  const run: number[] = Array(roomFor(count));
  const zigzag = type === SINT32 ? 1 : 0;
  for (let i = 0, at = start; i < count; ) {
    // Elements of one or two bytes, in a loop with no call, out of which V8 can then move its checks.
    for (; i < count; i++) {
      let value = bytes[at++]!;
      if (value > 127) {
        const second = bytes[at++]!;
        if (second > 127) break;
        value = (value & 127) | (second << 7);
      }
      run[i] = (value >> zigzag) ^ -(value & zigzag);
    }
    if (i === count) break;
    state.position = at - 2;
    const long = readVarint(state, end);
    run[i++] = type === UINT32 ? long >>> 0 : (long >>> zigzag) ^ -(long & zigzag);
    at = state.position;
  }
  return join(earlier, run);
}

/** `int64`, `uint64`, `sint64` and `bool`. */
export function readPacked64<T>(
  state: ReadState,
  start: number,
  end: number,
  earlier: T[] | undefined,
  flags: number,
): T[] {
  const { bytes } = state;
  const type = flags & TYPE_BITS;
  const isPlain = type === INT64 || type === UINT64;
  const count = countVarints(state, start, end);
  const run: unknown[] = Array(roomFor(count));
  for (let i = 0, at = start; i < count; i++) {
    let low = bytes[at++]!;
    let high = 0;
    if (low > 127) {
      const second = bytes[at++]!;
      if (second < 128) low = (low & 127) | (second << 7);
      else {
        state.position = at - 2;
        low = readVarint(state, end);
        high = state.high;
        at = state.position;
      }
    }
    if (isPlain) run[i] = high < 0 && type === UINT64 ? uint64(low, high) : toInt64(low, high);
    else run[i] = type === BOOL ? (low | high) !== 0 : sint64(low, high);
  }
  return join(earlier, represented(run, flags));
}

function represented(run: unknown[], flags: number): unknown[] {
  return flags & (AS_STRING | AS_NUMBER) ? run.map((value) => represent64(value as bigint, flags)) : run;
}

/** The fixed-width types. */
export function readPackedFixed<T>(
  state: ReadState,
  start: number,
  end: number,
  earlier: T[] | undefined,
  flags: number,
): T[] {
  const { bytes } = state;
  const type = flags & TYPE_BITS;
  const count = (end - start) / (wireTypeOf(type) === 1 ? 8 : 4);
  if (!Number.isInteger(count) || end > bytes.length) fail();
  if (type === FLOAT || type === DOUBLE)
    return join(earlier, readFloats(state, start, count, type === DOUBLE));
  const run: unknown[] = Array(roomFor(count));
  if (type === FIXED32) for (let i = 0; i < count; i++) run[i] = int32At(bytes, start + i * 4) >>> 0;
  else if (type === SFIXED32) for (let i = 0; i < count; i++) run[i] = int32At(bytes, start + i * 4);
  else for (let i = 0; i < count; i++) run[i] = (type === FIXED64 ? uint64At : int64At)(bytes, start + i * 8);
  return join(earlier, represented(run, flags));
}

function readFloats(state: ReadState, start: number, count: number, isDouble: boolean): number[] {
  const { bytes } = state;
  // With `new`, V8 learns that this array holds floats, and makes it so from the start.
  const run: number[] = new Array(roomFor(count));
  if (bytes.length < LARGE_INPUT) {
    for (let i = 0; i < count; i++)
      run[i] = isDouble ? doubleAt(bytes, start + i * 8) : floatAt(bytes, start + i * 4);
    return run;
  }
  const view = viewOf(state);
  if (isDouble) for (let i = 0, at = start; i < count; i++, at += 8) run[i] = view.getFloat64(at, true);
  else for (let i = 0, at = start; i < count; i++, at += 4) run[i] = view.getFloat32(at, true);
  return run;
}

/** A closed enum: each number that it lacks becomes an unknown field of its own. */
export function readPackedEnum<T>(
  state: ReadState,
  start: number,
  end: number,
  earlier: T[] | undefined,
  type: MessageType,
  message: object,
  fieldNumber: number,
): T[] {
  const known = type.layout.byNumber.get(fieldNumber)!.closedValues!;
  const elements = earlier ?? list<T>();
  for (state.position = start; state.position < end; ) {
    const at = state.position;
    const value = readVarint(state, end);
    if (known.has(value)) elements.push(value as T);
    else {
      keepUnknown(state, message, -fieldNumber * 8, 0);
      keepUnknown(state, message, at, state.position);
    }
  }
  return elements;
}
