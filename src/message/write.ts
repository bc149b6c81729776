import { ProtobufError } from "../wire/error.js";
import { DEFAULT_MAX_DEPTH, MAX_MESSAGE_BYTES } from "../wire/wire-type.js";
import { flushDeferredText } from "./deferred-text.js";
import { asCodedError } from "./input.js";
import { locateFault } from "./locate-fault.js";
import type { MessageType } from "./message-type.js";
import type { EncodeOptions } from "./options.js";
import { SCRATCH_SIZE, scratchBytes } from "./scratch.js";
import { tooLarge } from "./too-large.js";
import { spill, WriteState } from "./write-state.js";

const bytes = scratchBytes;

/** The call that is using the scratch memory. */
let active: WriteState | undefined;

/** Writes a message. Part of it is still in the scratch memory: copy it out before any other code runs. */
export function write(type: MessageType, message: unknown, options: EncodeOptions): WriteState {
  if (active !== undefined) return writeInside(active, type, message, options);
  const { maxDepth = DEFAULT_MAX_DEPTH, maxBytes = MAX_MESSAGE_BYTES } = options;
  const state = new WriteState(options, !type.holdsWideText);
  let isWritten = false;
  active = state;
  try {
    state.start = type.write(state, SCRATCH_SIZE, maxDepth, message);
    flushDeferredText(state);
    isWritten = true;
    if (!options.allowPartial) state.checkRequired?.(type, message as object, options.registry);
  } catch (error) {
    // A size or the call stack is no one field's fault, and hand-written methods give their own paths.
    const isLocal =
      error instanceof ProtobufError && error.code !== "too_large" && !isWritten && !type.methods;
    throw isLocal ? locateFault(error, type, message, maxDepth, options) : asCodedError(error);
  } finally {
    active = undefined;
  }
  if (state.misjudgedText) {
    type.holdsWideText = true;
    return write(type, message, options);
  }
  const length = writtenLength(state);
  if (!(length <= maxBytes) || length > MAX_MESSAGE_BYTES) throw tooLarge(maxBytes);
  return state;
}

/** For a getter that encodes while `outer` is under way, and must leave its bytes as they were. */
function writeInside(
  outer: WriteState,
  type: MessageType,
  message: unknown,
  options: EncodeOptions,
): WriteState {
  flushDeferredText(outer);
  const saved = bytes.slice();
  active = undefined;
  try {
    const state = write(type, message, options);
    state.start = spill(state, state.start);
    return state;
  } finally {
    active = outer;
    bytes.set(saved);
  }
}

export function writtenLength({ start, spilled }: WriteState): number {
  return SCRATCH_SIZE - start + spilled;
}

/** Once for each `write`. */
export function copyWritten<Target extends Uint8Array>(
  state: WriteState,
  target: Target,
  offset: number,
): Target {
  const { start, chunks } = state;
  let at = offset;
  for (const part of [new Uint8Array(bytes.buffer, start), ...(chunks ?? []).reverse()]) {
    target.set(part, at);
    at += part.length;
  }
  return target;
}
