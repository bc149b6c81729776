import { writeVarint32 } from "../wire/wire-type.js";
import type { EncodeOptions } from "./options.js";
import { NO_OPTIONS } from "./read-state.js";

/*
 * Messages are written back to front into scratch memory, so a length is known by the time its prefix is
 * written: no sizing pass and no moving. Each `put` takes the position where its value must end, and returns
 * where it starts.
 */

/** Enough for a tag and the longest scalar or length. */
export const FIELD_ROOM = 16;

/** What one call of `encode` shares between the types it writes. */
export class WriteState {
  declare readonly bytes: Uint8Array<ArrayBuffer>;
  declare readonly view: DataView;
  declare options: EncodeOptions;
  /** Set when a `required` field is missing. */
  declare partial: boolean;
  /** How much more room the value that did not fit asked for. */
  declare wanted: number;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
    this.view = new DataView(this.bytes.buffer);
    this.options = NO_OPTIONS;
    this.partial = false;
    this.wanted = 0;
  }
}

/** Abandons the attempt. `encode` catches the state, and starts again with more room. */
export function overflow(state: WriteState, wanted: number): never {
  state.wanted = wanted;
  throw state;
}

/** Writes an unsigned 32-bit varint. The caller has checked for room. */
export function putVarint(bytes: Uint8Array, end: number, value: number): number {
  if (value > 127) return putLongVarint(bytes, end, value);
  bytes[end - 1] = value;
  return end - 1;
}

function putLongVarint(bytes: Uint8Array, end: number, value: number): number {
  if (value < 0x4000) {
    bytes[end - 1] = value >> 7;
    bytes[end - 2] = value | 128;
    return end - 2;
  }
  const start = end - (value < 0x200000 ? 3 : value < 0x10000000 ? 4 : 5);
  writeVarint32(bytes, start, value);
  return start;
}

export function putTag(state: WriteState, end: number, tag: number): number {
  if (end < FIELD_ROOM) overflow(state, 0);
  return putVarint(state.bytes, end, tag);
}

/** Writes the tag and length of the value at `start..end`. */
export function putLength(state: WriteState, start: number, tag: number, end: number): number {
  if (start < FIELD_ROOM) overflow(state, 0);
  const { bytes } = state;
  return putVarint(bytes, putVarint(bytes, start, end - start), tag);
}

/** Writes bytes as they are. */
export function putRaw(state: WriteState, end: number, value: Uint8Array): number {
  const { length } = value;
  const { bytes } = state;
  const start = end - length;
  if (start < 0) overflow(state, length);
  // A loop is cheaper than a call of `set`, up to about this length.
  if (length > 20) bytes.set(value, start);
  else for (let i = 0; i < length; i++) bytes[start + i] = value[i]!;
  return start;
}
