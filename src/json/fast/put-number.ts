import { AS_NUMBER } from "../../message/field-type.js";
import { fail } from "../../message/unknown.js";
import { checkInt64, safeNumber } from "../../wire/scalar-check.js";
import type { Output } from "./output.js";

// Each function writes at `at`, within the slack that its caller has checked, and returns the end.

const QUOTE = 34;
const MINUS = 45;

/** The four digits of each number below 10,000, as a word. */
const DIGITS = /*@__PURE__*/ (() => {
  const words = new Int32Array(10_000);
  for (let n = 0; n < 10_000; n++)
    words[n] = 0x30303030 | (n / 1000) | (((n / 100) % 10) << 8) | (((n / 10) % 10) << 16) | ((n % 10) << 24);
  return words;
})();
const cell = /*@__PURE__*/ new DataView(/*@__PURE__*/ new ArrayBuffer(8));

const putSmall = (view: DataView, at: number, value: number): number => {
  // No branch: the length of one number says little about the next.
  const zeros = ((value - 10) >>> 31) + ((value - 100) >>> 31) + ((value - 1000) >>> 31);
  view.setInt32(at, DIGITS[value]! >> (zeros << 3), true);
  return at + 4 - zeros;
};

const putEight = (view: DataView, at: number, value: number): number => {
  const upper = (value / 1e4) | 0;
  view.setInt32(at, DIGITS[upper]!, true);
  view.setInt32(at + 4, DIGITS[value - upper * 1e4]!, true);
  return at + 8;
};

const putNatural = (view: DataView, at: number, value: number): number => {
  if (value < 1e4) return putSmall(view, at, value | 0);
  if (value >= 1e8) {
    const upper = Math.floor(value / 1e8);
    return putEight(view, putNatural(view, at, upper), (value - upper * 1e8) | 0);
  }
  const upper = ((value | 0) / 1e4) | 0;
  const end = putSmall(view, at, upper);
  view.setInt32(end, DIGITS[(value | 0) - upper * 1e4]!, true);
  return end + 4;
};

const putInteger = (view: DataView, at: number, value: number): number => {
  if (value >= 0) return putNatural(view, at, value);
  view.setUint8(at, MINUS);
  return putNatural(view, at + 1, -value);
};

// Exported under other names: V8 folds a module's own constants into machine code, but not its exports.
export const putEightDigits: typeof putEight = putEight;
export const putWhole: typeof putInteger = putInteger;

/** A number below 10,000 with leading zeros, in up to four digits. */
export function putPadded(view: DataView, at: number, value: number, digits: number): number {
  view.setInt32(at, DIGITS[value]! >> ((4 - digits) << 3), true);
  return at + digits;
}

export function putInt32({ view }: Output, at: number, value: unknown): number {
  return typeof value === "number" && (value | 0) === value ? putInteger(view, at, value) : fail();
}

export function putUint32({ view }: Output, at: number, value: unknown): number {
  return typeof value === "number" && value >>> 0 === value ? putNatural(view, at, value) : fail();
}

/** The elements of a list of 32-bit integers, each after a comma. */
export function putInt32s(output: Output, start: number, list: readonly unknown[], signed: boolean): number {
  const { length } = list;
  let at = start;
  for (let i = 0; i < length; i++) {
    const value = list[i];
    if (at > output.limit) output.grow(at);
    const { view } = output;
    view.setUint8(at++, 44);
    if (typeof value === "number" && (value & 8191) === value) at = putSmall(view, at, value & 8191);
    else at = signed ? putInt32(output, at, value) : putUint32(output, at, value);
  }
  return at;
}

export function putInt64(
  { view }: Output,
  start: number,
  input: unknown,
  signed: boolean,
  flags: number,
): number {
  const value = typeof input === "bigint" ? input : checkInt64(input, signed);
  if ((signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)) !== value) fail();
  if (flags & AS_NUMBER) safeNumber(value);
  cell.setBigInt64(0, value, true);
  let low = cell.getInt32(0, true);
  let high = cell.getInt32(4, true);
  let at = start;
  view.setUint8(at++, QUOTE);
  if (signed && high < 0) {
    view.setUint8(at++, MINUS);
    low = -low | 0;
    high = low === 0 ? -high | 0 : ~high;
  }
  const rounded = (high >>> 0) * 2 ** 32 + (low >>> 0);
  if (rounded < 1e15) at = putNatural(view, at, rounded);
  else {
    // The quotient is off by one at most, which the exact lower half shows.
    const upper = Math.floor(rounded / 1e8);
    const rest = (low - Math.imul(upper, 1e8)) | 0;
    const carry = rest < 0 ? -1 : rest >= 1e8 ? 1 : 0;
    at = putEight(view, putNatural(view, at, upper + carry), (rest - carry * 1e8) | 0);
  }
  view.setUint8(at, QUOTE);
  return at + 1;
}
