import { ProtobufError } from "../wire/error.js";
import { hasEscapedBytes } from "../wire/utf8.js";

/** From this length on, V8 makes a slice point into the whole text, and so keeps all of it alive. */
export const SHORTEST_SHARED_SLICE = 13;

// With the `u` flag a pair is one code point, so only a lone surrogate matches.
const LONE_SURROGATE = /[\ud800-\udfff]/u;
const nativeCheck = /*@__PURE__*/ (() =>
  (String.prototype as { isWellFormed?: (this: string) => boolean }).isWellFormed)();

export function isWellFormed(text: string): boolean {
  return nativeCheck ? nativeCheck.call(text) : !LONE_SURROGATE.test(text);
}

/** A string from JSON input. */
export function checkUnicode(text: string): string {
  if (!isWellFormed(text))
    throw new ProtobufError("invalid_utf8", "the string holds half of a surrogate pair");
  return text;
}

/** A string for JSON output. As in the binary format, a lone surrogate becomes U+FFFD unless it stands for a kept byte. */
export function writableString(text: string, validatesUtf8: boolean): string {
  if (isWellFormed(text)) return text;
  if (!validatesUtf8 && hasEscapedBytes(text)) {
    throw new ProtobufError(
      "invalid_utf8",
      "the string holds bytes that are not UTF-8, which JSON cannot hold",
    );
  }
  return text.replace(new RegExp(LONE_SURROGATE, "gu"), "\ufffd");
}
