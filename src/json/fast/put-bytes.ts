import { ALPHABET } from "../../wire/base64.js";
import { checkBytes } from "../../wire/scalar-check.js";
import type { Output } from "./output.js";

const QUOTE = 34;

/** The two characters for each twelve bits. */
const BASE64_PAIRS = /*@__PURE__*/ (() => {
  const pairs = new Uint16Array(4096);
  for (let bits = 0; bits < 4096; bits++)
    pairs[bits] = ALPHABET.charCodeAt(bits >> 6) | (ALPHABET.charCodeAt(bits & 63) << 8);
  return pairs;
})();

export function putBytes(output: Output, start: number, value: unknown): number {
  const source = checkBytes(value);
  const { length } = source;
  if (start + length * 1.5 > output.limit) output.grow(start + Math.ceil(length * 1.5));
  const { view } = output;
  let at = start;
  view.setUint8(at++, QUOTE);
  let i = 0;
  for (; i + 3 <= length; i += 3, at += 4) {
    const bits = (source[i]! << 16) | (source[i + 1]! << 8) | source[i + 2]!;
    view.setInt32(at, BASE64_PAIRS[bits >> 12]! | (BASE64_PAIRS[bits & 4095]! << 16), true);
  }
  if (i < length) {
    const hasTwo = i + 1 < length;
    const bits = (source[i]! << 16) | (hasTwo ? source[i + 1]! << 8 : 0);
    const third = hasTwo ? BASE64_PAIRS[bits & 4095]! & 255 : 61;
    view.setInt32(at, BASE64_PAIRS[bits >> 12]! | (third << 16) | (61 << 24), true);
    at += 4;
  }
  view.setUint8(at, QUOTE);
  return at + 1;
}
