import { asBytes } from "../wire/bytes.js";
import { ProtobufError, withinPath } from "../wire/error.js";
import { DEFAULT_MAX_DEPTH, MAX_MESSAGE_BYTES } from "../wire/wire-type.js";
import { checkWire } from "./check-wire.js";
import { asCodedError, guardDepth } from "./input.js";
import type { MessageType } from "./message-type.js";
import type { DecodeOptions } from "./options.js";
import { NO_OPTIONS, ReadState } from "./read-state.js";
import { tooLarge } from "./too-large.js";
import { finishUnknown } from "./unknown.js";

/** Reads a message from the binary format. Unless `aliasBuffer` is set, the result shares nothing with `input`. */
export function decode<T>(type: MessageType<T>, input: Uint8Array | ArrayBuffer, options?: DecodeOptions): T {
  const bytes = asBytes(input);
  return decodeRange(type, bytes, 0, bytes.length, options ?? NO_OPTIONS);
}

/** `decode` on part of `bytes`. Offsets in errors count from the start of `bytes`. */
export function decodeRange<T>(
  type: MessageType<T>,
  bytes: Uint8Array,
  start: number,
  end: number,
  options: DecodeOptions,
): T {
  const { maxDepth = DEFAULT_MAX_DEPTH, maxBytes = MAX_MESSAGE_BYTES } = options;
  if (!(end - start <= maxBytes) || end > MAX_MESSAGE_BYTES) throw tooLarge(maxBytes, start);
  const state = new ReadState(bytes, options);
  let message: T;
  try {
    message = type.read(state, start, end, maxDepth, undefined, 0);
  } catch (error) {
    throw explain(error, type as MessageType, state, start, end, maxDepth);
  }
  finishRead(state);
  try {
    if (!options.allowPartial)
      state.checkRequired?.(type as MessageType, message as object, options.registry);
  } catch (error) {
    // A later occurrence of a message could supply the field, so it is missing only once the input ends.
    throw withinPath(asCodedError(error), "", end);
  }
  return message;
}

/** Gives unknown and lazy fields their final form. */
export function finishRead(state: ReadState): void {
  if (state.withUnknown !== undefined) finishUnknown(state);
  if (state.finishers !== undefined) for (const finish of state.finishers) finish();
}

function explain(
  failure: unknown,
  type: MessageType,
  state: ReadState,
  start: number,
  end: number,
  depth: number,
): unknown {
  if (failure instanceof ProtobufError && failure.code === "too_large") return failure;
  state.position = start;
  guardDepth(() => checkWire(state, type, end, depth, 0));
  const error = asCodedError(failure);
  if (error instanceof ProtobufError) return error;
  // The bytes are well-formed, so the engine refused a string or an array of their size.
  return new ProtobufError("too_large", `${error}`, { cause: error });
}
