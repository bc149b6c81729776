import { scratchBytes, scratchView } from "../message/scratch.js";
import { nativeUtf8 } from "../wire/platform.js";

const bytes = scratchBytes;
const view = scratchView;

/** Tries the platform's encoder in place. Returns `false`, with later bytes intact, unless the text is ASCII. */
export function putLongAscii(start: number, text: string): boolean {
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
}
