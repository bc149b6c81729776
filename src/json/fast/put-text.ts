import { fail } from "../../message/unknown.js";
import type { Output } from "./output.js";
import { isWide, Units } from "./platform.js";
import { hasSpecial } from "./words.js";

// Each function makes its own room, writes at `at`, and returns the end.

const QUOTE = 34;
const BACKSLASH = 92;
/** From this length on, a native copy and a scan by words beat a loop over characters. */
const LONG_STRING = 48;
const STAGE_SIZE = 8 << 10;
const LONGEST_ESCAPE = 6;
/** What needs an escape, or a check for its other half. */
const UNUSUAL = /[^ !#-[\]-\ud7ff\ue000-\uffff]/;

const stage = /*@__PURE__*/ new Uint8Array(STAGE_SIZE);
const stageView = /*@__PURE__*/ new DataView(stage.buffer);
/** How each character up to the backslash is written, in eight bytes that end with zeros. */
const ESCAPES = /*@__PURE__*/ Uint8Array.from({ length: (BACKSLASH + 1) * 8 }, (_, index) =>
  JSON.stringify(String.fromCharCode(index >> 3))
    .slice(1, -1)
    .charCodeAt(index & 7),
);

export function putString(output: Output, start: number, text: unknown): number {
  if (typeof text !== "string") return fail();
  const { length } = text;
  if (length >= LONG_STRING)
    return isWide(text) ? putWide(output, start, escapeLongWide(output, text)) : putLong(output, start, text);
  if (start + LONG_STRING * LONGEST_ESCAPE > output.limit) output.grow(start + LONG_STRING * LONGEST_ESCAPE);
  const { bytes } = output;
  let at = start;
  bytes[at++] = QUOTE;
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 255) return putWide(output, start, escapeShortWide(text));
    if (unit > QUOTE ? unit !== BACKSLASH : unit >> 1 === 16) bytes[at++] = unit;
    else at = putEscape(bytes, at, unit);
  }
  bytes[at] = QUOTE;
  return at + 1;
}

const putEscape = (bytes: Uint8Array, start: number, unit: number): number => {
  let at = start;
  for (let i = unit * 8; ESCAPES[i] !== 0; i++) bytes[at++] = ESCAPES[i]!;
  return at;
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

const putWide = (output: Output, at: number, escaped: string): number => {
  output.insert(at + 1, escaped);
  output.bytes[at] = output.bytes[at + 1] = QUOTE;
  return at + 2;
};

const escapeShortWide = (text: string): string => {
  let needsEscape = false;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit <= BACKSLASH) needsEscape ||= unit < 32 || unit === QUOTE || unit === BACKSLASH;
    else if (unit >> 11 === 0x1b && (unit >= 0xdc00 || text.charCodeAt(++i) >> 10 !== 0x37)) fail();
  }
  return needsEscape ? JSON.stringify(text).slice(1, -1) : text;
};

let wideStages: [from: Units, to: Units] | undefined;

const escapeLongWide = ({ copier }: Output, text: string): string => {
  if (!UNUSUAL.test(text)) return text;
  const [from, to] = (wideStages ??= [
    new Units(STAGE_SIZE + 1),
    new Units((STAGE_SIZE + 1) * LONGEST_ESCAPE),
  ]);
  const source = from.units;
  const target = to.units;
  let escaped = "";
  for (let done = 0, length: number; done < text.length; done += length) {
    // A part never ends inside a pair.
    const part = text.slice(
      done,
      done + STAGE_SIZE + (text.codePointAt(done + STAGE_SIZE - 1)! > 0xffff ? 1 : 0),
    );
    length = part.length;
    copier.writeUnits(part, from);
    let at = 0;
    for (let i = 0; i < length; i++) {
      const unit = source[i]!;
      if (unit > BACKSLASH ? unit >> 11 !== 0x1b : unit >= 32 && unit !== QUOTE && unit !== BACKSLASH)
        target[at++] = unit;
      else if (unit <= BACKSLASH) for (let j = unit * 8; ESCAPES[j] !== 0; j++) target[at++] = ESCAPES[j]!;
      else if (unit < 0xdc00 && ++i < length && source[i]! >> 10 === 0x37) {
        target[at++] = unit;
        target[at++] = source[i]!;
      } else fail();
    }
    escaped += at === length ? part : copier.readUnits(to, 0, at);
  }
  return escaped;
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
