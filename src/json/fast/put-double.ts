import { fail } from "../../message/unknown.js";
import { checkFloat } from "../../wire/scalar-check.js";
import { shortestFloat } from "../float.js";
import type { Output } from "./output.js";
import { putEightDigits, putWhole } from "./put-number.js";

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Multiplying by this splits a double into two halves whose products are exact (Dekker). */
const SPLITTER = 2 ** 27 + 1;
/** Far above the rounding error of the last digits. A choice that is closer than this is left to the engine. */
const MARGIN = 1e-6;
const MOST_PLACES = 220;

const cell = /*@__PURE__*/ new DataView(/*@__PURE__*/ new ArrayBuffer(8));
/** Each power of ten as a sum of two doubles, filled in as needed. */
const powers = /*@__PURE__*/ new Float64Array(4 * MOST_PLACES + 2);

export function putFloat(output: Output, at: number, value: unknown): number {
  const number = checkFloat(value);
  return putDouble(output, at, Number.isFinite(number) ? shortestFloat(number) : number);
}

/** The same text as `JSON.stringify` gives, but for the sign of zero. */
export function putDouble({ view }: Output, at: number, value: unknown): number {
  if (typeof value !== "number") return fail();
  const size = Math.abs(value);
  if (Number.isSafeInteger(value) && !Object.is(value, -0)) return putWhole(view, at, value);
  if (size > 1e-200 && size < 1e200) {
    view.setUint8(at, MINUS);
    const end = putShortest(view, value < 0 ? at + 1 : at, size);
    if (end > 0) return end;
  }
  const text = value === 0 ? "-0" : Number.isFinite(value) ? `${value}` : `"${value}"`;
  for (let i = 0; i < text.length; i++) view.setUint8(at + i, text.charCodeAt(i));
  return at + text.length;
}

/** Where ten to the power of `places` is in `powers`. */
const powerIndex = (places: number): number => {
  const index = 2 * (places + MOST_PLACES);
  if (powers[index] === 0) fillPower(index, places);
  return index;
};

const fillPower = (index: number, places: number): void => {
  const nearest = (powers[index] = Number(`1e${places}`));
  const exact = 10n ** BigInt(Math.abs(places));
  powers[index + 1] =
    places >= 0
      ? Number(exact - BigInt(nearest))
      : Number(2n ** 1000n / exact - BigInt(nearest * 2 ** 1000)) / 2 ** 1000;
};

/**
 * The shortest digits of a positive number, or 0 if they are in doubt. The number is scaled to 17 digits in twice a
 * double's precision; the nearest decimal of 15, 16 or 17 digits that lies within half a step of it reads back the same.
 */
const putShortest = (view: DataView, start: number, value: number): number => {
  cell.setFloat64(0, value, true);
  const head = cell.getInt32(4, true);
  // The fraction is the decimal logarithm of two.
  let places = 16 - ((((head >> 20) - 1023) * 78913) >> 18);
  if (value * powers[powerIndex(places)]! >= 1e17) places--;
  const index = powerIndex(places);
  const scale = powers[index]!;
  cell.setInt32(0, 0, true);
  cell.setInt32(4, head & 0x7ff00000, true);
  const powerOfTwo = cell.getFloat64(0, true);
  const reach = powerOfTwo * 2 ** -53 * scale;
  // Below a power of two the step is half as long.
  const sureReach = (value === powerOfTwo ? reach / 2 : reach) - MARGIN;

  const product = value * scale;
  const valueHigh = value * SPLITTER - (value * SPLITTER - value);
  const scaleHigh = scale * SPLITTER - (scale * SPLITTER - scale);
  const valueLow = value - valueHigh;
  const scaleLow = scale - scaleHigh;
  const error =
    valueHigh * scaleHigh - product + valueHigh * scaleLow + valueLow * scaleHigh + valueLow * scaleLow;
  const upper = Math.floor(product / 1e8);
  const lower = product - upper * 1e8 + error + value * powers[index + 1]!;

  for (let step = 100; step >= 1; step /= 10) {
    const nearest = Math.floor(lower / step + 0.5) * step;
    const distance = Math.abs(nearest - lower);
    if (distance < sureReach && distance < step / 2 - MARGIN) {
      const carry = nearest < 0 ? -1 : nearest >= 1e8 ? 1 : 0;
      if (upper + carry < 1e8 || upper + carry >= 1e9) return 0;
      return putDecimal(view, start, (upper + carry) | 0, (nearest - carry * 1e8) | 0, 17 - places);
    }
    if (distance < reach + MARGIN) break;
  }
  return 0;
};

/** Nine digits and eight more, with `whole` of them before the point, laid out as JavaScript does. */
const putDecimal = (view: DataView, start: number, upper: number, lower: number, whole: number): number => {
  const hasExponent = whole > 21 || whole < -5;
  const before = hasExponent ? 1 : whole;
  const first = before > 0 ? start + 1 : start + 2 - before;
  // "0.000000"
  view.setInt32(start, 0x30302e30, true);
  view.setInt32(start + 4, 0x30303030, true);
  const lead = (upper / 1e8) | 0;
  view.setUint8(first, ZERO + lead);
  let end = putEightDigits(view, first + 1, upper - lead * 1e8);
  if (lower !== 0) end = putEightDigits(view, end, lower);
  if (before > 0) {
    while (end <= start + before) view.setUint8(end++, ZERO);
    for (let at = start; at < start + before; at++) view.setUint8(at, view.getUint8(at + 1));
    view.setUint8(start + before, POINT);
  }
  while (view.getUint8(end - 1) === ZERO) end--;
  if (view.getUint8(end - 1) === POINT) end--;
  if (!hasExponent) return end;
  // "e+" or "e-"
  view.setUint16(end, whole > 0 ? 0x2b65 : 0x2d65, true);
  return putWhole(view, end + 2, Math.abs(whole - 1));
};
