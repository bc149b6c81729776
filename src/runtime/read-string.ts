import type { ReadState } from "../message/read-state.js";
import { fail } from "../message/unknown.js";
import { decodeUtf8 } from "../wire/utf8.js";
import { cutAscii } from "./string-window.js";

const LONGEST_LOOPED = 24;
/** An array for each length, since passing a whole array as arguments is the quickest way to a flat string. */
const codesByLength = /*@__PURE__*/ Array.from({ length: LONGEST_LOOPED + 1 }, (_, length) =>
  Array.from({ length }, () => 0),
);

export function readString(state: ReadState, start: number, end: number, validate: boolean): string {
  const { bytes } = state;
  return (
    cutAscii(state, start, end) ??
    (end - start <= LONGEST_LOOPED ? shortAscii(bytes, start, end - start) : undefined) ??
    decodeUtf8(bytes, start, end, validate) ??
    fail()
  );
}

const shortAscii = (bytes: Uint8Array, start: number, length: number): string | undefined => {
  if (length === 0) return "";
  const codes = codesByLength[length]!;
  let bits = 0;
  for (let i = 0; i < length; i++) bits |= codes[i] = bytes[start + i]! | 0;
  return bits < 128 ? String.fromCharCode.apply(null, codes) : undefined;
};
