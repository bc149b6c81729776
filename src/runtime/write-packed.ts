import { DOUBLE, FLOAT, SFIXED32, SINT32, TYPE_BITS, UINT32, wireTypeOf } from "../message/field-type.js";
import { checkList } from "../message/input.js";
import type { MessageType } from "../message/message-type.js";
import { fail } from "../message/unknown.js";
import { FIELD_ROOM, overflow, putLength, putVarint, type WriteState } from "../message/write-state.js";
import { cellHalves, HIGH, LOW } from "../wire/bits.js";
import { checkBool } from "../wire/scalar-check.js";
import { exactDouble, putSplit, putVarint64, roundFloat, split64 } from "./write.js";

// Each checks a whole list and writes it as one run, or not at all if it is empty.

/** `int32`, `uint32`, `sint32` and open enums. */
export function putPacked32(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  type: number,
): number {
  const elements = checkList(value);
  const { bytes } = state;
  let at = end;
  for (let i = elements.length - 1; i >= 0; i--) {
    const element = elements[i];
    if (typeof element !== "number" || (type === UINT32 ? element >>> 0 : element | 0) !== element) fail();
    if (at < FIELD_ROOM) overflow(state, i);
    const bits = type === SINT32 ? (element << 1) ^ (element >> 31) : element | 0;
    at =
      bits >= 0
        ? putVarint(bytes, at, bits)
        : putVarint64(bytes, at, bits, type === SINT32 || type === UINT32 ? 0 : -1);
  }
  return at === end ? end : putLength(state, at, tag, end);
}

export function putPackedEnum(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  type: MessageType,
): number {
  const { closedValues, type: fieldType } = type.layout.byNumber.get(tag >>> 3)!;
  for (const element of checkList(value)) if (!closedValues!.has(element as number)) fail();
  return putPacked32(state, end, tag, value, fieldType);
}

export function putPackedBool(state: WriteState, end: number, tag: number, value: unknown): number {
  const elements = checkList(value);
  const { length } = elements;
  const start = end - length;
  if (start < 0) overflow(state, length);
  for (let i = 0; i < length; i++) state.bytes[start + i] = checkBool(elements[i]) ? 1 : 0;
  return length === 0 ? end : putLength(state, start, tag, end);
}

/** `int64`, `uint64` and `sint64`. */
export function putPacked64(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  flags: number,
): number {
  const elements = checkList(value);
  const { bytes } = state;
  let at = end;
  for (let i = elements.length - 1; i >= 0; i--) {
    split64(elements[i], flags);
    if (at < FIELD_ROOM) overflow(state, i);
    at = putSplit(bytes, at, flags);
  }
  return at === end ? end : putLength(state, at, tag, end);
}

/** The fixed-width types. */
export function putPackedFixed(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  flags: number,
): number {
  const elements = checkList(value);
  const { length } = elements;
  if (length === 0) return end;
  const { view } = state;
  const type = flags & TYPE_BITS;
  const isWide = wireTypeOf(type) === 1;
  const start = end - length * (isWide ? 8 : 4);
  if (start < 0) overflow(state, end - start);
  if (type === FLOAT)
    for (let i = 0; i < length; i++) view.setFloat32(start + i * 4, roundFloat(elements[i]), true);
  else if (type === DOUBLE) {
    for (let i = 0; i < length; i++) view.setFloat64(start + i * 8, exactDouble(elements[i]), true);
  } else if (isWide) {
    for (let i = 0; i < length; i++) {
      split64(elements[i], flags);
      view.setInt32(start + i * 8, cellHalves[LOW]!, true);
      view.setInt32(start + i * 8 + 4, cellHalves[HIGH]!, true);
    }
  } else {
    for (let i = 0; i < length; i++) {
      const element = elements[i];
      if (typeof element !== "number" || (type === SFIXED32 ? element | 0 : element >>> 0) !== element)
        fail();
      view.setInt32(start + i * 4, element, true);
    }
  }
  return putLength(state, start, tag, end);
}
