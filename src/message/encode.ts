import { ProtobufError } from "../wire/error.js";
import { checkBytes, checkInt32 } from "../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH, MAX_MESSAGE_BYTES } from "../wire/wire-type.js";
import { clone } from "./copy.js";
import { tooLarge } from "./decode.js";
import { asCodedError, guardDepth } from "./input.js";
import type { MessageType } from "./message-type.js";
import { handles } from "./methods.js";
import type { EncodeOptions } from "./options.js";
import { NO_OPTIONS } from "./read-state.js";
import { findMissing } from "./required.js";
import type { MessageInput } from "./shape.js";
import { WriteState } from "./write-state.js";

const FIRST_CAPACITY = 8 << 10;
/** Larger scratch memory is released after use. */
const KEPT_CAPACITY = 4 << 20;

/** Scratch memory that no call is using. A call that re-enters through a getter finds none, and makes its own. */
let idle: WriteState | undefined;
/** The type of the last message that outgrew the kept memory, and the room it took: the next may be alike. */
let hugeType: object | undefined;
let hugeCapacity = 0;

/** The message that `write` finished last: it stays valid until the next call. */
let written: WriteState | undefined;

/** Writes a message in the binary format. The result owns exactly its buffer. */
export function encode<T>(
  type: MessageType<T>,
  message: MessageInput<T>,
  options?: EncodeOptions,
): Uint8Array<ArrayBuffer> {
  const start = write(type as MessageType, message, options ?? NO_OPTIONS);
  return takeWritten().slice(start);
}

/** Writes a message into `buffer` at `offset`, and returns the count of bytes. On an error, nothing is written. */
export function encodeInto<T>(
  type: MessageType<T>,
  message: MessageInput<T>,
  buffer: Uint8Array,
  offset?: number,
  options?: EncodeOptions,
): number;
export function encodeInto<T>(
  type: MessageType<T>,
  message: MessageInput<T>,
  buffer: Uint8Array,
  options: EncodeOptions,
): number;
export function encodeInto(
  type: MessageType,
  message: unknown,
  buffer: Uint8Array,
  offsetOrOptions: number | EncodeOptions = 0,
  options?: EncodeOptions,
): number {
  const hasOffset = typeof offsetOrOptions !== "object";
  const offset = hasOffset ? checkInt32(offsetOrOptions, false) : 0;
  const room = checkBytes(buffer).length - offset;
  const start = write(type, message, (hasOffset ? options : offsetOrOptions) ?? NO_OPTIONS);
  const bytes = takeWritten();
  const length = bytes.length - start;
  if (length > room) {
    const reason = `the message needs ${length} bytes, but the buffer has ${Math.max(room, 0)} left`;
    throw new ProtobufError("buffer_too_small", reason, { offset });
  }
  if (length > 48) buffer.set(bytes.subarray(start), offset);
  else for (let i = 0; i < length; i++) buffer[offset + i] = bytes[start + i]!;
  return length;
}

/** The count of bytes that `encode` gives. A missing `required` field is no error here. */
export function size<T>(type: MessageType<T>, message: MessageInput<T>, options?: EncodeOptions): number {
  if (type.methods?.size && handles(type.methods, options)) {
    return type.methods.size(clone(type, message, options), options ?? NO_OPTIONS);
  }
  const start = write(type as MessageType, message, { ...options, allowPartial: true });
  return takeWritten().length - start;
}

/** The scratch memory of the last `write`. The caller copies its bytes out before any other code runs. */
export function takeWritten(): Uint8Array<ArrayBuffer> {
  const { bytes } = written!;
  written = undefined;
  return bytes;
}

/** Writes a message at the end of scratch memory, and returns where it starts; see `takeWritten`. */
export function write(type: MessageType, message: unknown, options: EncodeOptions): number {
  const { maxDepth = DEFAULT_MAX_DEPTH, maxBytes = MAX_MESSAGE_BYTES } = options;
  let state = idle ?? new WriteState(FIRST_CAPACITY);
  idle = undefined;
  if (type === hugeType) state = replace(state, hugeCapacity);
  let start: number;
  for (;;) {
    state.options = options;
    state.partial = false;
    try {
      start = type.write(state, state.bytes.length, maxDepth, message);
      break;
    } catch (error) {
      if (error !== state) {
        release(state);
        // The checking copy meets the same fault, and knows its path.
        clone(type, message as object, options);
        throw asCodedError(error);
      }
      const capacity = state.bytes.length;
      // A string asks for three times what it may take.
      if (capacity >= MAX_MESSAGE_BYTES || Math.max(capacity, state.wanted) > 4 * maxBytes + FIRST_CAPACITY) {
        release(state);
        throw tooLarge(maxBytes);
      }
      state = replace(state, Math.max(capacity * 8, capacity * 2 + state.wanted));
    }
  }
  const { partial } = state;
  const length = state.bytes.length - start;
  if (length > KEPT_CAPACITY) {
    hugeType = type;
    hugeCapacity = length * 2;
  } else if (type === hugeType) hugeType = undefined;
  if (length > maxBytes) throw tooLarge(maxBytes);
  if (partial && !options.allowPartial) refusePartial(type, message as object, options);
  release(state);
  written = state;
  return start;
}

function refusePartial(type: MessageType, message: object, options: EncodeOptions): void {
  guardDepth(() => findMissing(type, message, options.registry));
}

function replace(state: WriteState, capacity: number): WriteState {
  release(state);
  return new WriteState(Math.min(capacity, MAX_MESSAGE_BYTES));
}

function release(state: WriteState): void {
  state.options = NO_OPTIONS;
  if (state.bytes.length <= KEPT_CAPACITY) idle = state;
}
