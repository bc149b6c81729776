import { fail } from "../../message/unknown.js";
import type { Output } from "./output.js";
import { isWide } from "./platform.js";
import { putWide } from "./put-wide.js";
import { ESCAPES, hasSpecial, LONGEST_ESCAPE } from "./words.js";

// Each function makes its own room, writes at `at`, and returns the end.

const QUOTE = 34;
const BACKSLASH = 92;
/** From this length on, a native copy and a scan by words beat a loop over characters. */
const LONG_STRING = 48;
const STAGE_SIZE = 8 << 10;

const stage = /*@__PURE__*/ new Uint8Array(STAGE_SIZE);
const stageView = /*@__PURE__*/ new DataView(stage.buffer);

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
