// A browser bundle gets this file in place of those below, which are tuned for Node's `Buffer` and would add a
// seventh to its size. Each string is then read and written by itself.

import type * as deferred from "../message/deferred-text.js";
import type * as long from "./long-ascii.js";
import type * as windows from "./string-window.js";

export const cutAscii: typeof windows.cutAscii = () => undefined;
export const putLongAscii: typeof long.putLongAscii = () => false;
export const deferText: typeof deferred.deferText = () => false;
export const flushDeferredText: typeof deferred.flushDeferredText = () => {};
