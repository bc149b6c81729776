import { nativeUtf8 } from "../wire/platform.js";
import { SCRATCH_SIZE, scratchView } from "./scratch.js";
import type { WriteState } from "./write-state.js";

/*
 * A call into the platform's encoder costs as much as copying forty characters in a loop, however little it
 * writes. So in a large message, strings are taken to be ASCII and only get their room; then one call encodes
 * hundreds of them, and each is copied to its place. If that shows other text, `encode` starts again without this.
 */

const MOST_STRINGS = 512;
const SHORTEST_DEFERRED = 10;
const LONGEST_DEFERRED = 192;
/** A message that has not grown past this position has too few strings to gain. */
const DEFER_BELOW = SCRATCH_SIZE - 1024;

const view = scratchView;
const staging = /*@__PURE__*/ new Uint8Array(MOST_STRINGS * LONGEST_DEFERRED + 4);
const stagingView = /*@__PURE__*/ (() => new DataView(staging.buffer))();
/** Each string's start in the scratch memory, times 256, plus its length. */
const places = /*@__PURE__*/ new Int32Array(MOST_STRINGS);

/** Returns `false` if the caller must write `text` at `start` itself. */
export function deferText(state: WriteState, start: number, text: string): boolean {
  const { length } = text;
  if (length < SHORTEST_DEFERRED || length > LONGEST_DEFERRED || start > DEFER_BELOW || !state.mayDefer)
    return false;
  state.deferredText += text;
  places[state.deferredCount] = (start << 8) | length;
  if (++state.deferredCount === MOST_STRINGS) flushDeferredText(state);
  return true;
}

export function flushDeferredText(state: WriteState): void {
  const { deferredText: text, deferredCount: count } = state;
  if (count === 0) return;
  state.deferredText = "";
  state.deferredCount = 0;
  // With four bytes to spare, any other text shows itself by writing more than its length.
  if (nativeUtf8().encode?.(staging, text, 0, text.length + 4) !== text.length) state.misjudgedText = true;
  for (let i = 0, from = 0; i < count; i++) {
    const start = places[i]! >> 8;
    const last = (places[i]! & 255) - 8;
    // Eight bytes at a time. ASCII never reads as NaN, whose bits might not be kept.
    for (let at = 0; at < last; at += 8)
      view.setFloat64(start + at, stagingView.getFloat64(from + at, true), true);
    view.setFloat64(start + last, stagingView.getFloat64(from + last, true), true);
    from += last + 8;
  }
}
