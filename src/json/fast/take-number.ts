import { represent64 } from "../../message/scalar.js";
import { fail } from "../../message/unknown.js";
import { int64, uint64 } from "../../runtime/read.js";
import { checkFloat } from "../../wire/scalar-check.js";
import { POWERS_OF_TEN } from "../float.js";
import { firstItem, type Input, nextItem } from "./input.js";

/*
 * Each function reads the value at `start`, and leaves its end in `input.position`. Integers are taken in plain
 * digits only: before a point or an exponent the caller finds no comma, and gives up.
 */

const QUOTE = 34;
const MINUS = 45;
const ZERO = 48;
const powers = POWERS_OF_TEN;
const listOf = Array as (length: number) => number[];

export function takeInt32(input: Input, start: number, signed: boolean): number {
  const { bytes } = input;
  const isQuoted = bytes[start] === QUOTE;
  let at = isQuoted ? start + 1 : start;
  const isNegative = bytes[at] === MINUS;
  if (isNegative) at++;
  let value = bytes[at++]! - ZERO;
  if (value >>> 0 > 9) fail();
  if (value !== 0)
    for (let digit: number; (digit = bytes[at]! - ZERO) >>> 0 <= 9; at++) value = value * 10 + digit;
  if (isQuoted && bytes[at++] !== QUOTE) fail();
  input.position = at;
  if (isNegative) value = 0 - value;
  const wrapped = signed ? value | 0 : value >>> 0;
  return wrapped === value ? wrapped : fail();
}

/** Lists up to this long are gathered first, and so get an array of just their size. */
const gathered = /*@__PURE__*/ new Int32Array(4096);

export function takeInt32s(input: Input, start: number, signed: boolean): number[] {
  const { bytes } = input;
  let count = 0;
  let at = firstItem(bytes, start, 91);
  while (at >= 0 && count < gathered.length) {
    let end = at + 1;
    let value = bytes[at]! - ZERO;
    if (value >>> 0 <= 9 && value !== 0)
      for (let digit: number; (digit = bytes[end]! - ZERO) >>> 0 <= 9; end++)
        value = (Math.imul(value, 10) + digit) | 0;
    if ((bytes[at]! - ZERO) >>> 0 > 9 || end - at > 9) {
      value = takeInt32(input, at, signed) | 0;
      end = input.position;
    }
    gathered[count++] = value;
    at = bytes[end] === 44 && bytes[end + 1]! > 32 ? end + 1 : nextItem(bytes, end, 93);
  }
  const list = listOf(count);
  for (let i = 0; i < count; i++) list[i] = signed || gathered[i]! >= 0 ? gathered[i]! : gathered[i]! >>> 0;
  for (; at >= 0; at = nextItem(bytes, input.position, 93)) list.push(takeInt32(input, at, signed));
  input.position = ~at;
  return list;
}

export function takeInt64(input: Input, start: number, signed: boolean, flags: number): unknown {
  const { bytes } = input;
  const isQuoted = bytes[start] === QUOTE;
  let at = isQuoted ? start + 1 : start;
  const isNegative = bytes[at] === MINUS;
  if (isNegative) at++;
  const first = at;
  // The double is near enough to tell the upper half, once the exact lower half is taken from it.
  let rounded = 0;
  let low = 0;
  for (let digit: number; (digit = bytes[at]! - ZERO) >>> 0 <= 9; at++) {
    rounded = rounded * 10 + digit;
    low = (Math.imul(low, 10) + digit) | 0;
  }
  if (at === first || (bytes[first] === ZERO && at > first + 1)) fail();
  if (isQuoted && bytes[at++] !== QUOTE) fail();
  input.position = at;
  const high = Math.floor((rounded - (low >>> 0)) / 2 ** 32 + 0.5);
  if (isNegative) {
    if (!signed || high > (low === 0 ? 2 ** 31 : 2 ** 31 - 1)) fail();
    return represent64(int64(-low | 0, low === 0 ? -high | 0 : ~high), flags);
  }
  if (high >= (signed ? 2 ** 31 : 2 ** 32)) fail();
  return represent64(uint64(low, high | 0), flags);
}

export function takeFloat(input: Input, start: number): number {
  return Math.fround(checkFloat(takeDouble(input, start)));
}

const NOT_FINITE = ['"NaN"', '"Infinity"', '"-Infinity"'];

export function takeDouble(input: Input, start: number): number {
  if (input.bytes[start] !== QUOTE) return takeNumber(input, start);
  const word = NOT_FINITE.find((quoted) => input.text.startsWith(quoted, start));
  if (word !== undefined) {
    input.position = start + word.length;
    return Number(word.slice(1, -1));
  }
  const value = takeNumber(input, start + 1);
  return input.bytes[input.position++] === QUOTE ? value : fail();
}

const takeNumber = (input: Input, start: number): number => {
  const { bytes } = input;
  const first = bytes[start] === MINUS ? start + 1 : start;
  let at = first;
  let digits = 0;
  let places = 0;
  let digit: number;
  for (; (digit = bytes[at]! - ZERO) >>> 0 <= 9; at++) digits = digits * 10 + digit;
  if (at === first || (bytes[first] === ZERO && at > first + 1)) fail();
  if (bytes[at] === 46) {
    for (at++; (digit = bytes[at]! - ZERO) >>> 0 <= 9; at++, places++) digits = digits * 10 + digit;
    if (places === 0) fail();
  }
  if ((bytes[at]! | 32) === 101) {
    at += bytes[at + 1] === MINUS || bytes[at + 1] === 43 ? 2 : 1;
    while ((bytes[at]! - ZERO) >>> 0 <= 9) at++;
  } else if (digits < 9e15 && places < powers.length) {
    // Both are exact, so their quotient is rounded correctly.
    input.position = at;
    return (first === start ? digits : -digits) / powers[places]!;
  }
  input.position = at;
  const value = Number(input.text.slice(start, at));
  return Number.isFinite(value) ? value : fail();
};
