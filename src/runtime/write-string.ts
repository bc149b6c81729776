import { fail } from "../message/unknown.js";
import { FIELD_ROOM, overflow, putVarint, type WriteState } from "../message/write-state.js";
import { nativeUtf8 } from "../wire/platform.js";
import { encodeUtf8Into, SHORT_STRING } from "../wire/utf8.js";

export function putString(
  state: WriteState,
  end: number,
  tag: number,
  value: unknown,
  validate: boolean,
): number {
  if (typeof value !== "string") fail();
  const { length } = value;
  if (end < length * 3 + FIELD_ROOM) overflow(state, length * 3);
  const { bytes } = state;
  // Most text is ASCII, whose start is known before it is written.
  let start = end - length;
  if (length < SHORT_STRING) {
    let bits = 0;
    for (let i = 0; i < length; i++) {
      const code = value.charCodeAt(i);
      bits |= code;
      bytes[start + i] = code;
    }
    if (bits > 127) start = putAnyText(bytes, end, value, validate);
  } else if (!putLongAscii(state, start, value)) start = putAnyText(bytes, end, value, validate);
  return putVarint(bytes, putVarint(bytes, start, end - start), tag);
}

/** Tries the platform's encoder in place. Returns `false`, with later bytes intact, unless the text is ASCII. */
function putLongAscii({ bytes, view }: WriteState, start: number, text: string): boolean {
  const { length } = text;
  const end = start + length;
  const { encode } = nativeUtf8();
  const sample = text.charCodeAt(0) | text.charCodeAt(length >> 1) | text.charCodeAt(length - 2);
  if (sample > 127 || encode === undefined || end + 4 > bytes.length) return false;
  // With four bytes to spare, any other text shows itself by writing more than `length`.
  const after = view.getInt32(end);
  if (encode.call(bytes, text, start, length + 4) === length) return true;
  view.setInt32(end, after);
  return false;
}

function putAnyText(bytes: Uint8Array, end: number, text: string, validate: boolean): number {
  const early = end - text.length * 3;
  const written = encodeUtf8Into(text, bytes, early, validate);
  bytes.copyWithin(end - written, early, early + written);
  return end - written;
}
