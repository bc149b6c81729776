import { nextTag, readTag, skipValue } from "../wire/cursor.js";
import { ProtobufError, withinPath } from "../wire/error.js";
import { checkBytes } from "../wire/scalar-check.js";
import { writeVarint32 } from "../wire/wire-type.js";
import type { ReadState } from "./read-state.js";
import type { Message } from "./shape.js";

/**
 * While a message is being read, its `$unknown` holds pairs: a start and an end in the input, or a negated tag
 * and 0. Joining them once at the end keeps many merges into one message linear.
 */
export interface Unfinished {
  $unknown?: number[];
}

/** Marks `start..end` of the input as unknown to `message`, and returns `end`. */
export function keepUnknown(state: ReadState, message: object, start: number, end: number): number {
  if (state.options.discardUnknown) return end;
  const ranges = (message as Unfinished).$unknown;
  if (ranges === undefined) {
    (message as Unfinished).$unknown = [start, end];
    // Not a literal, which V8 might pretenure: it would then keep these messages alive long after their use.
    (state.withUnknown ??= Array.of<object>()).push(message);
  } else if (ranges[ranges.length - 1] === start) ranges[ranges.length - 1] = end;
  else ranges.push(start, end);
  return end;
}

/** Reads the field whose tag is at `start` as unknown, and returns where it ends. */
export function readUnknown(
  state: ReadState,
  message: object,
  start: number,
  end: number,
  depth: number,
): number {
  state.position = start;
  const tag = readTag(state, end);
  if ((tag & 7) === 4) fail();
  skipValue(state, tag, end, depth);
  return keepUnknown(state, message, start, state.position);
}

/** Gives each message that met unknown fields their bytes. */
export function finishUnknown({ bytes, withUnknown = [] }: ReadState): void {
  const tagBytes: number[] = [];
  for (const message of withUnknown) {
    const ranges = (message as Unfinished).$unknown!;
    let length = 0;
    for (let i = 0; i < ranges.length; i += 2) {
      const start = ranges[i]!;
      length += start < 0 ? writeVarint32(tagBytes, 0, -start) : ranges[i + 1]! - start;
    }
    const unknown = new Uint8Array(length);
    for (let i = 0, at = 0; i < ranges.length; i += 2) {
      let start = ranges[i]!;
      const end = ranges[i + 1]!;
      if (start < 0) at = writeVarint32(unknown, at, -start);
      else if (end - start < 64) while (start < end) unknown[at++] = bytes[start++]!;
      else {
        unknown.set(bytes.subarray(start, end), at);
        at += end - start;
      }
    }
    (message as Message).$unknown = unknown;
  }
}

/** Checks that a caller's `$unknown` holds whole fields: anything else would corrupt the output. */
export function checkUnknown(value: unknown, depth: number): Uint8Array {
  try {
    const bytes = checkBytes(value);
    const cursor = { bytes, position: 0, high: 0 };
    for (let tag: number; (tag = nextTag(cursor, bytes.length, 0)); )
      skipValue(cursor, tag, bytes.length, depth);
    return bytes;
  } catch (error) {
    throw withinPath(error, "$unknown");
  }
}

/** Stops a codec that met bad data. The caller then finds the cause, so this error is seldom seen. */
export function fail(): never {
  throw new ProtobufError("invalid_data", "the data is not valid");
}
