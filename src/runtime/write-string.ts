import { deferText } from "../message/deferred-text.js";
import { SCRATCH_SIZE, scratchBytes } from "../message/scratch.js";
import { putLength, putRaw, putVarint, spill, type WriteState } from "../message/write-state.js";
import { invalidType } from "../wire/scalar-check.js";
import { encodeUtf8Into } from "../wire/utf8.js";
import { putAscii } from "./write-ascii.js";

// V8 folds a module's own constants into machine code, but loads an imported or exported one on each use.
const bytes = scratchBytes;
const varint = putVarint;
const defer = deferText;
const ascii = putAscii;

/** Enough for a tag and a length. */
const ROOM = 16;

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
  if (!defer(state, start, value) && !ascii(start, value)) start = putAnyText(end, value, validate);
  return varint(varint(start, end - start), tag);
}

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
