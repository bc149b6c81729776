import { checkObject } from "../message/input.js";
import { sortKeys } from "../message/map.js";
import { scratchBytes, scratchView } from "../message/scratch.js";
import { checkUnknown } from "../message/unknown.js";
import { putLength, putRaw, putVarint, spill, type WriteState } from "../message/write-state.js";
import { cellHalves, cellInt64, HIGH, LOW } from "../wire/bits.js";
import {
  checkBytes,
  checkInt64,
  invalidType,
  notInt32,
  outOfRange,
  safeNumber,
} from "../wire/scalar-check.js";

/*
 * What specialised `write` functions call. Each checks one lenient value and writes it with its tag, ending at
 * `end`. Those that take `keepZero` leave out a zero without it; for the others the caller compares.
 */

// V8 folds a module's own constants into machine code, but loads an imported or exported one on each use.
const bytes = scratchBytes;
const view = scratchView;
const varint = putVarint;
const halves = cellHalves;
const cell = cellInt64;
const LOW_HALF = LOW;
const HIGH_HALF = HIGH;
/** Enough for a tag and the longest scalar. */
const ROOM = 16;

export function putInt32(state: WriteState, end: number, tag: number, value: unknown): number {
  if (typeof value !== "number" || (value | 0) !== value) throw notInt32(value, true);
  if (end < ROOM) end = spill(state, end);
  return varint(value < 0 ? putVarint64(end, value, -1) : varint(end, value | 0), tag);
}

export function putUint32(state: WriteState, end: number, tag: number, value: unknown): number {
  if (typeof value !== "number" || value >>> 0 !== value) throw notInt32(value, false);
  return varint(varint(end < ROOM ? spill(state, end) : end, value >>> 0), tag);
}

export function putSint32(state: WriteState, end: number, tag: number, value: unknown): number {
  if (typeof value !== "number" || (value | 0) !== value) throw notInt32(value, true);
  return putUint32(state, end, tag, ((value << 1) ^ (value >> 31)) >>> 0);
}

export function putBool(state: WriteState, end: number, tag: number, value: unknown): number {
  if (value !== true && value !== false) throw invalidType("a boolean", value);
  if (end < ROOM) end = spill(state, end);
  bytes[end - 1] = value ? 1 : 0;
  return varint(end - 1, tag);
}

export function putFixed32(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  signed: boolean,
): number {
  if (typeof value !== "number" || (signed ? value | 0 : value >>> 0) !== value)
    throw notInt32(value, signed);
  if (end < ROOM) end = spill(state, end);
  view.setInt32(end - 4, value, true);
  return varint(end - 4, tag);
}

export function putFloat(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  keepZero: boolean,
): number {
  if (typeof value !== "number") throw invalidType("a number", value);
  const rounded = Math.fround(value);
  if (!keepZero && Object.is(rounded, 0)) return end;
  if (end < ROOM) end = spill(state, end);
  view.setFloat32(end - 4, rounded, true);
  if (rounded - rounded !== 0) fixNonFinite(end - 4, value, 4);
  return varint(end - 4, tag);
}

export function putDouble(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  keepZero: boolean,
): number {
  if (typeof value !== "number") throw invalidType("a number", value);
  if (!keepZero && Object.is(value, 0)) return end;
  if (end < ROOM) end = spill(state, end);
  view.setFloat64(end - 8, value, true);
  if (value - value !== 0) fixNonFinite(end - 8, value, 8);
  return varint(end - 8, tag);
}

/** Refuses a number that was finite before rounding. An engine may keep a NaN's bits or not, so all are made alike. */
export function fixNonFinite(at: number, value: number, size: number): void {
  if (Number.isFinite(value)) throw outOfRange("float", value);
  if (!Number.isNaN(value)) return;
  view.setInt32(at, 0);
  view.setInt32(at + size - 4, size === 4 ? 0x7fc00000 : 0x7ff80000, true);
}

/** Checks a 64-bit value, and leaves its halves in `cellHalves`. */
const split = (value: unknown, signed: boolean): void => {
  if (
    typeof value === "bigint" &&
    (signed ? BigInt.asIntN(64, value) === value : BigInt.asUintN(64, value) === value)
  ) {
    cell[0] = value;
  } else splitLenient(value, signed);
};

export const split64: typeof split = split;

function splitLenient(value: unknown, signed: boolean): void {
  if (Number.isSafeInteger(value) && (signed || (value as number) >= 0)) {
    halves[LOW_HALF] = value as number;
    halves[HIGH_HALF] = Math.floor((value as number) / 2 ** 32);
  } else cell[0] = checkInt64(value, signed);
}

/** For a 64-bit field that is held as a number, and so takes nothing that it could not hold. */
export function checkSafe(value: unknown): unknown {
  return typeof value === "number" ? value : safeNumber(checkInt64(value, true));
}

/** `int64` and `uint64`. */
export function putInt64(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  signed: boolean,
  keepZero: boolean,
): number {
  split(value, signed);
  const low = halves[LOW_HALF]!;
  const high = halves[HIGH_HALF]!;
  if (!keepZero && (low | high) === 0) return end;
  if (end < ROOM) end = spill(state, end);
  return varint((high | (low >> 28)) === 0 ? varint(end, low) : putVarint64(end, low, high), tag);
}

export function putSint64(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  keepZero: boolean,
): number {
  split(value, true);
  if (!keepZero && (halves[0]! | halves[1]!) === 0) return end;
  return varint(putZigzag(end < ROOM ? spill(state, end) : end), tag);
}

/** Writes what `split64` left as a `sint64`. */
export function putZigzag(end: number): number {
  const sign = halves[HIGH_HALF]! >> 31;
  const low = (halves[LOW_HALF]! << 1) ^ sign;
  const high = ((halves[HIGH_HALF]! << 1) | (halves[LOW_HALF]! >>> 31)) ^ sign;
  return (high | (low >> 28)) === 0 ? varint(end, low) : putVarint64(end, low, high);
}

/** Writes a value of at least 29 bits, in groups of 28. */
export function putVarint64(end: number, low: number, high: number): number {
  const middle = ((low >>> 28) | (high << 4)) & 0xfffffff;
  const top = high >>> 24;
  return putContinued(top === 0 ? varint(end, middle) : putContinued(varint(end, top), middle), low);
}

/** The lower 28 bits as four bytes that each say more follow. */
const putContinued = (end: number, bits: number): number => {
  const spread =
    (bits & 0x7f) | ((bits << 1) & 0x7f00) | ((bits << 2) & 0x7f0000) | ((bits << 3) & 0x7f000000);
  view.setInt32(end - 4, spread | 0x80808080, true);
  return end - 4;
};

export function putFixed64(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  signed: boolean,
  keepZero: boolean,
): number {
  split(value, signed);
  if (!keepZero && (halves[0]! | halves[1]!) === 0) return end;
  if (end < ROOM) end = spill(state, end);
  view.setInt32(end - 8, halves[LOW_HALF]!, true);
  view.setInt32(end - 4, halves[HIGH_HALF]!, true);
  return varint(end - 8, tag);
}

export function putBytes(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  keepZero: boolean,
): number {
  const content = value instanceof Uint8Array ? value : checkBytes(value);
  if (!keepZero && content.length === 0) return end;
  return putLength(state, end - state.spilled, putRaw(state, end, content), tag);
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
