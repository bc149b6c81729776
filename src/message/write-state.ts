import { MAX_MESSAGE_BYTES } from "../wire/wire-type.js";
import { flushDeferredText } from "./deferred-text.js";
import type { EncodeOptions } from "./options.js";
import type { RequiredCheck } from "./required.js";
import { SCRATCH_SIZE, scratchBytes } from "./scratch.js";
import { tooLarge } from "./too-large.js";

/*
 * Messages are written back to front into the scratch memory, so a length is known by the time its prefix is
 * written: no sizing pass and no moving. Each `put` takes the position where its value must end, and returns
 * where it starts. When the memory is full its content is set aside, and positions start again from the top; so
 * a position is kept across a `put` only as a mark, `position - state.spilled`.
 */

// V8 folds a module's own constants into machine code, but loads an imported or exported one on each use.
const bytes = scratchBytes;
/** Enough for a tag and the longest scalar or length. */
const ROOM = 16;

/** What one call of `encode` shares between the types it writes. */
export class WriteState {
  declare readonly options: EncodeOptions;
  /** Set by `markPartial`. */
  declare checkRequired: RequiredCheck | undefined;
  /** The output that has left the scratch memory, last part first, and its count of bytes. */
  declare chunks: Uint8Array[] | undefined;
  declare spilled: number;
  /** Where the rest starts in the scratch memory, once all is written. */
  declare start: number;
  /** See `deferred-text.ts`. */
  declare mayDefer: boolean;
  declare deferredText: string;
  declare deferredCount: number;
  declare misjudgedText: boolean;

  constructor(options: EncodeOptions, mayDefer: boolean) {
    this.options = options;
    this.checkRequired = undefined;
    this.chunks = undefined;
    this.spilled = 0;
    this.start = 0;
    this.mayDefer = mayDefer;
    this.deferredText = "";
    this.deferredCount = 0;
    this.misjudgedText = false;
  }
}

/** Sets aside what was written from `start` on, and returns the position at which to go on. */
export function spill(state: WriteState, start: number): number {
  flushDeferredText(state);
  if (start < SCRATCH_SIZE) addChunk(state, bytes.slice(start));
  return SCRATCH_SIZE;
}

function addChunk(state: WriteState, chunk: Uint8Array): void {
  const { maxBytes = MAX_MESSAGE_BYTES } = state.options;
  if (state.spilled + chunk.length > Math.min(maxBytes, MAX_MESSAGE_BYTES)) throw tooLarge(maxBytes);
  (state.chunks ??= []).push(chunk);
  state.spilled += chunk.length;
}

/** Writes an unsigned 32-bit varint. The caller has checked for room. */
const varint = (end: number, value: number): number => {
  if (value > 127) return longVarint(end, value);
  bytes[end - 1] = value;
  return end - 1;
};

const longVarint = (end: number, value: number): number => {
  if (value < 0x4000) {
    bytes[end - 1] = value >> 7;
    bytes[end - 2] = value | 128;
    return end - 2;
  }
  const start = end - (value < 0x200000 ? 3 : value < 0x10000000 ? 4 : 5);
  for (let at = start; at < end - 1; at++, value >>>= 7) bytes[at] = value | 128;
  bytes[end - 1] = value;
  return start;
};

export const putVarint: typeof varint = varint;

export function putTag(state: WriteState, end: number, tag: number): number {
  return varint(end < ROOM ? spill(state, end) : end, tag);
}

/** Writes the tag and length of the value that runs from `start` to the mark. */
export function putLength(state: WriteState, mark: number, start: number, tag: number): number {
  const length = mark + state.spilled - start;
  return varint(varint(start < ROOM ? spill(state, start) : start, length), tag);
}

/** Writes bytes as they are. */
export function putRaw(state: WriteState, end: number, value: Uint8Array): number {
  const { length } = value;
  if (length > end) {
    // They are copied just once, into the result.
    const top = spill(state, end);
    addChunk(state, value);
    return top;
  }
  const start = end - length;
  // A loop is cheaper than a call of `set`, up to about this length.
  if (length > 12) bytes.set(value, start);
  else for (let i = 0; i < length; i++) bytes[start + i] = value[i]!;
  return start;
}
