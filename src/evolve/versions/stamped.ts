import { decodeRange } from "../../message/decode.js";
import { encodeAfter } from "../../message/encode.js";
import type { DecodeOptions, EncodeOptions } from "../../message/options.js";
import { NO_OPTIONS } from "../../message/read-state.js";
import type { DynamicMessage } from "../../message/shape.js";
import { tooLarge } from "../../message/too-large.js";
import { DEFAULT_MAX_DEPTH, MAX_MESSAGE_BYTES } from "../../wire/wire-type.js";
import type { Version } from "./step.js";

/**
 * Reads a message that has `target`'s stamp first, where we write it, or last, where other libraries move it.
 * Gives `undefined` whenever there is doubt, and the caller then looks at every field.
 *
 * Bytes that only look like a last stamp, at the end of some value, cannot pass: without them that value is cut short.
 */
export function readNative(
  { type, stamp }: Version,
  bytes: Uint8Array,
  options: DecodeOptions,
): object | undefined {
  // A second stamp would go unseen among discarded fields.
  if (options !== NO_OPTIONS && (options.discardUnknown || bytes.length > (options.maxBytes ?? Infinity)))
    return;
  const { length } = stamp.bytes;
  let start = 0;
  let end = bytes.length;
  if (end < length) return;
  if (stamp.isAt(bytes, 0)) start = length;
  else if (!stamp.isAt(bytes, (end -= length))) return;
  try {
    const message = decodeRange(type, bytes, start, end, options) as DynamicMessage;
    return stamp.claim(message) ? message : undefined;
  } catch {
    return undefined;
  }
}

export function writeStamped(
  { type, stamp }: Version,
  message: unknown,
  options: EncodeOptions,
): Uint8Array<ArrayBuffer> {
  const { maxBytes = MAX_MESSAGE_BYTES, maxDepth = DEFAULT_MAX_DEPTH } = options;
  const bytes = encodeAfter(() => stamp.bytes, type, stamp.without(message, maxDepth), options);
  if (bytes.length > maxBytes) throw tooLarge(maxBytes);
  return bytes;
}
