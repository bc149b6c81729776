// A browser bundle gets this file in place of those below, which are tuned for Node's `Buffer` and would add a
// seventh to its size. Each string is then read and written by itself.

import type * as deferred from "../message/deferred-text.js";
import { scratchBytes } from "../message/scratch.js";
import type * as windows from "./string-window.js";
import type * as ascii from "./write-ascii.js";

export const cutAscii: typeof windows.cutAscii = () => undefined;
export const deferText: typeof deferred.deferText = () => false;
export const flushDeferredText: typeof deferred.flushDeferredText = () => {};

export const putAscii: typeof ascii.putAscii = (start, text) => {
  // Past this length a `TextEncoder` is quicker.
  let code = text.length > 64 ? 128 : 0;
  for (let i = 0; i < text.length && code < 128; i++) scratchBytes[start + i] = code = text.charCodeAt(i);
  return code < 128;
};
