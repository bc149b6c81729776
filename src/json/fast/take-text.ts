import { fail } from "../../message/unknown.js";
import { decodeBase64, makeDigitValues } from "../../wire/base64.js";
import { checkUnicode, SHORTEST_SHARED_SLICE } from "../unicode.js";
import type { Input } from "./input.js";
import { hasSpecial } from "./words.js";

// Each function reads the value at `start`, and leaves its end in `input.position`.

const QUOTE = 34;
const BACKSLASH = 92;
const WINDOW_SIZE = 1024;
const LONGEST_CUT = 160;

/** The first quote, backslash or control character from `start` on. */
const findSpecial = ({ bytes, view }: Input, start: number): number => {
  let at = start;
  while (!hasSpecial(view.getInt32(at, true))) at += 4;
  for (let unit = bytes[at]!; unit > QUOTE ? unit !== BACKSLASH : unit >> 1 === 16; ) unit = bytes[++at]!;
  return at;
};

export function takeString(input: Input, start: number): string {
  const { bytes, text } = input;
  if (bytes[start] !== QUOTE) fail();
  const first = start + 1;
  const end = findSpecial(input, first);
  if (bytes[end] !== QUOTE) return takeEscaped(input, start, end);
  input.position = end + 1;
  return end - first < SHORTEST_SHARED_SLICE || text.length <= WINDOW_SIZE
    ? text.slice(first, end)
    : copyOf(input, first, end);
}

/** A string that does not keep the whole text alive. */
const copyOf = (input: Input, start: number, end: number): string => {
  if (end - start > LONGEST_CUT) return input.copy(start, end);
  if (start < input.windowStart || end - input.windowStart >= input.window.length) {
    input.window = input.copy(start, Math.min(start + WINDOW_SIZE, input.text.length));
    input.windowStart = start;
  }
  return input.window.slice(start - input.windowStart, end - input.windowStart);
};

const takeEscaped = (input: Input, start: number, firstEscape: number): string => {
  const { bytes } = input;
  let end = firstEscape;
  // The text as a whole is well-formed, so only `\ud...` can make half of a pair.
  let mayHoldHalf = false;
  for (; bytes[end] === BACKSLASH; end = findSpecial(input, end + 2))
    if (bytes[end + 1] === 117 && (bytes[end + 2]! | 32) === 100) mayHoldHalf = true;
  if (bytes[end] !== QUOTE) fail();
  input.position = end + 1;
  const value = JSON.parse(input.text.slice(start, end + 1));
  return mayHoldHalf ? checkUnicode(value) : value;
};

const DIGIT_VALUES = /*@__PURE__*/ makeDigitValues();

export function takeBytes(input: Input, start: number): Uint8Array {
  const { bytes } = input;
  if (bytes[start] !== QUOTE) fail();
  let at = start + 1;
  let end = findSpecial(input, at);
  if (bytes[end] !== QUOTE) return decodeBase64(takeEscaped(input, start, end)) ?? fail();
  input.position = end + 1;
  if ((end - at) % 4 === 0 && bytes[end - 1] === 61) end -= bytes[end - 2] === 61 ? 2 : 1;
  const value = new Uint8Array(Math.floor(((end - at) * 3) / 4));
  // A character outside the alphabet has the value -1, which sets the sign.
  let all = 0;
  let filled = 0;
  for (; at + 4 <= end; at += 4) {
    const bits =
      (DIGIT_VALUES[bytes[at]!]! << 18) |
      (DIGIT_VALUES[bytes[at + 1]!]! << 12) |
      (DIGIT_VALUES[bytes[at + 2]!]! << 6) |
      DIGIT_VALUES[bytes[at + 3]!]!;
    all |= bits;
    value[filled++] = bits >> 16;
    value[filled++] = bits >> 8;
    value[filled++] = bits;
  }
  if (at < end) {
    const hasThree = at + 3 === end;
    const bits =
      (DIGIT_VALUES[bytes[at]!]! << 12) |
      (DIGIT_VALUES[bytes[at + 1]!]! << 6) |
      (hasThree ? DIGIT_VALUES[bytes[at + 2]!]! : 0);
    if (at + 1 === end) fail();
    all |= bits;
    value[filled] = bits >> 10;
    if (hasThree) value[filled + 1] = bits >> 2;
  }
  return all < 0 ? fail() : value;
}
