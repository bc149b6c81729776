import { fail } from "../../message/unknown.js";
import { ALPHABET } from "../../wire/base64.js";
import { checkBytes } from "../../wire/scalar-check.js";
import { isWellFormed } from "../unicode.js";
import type { Output } from "./output.js";
import { isWide } from "./platform.js";
import { hasSpecial } from "./words.js";

// Each function makes its own room, writes at `at`, and returns the end.

const QUOTE = 34;
const BACKSLASH = 92;
/** From this length on, a native copy and a scan by words beat a loop over characters. */
const LONG_STRING = 48;
const STAGE_SIZE = 8 << 10;
const LONGEST_ESCAPE = 6;
const NEEDS_ESCAPE = /[^ !#-[\]-\uffff]/;

const stage = /*@__PURE__*/ new Uint8Array(STAGE_SIZE);
const stageView = /*@__PURE__*/ new DataView(stage.buffer);
const ESCAPES = /*@__PURE__*/ Array.from({ length: BACKSLASH + 1 }, (_, unit) =>
  JSON.stringify(String.fromCharCode(unit)).slice(1, -1),
);

export function putString(output: Output, start: number, text: unknown): number {
  if (typeof text !== "string") return fail();
  const { length } = text;
  if (length >= LONG_STRING)
    return isWide(text) ? putWide(output, start, text) : putLong(output, start, text);
  if (start + LONG_STRING * LONGEST_ESCAPE > output.limit) output.grow(start + LONG_STRING * LONGEST_ESCAPE);
  const { bytes } = output;
  let at = start;
  bytes[at++] = QUOTE;
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 255) return putWide(output, start, text);
    if (unit > QUOTE ? unit !== BACKSLASH : unit >> 1 === 16) bytes[at++] = unit;
    else at = putEscape(bytes, at, unit);
  }
  bytes[at] = QUOTE;
  return at + 1;
}

const putEscape = (bytes: Uint8Array, at: number, unit: number): number => {
  const sequence = ESCAPES[unit]!;
  for (let i = 0; i < sequence.length; i++) bytes[at + i] = sequence.charCodeAt(i);
  return at + sequence.length;
};

const putLong = (output: Output, start: number, text: string): number => {
  let at = start;
  output.bytes[at++] = QUOTE;
  for (let done = 0; done < text.length; done += STAGE_SIZE) {
    const part = text.length > STAGE_SIZE ? text.slice(done, done + STAGE_SIZE) : text;
    const { length } = part;
    if (at + length * LONGEST_ESCAPE > output.limit) output.grow(at + length * LONGEST_ESCAPE);
    const { bytes, view } = output;
    output.copier.writeLatin1(part, stage);
    for (let i = 0; i < length; ) {
      for (
        let word: number;
        i + 4 <= length && !hasSpecial((word = stageView.getInt32(i, true)));
        i += 4, at += 4
      )
        view.setInt32(at, word, true);
      for (const end = Math.min(i + 4, length); i < end; i++) {
        const unit = stage[i]!;
        if (unit > QUOTE ? unit !== BACKSLASH : unit >> 1 === 16) bytes[at++] = unit;
        else at = putEscape(bytes, at, unit);
      }
    }
  }
  output.bytes[at] = QUOTE;
  return at + 1;
};

const putWide = (output: Output, at: number, text: string): number => {
  if (!isWellFormed(text)) fail();
  output.insert(at + 1, NEEDS_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text);
  output.bytes[at] = output.bytes[at + 1] = QUOTE;
  return at + 2;
};

/** Text that is JSON already. Its first and last characters can be overwritten afterwards. */
export function putJson(output: Output, start: number, json: string): number {
  if (start + json.length > output.limit) output.grow(start + json.length);
  const { bytes } = output;
  let at = start;
  for (let i = 0; i < json.length; i++) {
    if (json.charCodeAt(i) > 255) {
      output.insert(at, json.slice(i, -1));
      i = json.length - 1;
    }
    bytes[at++] = json.charCodeAt(i);
  }
  return at;
}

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
