import { type ReadState, viewOf } from "../message/read-state.js";
import { nativeUtf8 } from "../wire/platform.js";

/*
 * A call into the platform costs about the same for a kilobyte as for a word. So in a large input one call turns
 * a window of it into text, and the ASCII strings inside are cut from that. An engine may let such a string share
 * the window's memory, so a window is small: keeping a string keeps at most that much.
 */

const WINDOW_SIZE = 1024;
const LONGEST_CUT = 160;

/** The string at `start..end`, or `undefined` if it is not ASCII or not worth a window. */
export function cutAscii(state: ReadState, start: number, end: number): string | undefined {
  const length = end - start;
  if (length < 4 || length > LONGEST_CUT) return undefined;
  const isCovered = start >= state.windowStart && end - state.windowStart <= state.window.length;
  if (!isCovered && !(length > 8 && state.bytes.length - start > WINDOW_SIZE / 2 && openWindow(state, start)))
    return undefined;
  return isAscii(state.view!, start, end)
    ? state.window.slice(start - state.windowStart, end - state.windowStart)
    : undefined;
}

const openWindow = (state: ReadState, start: number): boolean => {
  const { bytes } = state;
  const { latin1 } = nativeUtf8();
  if (latin1 === undefined || bytes[start]! > 127) return false;
  viewOf(state);
  state.window = latin1(bytes, start, Math.min(start + WINDOW_SIZE, bytes.length));
  state.windowStart = start;
  return true;
};

/** For four bytes or more. */
const isAscii = (view: DataView, start: number, end: number): boolean => {
  let bits = view.getInt32(end - 4, true);
  let at = start;
  for (; at + 8 < end; at += 8) bits |= view.getInt32(at, true) | view.getInt32(at + 4, true);
  if (at + 4 < end) bits |= view.getInt32(at, true);
  return (bits & 0x80808080) === 0;
};
