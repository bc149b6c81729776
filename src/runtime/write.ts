import { AS_NUMBER, isSigned, SINT64, TYPE_BITS } from "../message/field-type.js";
import { checkObject } from "../message/input.js";
import { sortKeys } from "../message/map.js";
import { checkUnknown, fail } from "../message/unknown.js";
import {
  FIELD_ROOM,
  overflow,
  putLength,
  putRaw,
  putVarint,
  type WriteState,
} from "../message/write-state.js";
import { cellHalves, cellInt64, HIGH, LOW } from "../wire/bits.js";
import { checkBytes, checkInt64, safeNumber } from "../wire/scalar-check.js";

/*
 * What specialised `write` functions call. Each checks one lenient value and writes it with its tag, ending at
 * `end`. Those that take `keepZero` leave out a zero without it; for the others the caller compares.
 */

export function putInt32(state: WriteState, end: number, tag: number, value: unknown): number {
  if (typeof value !== "number" || (value | 0) !== value) fail();
  if (end < FIELD_ROOM) overflow(state, 0);
  const { bytes } = state;
  return putVarint(bytes, value < 0 ? putVarint64(bytes, end, value, -1) : putVarint(bytes, end, value), tag);
}

export function putUint32(state: WriteState, end: number, tag: number, value: unknown): number {
  if (typeof value !== "number" || value >>> 0 !== value) fail();
  if (end < FIELD_ROOM) overflow(state, 0);
  const { bytes } = state;
  return putVarint(bytes, putVarint(bytes, end, value), tag);
}

export function putSint32(state: WriteState, end: number, tag: number, value: unknown): number {
  if (typeof value !== "number" || (value | 0) !== value) fail();
  return putUint32(state, end, tag, ((value << 1) ^ (value >> 31)) >>> 0);
}

export function putBool(state: WriteState, end: number, tag: number, value: unknown): number {
  if (value !== true && value !== false) fail();
  if (end < FIELD_ROOM) overflow(state, 0);
  const { bytes } = state;
  bytes[end - 1] = value ? 1 : 0;
  return putVarint(bytes, end - 1, tag);
}

export function putFixed32(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  signed: boolean,
): number {
  if (typeof value !== "number" || (signed ? value | 0 : value >>> 0) !== value) fail();
  if (end < FIELD_ROOM) overflow(state, 0);
  state.view.setInt32(end - 4, value, true);
  return putVarint(state.bytes, end - 4, tag);
}

export function putFloat(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  keepZero: boolean,
): number {
  const rounded = roundFloat(value);
  if (!keepZero && Object.is(rounded, 0)) return end;
  if (end < FIELD_ROOM) overflow(state, 0);
  state.view.setFloat32(end - 4, rounded, true);
  return putVarint(state.bytes, end - 4, tag);
}

/** Fails if a finite number does not stay finite in 32 bits. */
export function roundFloat(value: unknown): number {
  if (typeof value !== "number") fail();
  const rounded = Math.fround(value);
  if (Math.abs(rounded) < Infinity) return rounded;
  return Number.isFinite(value) ? fail() : exactDouble(value);
}

/** An engine may keep a NaN's bits or not, so every NaN is written alike. */
export function exactDouble(value: unknown): number {
  if (typeof value !== "number") fail();
  return Number.isNaN(value) ? Number.NaN : value;
}

export function putDouble(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  keepZero: boolean,
): number {
  const exact = exactDouble(value);
  if (!keepZero && Object.is(exact, 0)) return end;
  if (end < FIELD_ROOM) overflow(state, 0);
  state.view.setFloat64(end - 8, exact, true);
  return putVarint(state.bytes, end - 8, tag);
}

/** Checks a 64-bit value for a field with these flags, and leaves its halves in `cellHalves`. */
export function split64(value: unknown, flags: number): void {
  const signed = isSigned(flags & TYPE_BITS);
  if (
    typeof value === "bigint" &&
    (signed ? BigInt.asIntN(64, value) === value : BigInt.asUintN(64, value) === value) &&
    !(flags & AS_NUMBER)
  ) {
    cellInt64[0] = value;
  } else splitLenient(value, flags, signed);
}

function splitLenient(value: unknown, flags: number, signed: boolean): void {
  if (Number.isSafeInteger(value) && (signed || (value as number) >= 0)) {
    cellHalves[LOW] = value as number;
    cellHalves[HIGH] = Math.floor((value as number) / 2 ** 32);
    return;
  }
  const integer = checkInt64(value, signed);
  if (flags & AS_NUMBER) safeNumber(integer);
  cellInt64[0] = integer;
}

/** `int64`, `uint64` and `sint64`. */
export function putInt64(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  flags: number,
  keepZero: boolean,
): number {
  split64(value, flags);
  if (!keepZero && (cellHalves[0]! | cellHalves[1]!) === 0) return end;
  if (end < FIELD_ROOM) overflow(state, 0);
  const { bytes } = state;
  return putVarint(bytes, putSplit(bytes, end, flags), tag);
}

/** Writes what `split64` left as a varint. */
export function putSplit(bytes: Uint8Array, end: number, flags: number): number {
  let low = cellHalves[LOW]!;
  let high = cellHalves[HIGH]!;
  if ((flags & TYPE_BITS) === SINT64) {
    const sign = high >> 31;
    high = ((high << 1) | (low >>> 31)) ^ sign;
    low = (low << 1) ^ sign;
  }
  return high === 0 && low >= 0 ? putVarint(bytes, end, low) : putVarint64(bytes, end, low, high);
}

/** Writes a value of at least 29 bits, in groups of 28. */
export function putVarint64(bytes: Uint8Array, end: number, low: number, high: number): number {
  const middle = ((low >>> 28) | (high << 4)) & 0xfffffff;
  const top = high >>> 24;
  const at =
    top === 0 ? putVarint(bytes, end, middle) : putContinued(bytes, putVarint(bytes, end, top), middle);
  return putContinued(bytes, at, low);
}

function putContinued(bytes: Uint8Array, end: number, bits: number): number {
  bytes[end - 4] = bits | 128;
  bytes[end - 3] = (bits >> 7) | 128;
  bytes[end - 2] = (bits >> 14) | 128;
  bytes[end - 1] = (bits >> 21) | 128;
  return end - 4;
}

export function putFixed64(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  flags: number,
  keepZero: boolean,
): number {
  split64(value, flags);
  if (!keepZero && (cellHalves[0]! | cellHalves[1]!) === 0) return end;
  if (end < FIELD_ROOM) overflow(state, 0);
  state.view.setInt32(end - 8, cellHalves[LOW]!, true);
  state.view.setInt32(end - 4, cellHalves[HIGH]!, true);
  return putVarint(state.bytes, end - 8, tag);
}

export function putBytes(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  keepZero: boolean,
): number {
  const bytes = checkBytes(value);
  return keepZero || bytes.length > 0 ? putLength(state, putRaw(state, end, bytes), tag, end) : end;
}

export function putUnknown(state: WriteState, end: number, depth: number, value: unknown): number {
  const unknown = checkUnknown(value, depth);
  return state.options.discardUnknown ? end : putRaw(state, end, unknown);
}

/** Checks a map, and gives its keys in the order to write them. */
export function mapKeys(state: WriteState, map: unknown, keyType: number): string[] {
  const keys = Object.keys(
    Object.getPrototypeOf(map) === Object.prototype ? (map as object) : checkObject(map),
  );
  return state.options.deterministic ? sortKeys(keys, keyType) : keys;
}
