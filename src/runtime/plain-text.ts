// A browser bundle gets this file in place of those below, which are tuned for Node's `Buffer` and would add a
// seventh to its size. Each string is then read and written by itself.

import type * as deferred from "../message/deferred-text.js";
import { scratchBytes } from "../message/scratch.js";
import type * as reading from "./read-ascii.js";
import type * as writing from "./write-ascii.js";

export const deferText: typeof deferred.deferText = () => false;
export const flushDeferredText: typeof deferred.flushDeferredText = () => {};

export const putAscii: typeof writing.putAscii = (start, text) => {
  // Past this length a `TextEncoder` is quicker.
  let code = text.length > 64 ? 128 : 0;
  for (let i = 0; i < text.length && code < 128; i++) scratchBytes[start + i] = code = text.charCodeAt(i);
  return code < 128;
};

/** An array for each length, to pass whole as arguments. */
const codesByLength: number[][] = [];

export const readAscii: typeof reading.readAscii = ({ bytes }, start, end) => {
  const length = end - start;
  // Past this length a `TextDecoder` is quicker.
  if (length > 48) return undefined;
  const codes = (codesByLength[length] ??= []);
  let bits = 0;
  for (let i = 0; i < length; i++) bits |= codes[i] = bytes[start + i]! | 0;
  return bits < 128 ? String.fromCharCode.apply(null, codes) : undefined;
};
