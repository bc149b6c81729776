import { scratchBytes, scratchView } from "../message/scratch.js";
import { nativeUtf8 } from "../wire/platform.js";

const bytes = scratchBytes;
const view = scratchView;

const LONGEST_LOOPED = 40;

/** Writes `text` at `start` if it is ASCII. Otherwise returns `false`, with the bytes after its room intact. */
export function putAscii(start: number, text: string): boolean {
  return text.length <= LONGEST_LOOPED ? putShortAscii(start, text) : putLongAscii(start, text);
}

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

/** Tries the platform's encoder in place. */
const putLongAscii = (start: number, text: string): boolean => {
  const { length } = text;
  const end = start + length;
  const { encode } = nativeUtf8();
  const sample = text.charCodeAt(0) | text.charCodeAt(length >> 1) | text.charCodeAt(length - 2);
  if (sample > 127 || encode === undefined || end + 4 > bytes.length) return false;
  // With four bytes to spare, any other text shows itself by writing more than `length`.
  const after = view.getInt32(end, true);
  if (encode(bytes, text, start, length + 4) === length) return true;
  view.setInt32(end, after, true);
  return false;
};
