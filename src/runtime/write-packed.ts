import {
  DOUBLE,
  FLOAT,
  isSigned,
  SINT32,
  SINT64,
  UINT32,
  UINT64,
  wireTypeOf,
} from "../message/field-type.js";
import { checkList } from "../message/input.js";
import type { MessageType } from "../message/message-type.js";
import { notInEnum } from "../message/scalar.js";
import { scratchBytes, scratchView } from "../message/scratch.js";
import { putLength, putVarint, spill, type WriteState } from "../message/write-state.js";
import { cellHalves, HIGH, LOW } from "../wire/bits.js";
import { checkBool, checkInt32, invalidType, notInt32 } from "../wire/scalar-check.js";
import { fixNonFinite, putVarint64, putZigzag, split64 } from "./write.js";

// Each checks a whole list and writes it as one run, or not at all if it is empty.

// V8 folds a module's own constants into machine code, but loads an imported or exported one on each use.
const bytes = scratchBytes;
const view = scratchView;
const varint = putVarint;
const prefix = putLength;
const split = split64;
const halves = cellHalves;
const LOW_HALF = LOW;
const HIGH_HALF = HIGH;
const ROOM = 16;

/** Writes a value below 2^14 with no branch, since lengths of one and two bytes mix unpredictably in a run. */
const shortVarint = (end: number, value: number): number => {
  const isLong = (127 - value) >>> 31;
  view.setUint16(end - 2, (value & 127) | 128 | (((value << 8) >> (isLong * 7)) & 0x7f00), true);
  return end - 1 - isLong;
};

/** `int32`, `uint32`, `sint32` and open enums. */
export function putPacked32(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  type: number,
): number {
  if (!Array.isArray(value)) throw invalidType("an array", value);
  if (value.length === 0) return end;
  const mark = end - state.spilled;
  const zigzag = type === SINT32 ? 1 : 0;
  let at = end;
  for (let left = value.length; left > 0; ) {
    // The common elements, in a loop with no call, out of which V8 can then move its checks.
    for (; left > 0 && at >= ROOM; left--) {
      const element: unknown = value[left - 1];
      if (typeof element !== "number" || (element & 0x1fff) !== element) break;
      at = shortVarint(at, element << zigzag);
    }
    if (left > 0) at = putElement32(at < ROOM ? spill(state, at) : at, value[--left], type);
  }
  return prefix(state, mark, at, tag);
}

function putElement32(end: number, element: unknown, type: number): number {
  if (typeof element !== "number" || (type === UINT32 ? element >>> 0 : element | 0) !== element)
    throw notInt32(element, type !== UINT32);
  if (type === SINT32) return varint(end, ((element << 1) ^ (element >> 31)) >>> 0);
  return element < 0 ? putVarint64(end, element, -1) : varint(end, element);
}

export function putPackedEnum(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  type: MessageType,
): number {
  const { closedValues, type: fieldType } = type.layout.byNumber.get(tag >>> 3)!;
  for (const element of checkList(value)) if (!closedValues!.has(element as number)) notInEnum(element);
  return putPacked32(state, end, tag, value, fieldType);
}

export function putPackedBool(state: WriteState, end: number, tag: number, value: unknown): number {
  const elements = checkList(value);
  if (elements.length === 0) return end;
  const mark = end - state.spilled;
  let at = end;
  for (let i = elements.length - 1; i >= 0; i--) {
    if (at < ROOM) at = spill(state, at);
    bytes[--at] = checkBool(elements[i]) ? 1 : 0;
  }
  return prefix(state, mark, at, tag);
}

/** `int64`, `uint64` and `sint64`. */
export function putPacked64(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  type: number,
): number {
  if (!Array.isArray(value)) throw invalidType("an array", value);
  if (value.length === 0) return end;
  const mark = end - state.spilled;
  const signed = type !== UINT64;
  const isZigzag = type === SINT64;
  let at = end;
  for (let i = value.length - 1; i >= 0; i--) {
    split(value[i], signed);
    if (at < ROOM) at = spill(state, at);
    const low = halves[LOW_HALF]!;
    const high = halves[HIGH_HALF]!;
    if (isZigzag) at = putZigzag(at);
    else if ((high | (low >> 14)) === 0) at = shortVarint(at, low);
    else at = (high | (low >> 28)) === 0 ? varint(at, low) : putVarint64(at, low, high);
  }
  return prefix(state, mark, at, tag);
}

/** The fixed-width types. */
export function putPackedFixed(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  type: number,
): number {
  const elements = checkList(value);
  if (elements.length === 0) return end;
  const mark = end - state.spilled;
  const size = wireTypeOf(type) === 1 ? 8 : 4;
  const putBlock = type === FLOAT ? putFloats : type === DOUBLE ? putDoubles : putIntegers;
  let at = end;
  for (let left = elements.length; left > 0; ) {
    if (at < ROOM) at = spill(state, at);
    const count = Math.min(left, (at / size) | 0);
    at -= count * size;
    putBlock(at, elements, left - count, left, type);
    left -= count;
  }
  return prefix(state, mark, at, tag);
}

function putFloats(start: number, elements: readonly unknown[], from: number, to: number): void {
  for (let i = from; (i = putPlainFloats(start - from * 4, elements, i, to)) < to; i++) {
    putOddNumber(start + (i - from) * 4, elements[i], 4);
  }
}

function putDoubles(start: number, elements: readonly unknown[], from: number, to: number): void {
  for (let i = from; (i = putPlainDoubles(start - from * 8, elements, i, to)) < to; i++) {
    putOddNumber(start + (i - from) * 8, elements[i], 8);
  }
}

/** Like the next, stops at an element that needs a closer look. With no call in it, the loop is three times as fast. */
function putPlainFloats(origin: number, elements: readonly unknown[], from: number, to: number): number {
  for (let i = from; i < to; i++) {
    const element = elements[i];
    if (typeof element !== "number" || !(Math.abs(element) < 3e38)) return i;
    view.setFloat32(origin + i * 4, element, true);
  }
  return to;
}

function putPlainDoubles(origin: number, elements: readonly unknown[], from: number, to: number): number {
  for (let i = from; i < to; i++) {
    const element = elements[i];
    if (typeof element !== "number" || !(Math.abs(element) < Infinity)) return i;
    view.setFloat64(origin + i * 8, element, true);
  }
  return to;
}

function putOddNumber(at: number, element: unknown, size: number): void {
  if (typeof element !== "number") throw invalidType("a number", element);
  if (size === 4) view.setFloat32(at, element, true);
  else view.setFloat64(at, element, true);
  if (!Number.isFinite(Math.fround(element))) fixNonFinite(at, element, size);
}

function putIntegers(
  start: number,
  elements: readonly unknown[],
  from: number,
  to: number,
  type: number,
): void {
  const signed = isSigned(type);
  const isWide = wireTypeOf(type) === 1;
  for (let i = from, at = start; i < to; i++, at += isWide ? 8 : 4) {
    if (isWide) {
      split(elements[i], signed);
      view.setInt32(at, halves[LOW_HALF]!, true);
      view.setInt32(at + 4, halves[HIGH_HALF]!, true);
    } else view.setInt32(at, checkInt32(elements[i], signed), true);
  }
}
