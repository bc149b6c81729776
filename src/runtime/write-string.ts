import { deferText } from "../message/deferred-text.js";
import { SCRATCH_SIZE, scratchBytes, scratchView } from "../message/scratch.js";
import { putLength, putRaw, putVarint, spill, type WriteState } from "../message/write-state.js";
import { invalidType } from "../wire/scalar-check.js";
import { encodeUtf8Into } from "../wire/utf8.js";
import { putLongAscii } from "./long-ascii.js";

// V8 folds a module's own constants into machine code, but loads an imported or exported one on each use.
const bytes = scratchBytes;
const view = scratchView;
const varint = putVarint;
const defer = deferText;

/** Enough for a tag and a length. */
const ROOM = 16;
const LONGEST_LOOPED = 40;

export function putString(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  validate: boolean,
): number {
  if (typeof value !== "string") throw invalidType("a string", value);
  const { length } = value;
  if (end < length * 3 + ROOM) return putAfterSpill(state, end, tag, value, validate);
  // Most text is ASCII, whose start is known before it is written.
  let start = end - length;
  const isDone =
    defer(state, start, value) ||
    (length <= LONGEST_LOOPED ? putShortAscii(start, value) : putLongAscii(start, value));
  if (!isDone) start = putAnyText(end, value, validate);
  return varint(varint(start, end - start), tag);
}

/** Returns `false` unless the text is ASCII. */
const putShortAscii = (start: number, text: string): boolean => {
  const { length } = text;
  let bits = 0;
  let i = 0;
  for (; i + 4 <= length && bits < 128; i += 4) {
    const a = text.charCodeAt(i);
    const b = text.charCodeAt(i + 1);
    const c = text.charCodeAt(i + 2);
    const d = text.charCodeAt(i + 3);
    bits |= a | b | c | d;
    view.setInt32(start + i, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; i < length && bits < 128; i++) bytes[start + i] = bits = text.charCodeAt(i);
  return bits < 128;
};

function putAnyText(end: number, text: string, validate: boolean): number {
  const early = end - text.length * 3;
  const written = encodeUtf8Into(text, bytes, early, validate);
  bytes.copyWithin(end - written, early, early + written);
  return end - written;
}

function putAfterSpill(state: WriteState, end: number, tag: number, text: string, validate: boolean): number {
  const most = text.length * 3;
  if (most + ROOM <= SCRATCH_SIZE) return putString(state, spill(state, end), tag, text, validate);
  const own = new Uint8Array(most);
  const content = own.subarray(0, encodeUtf8Into(text, own, 0, validate));
  return putLength(state, end - state.spilled, putRaw(state, end, content), tag);
}
