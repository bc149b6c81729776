import { ProtobufError } from "../wire/error.js";
import { checkBytes, checkInt32 } from "../wire/scalar-check.js";
import { clone } from "./copy.js";
import type { MessageType } from "./message-type.js";
import { handles } from "./methods.js";
import type { EncodeOptions } from "./options.js";
import { NO_OPTIONS } from "./read-state.js";
import { scratchBytes } from "./scratch.js";
import type { MessageInput } from "./shape.js";
import { copyWritten, write, writtenLength } from "./write.js";

/** Writes a message in the binary format. The result owns exactly its buffer. */
export function encode<T>(
  type: MessageType<T>,
  message: MessageInput<T>,
  options?: EncodeOptions,
): Uint8Array<ArrayBuffer> {
  const state = write(type as MessageType, message, options ?? NO_OPTIONS);
  if (state.chunks === undefined) return scratchBytes.slice(state.start);
  return copyWritten(state, new Uint8Array(writtenLength(state)), 0);
}

/** `encode` with other bytes in front, in one allocation. `prefixFor` gets the message's length. */
export function encodeAfter(
  prefixFor: (length: number) => ArrayLike<number>,
  type: MessageType,
  message: unknown,
  options: EncodeOptions,
): Uint8Array<ArrayBuffer> {
  const state = write(type, message, options);
  const prefix = prefixFor(writtenLength(state));
  const bytes = new Uint8Array(prefix.length + writtenLength(state));
  for (let i = 0; i < prefix.length; i++) bytes[i] = prefix[i]!;
  return copyWritten(state, bytes, prefix.length);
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
  const state = write(type, message, (hasOffset ? options : offsetOrOptions) ?? NO_OPTIONS);
  const length = writtenLength(state);
  if (length > room) {
    const reason = `the message needs ${length} bytes, but the buffer has ${Math.max(room, 0)} left`;
    throw new ProtobufError("buffer_too_small", reason, { offset });
  }
  if (length <= 64 && state.chunks === undefined) {
    // Cheaper than the view that a native copy needs.
    for (let i = 0; i < length; i++) buffer[offset + i] = scratchBytes[state.start + i]!;
    return length;
  }
  // A large `bytes` value is still the caller's own array here, and may lie in `buffer`.
  if (state.chunks === undefined || !liesIn(state.chunks, buffer)) copyWritten(state, buffer, offset);
  else buffer.set(copyWritten(state, new Uint8Array(length), 0), offset);
  return length;
}

function liesIn(chunks: readonly Uint8Array[], { buffer }: Uint8Array): boolean {
  return chunks.some((chunk) => chunk.buffer === buffer);
}

/** The count of bytes that `encode` gives. A missing `required` field is no error here. */
export function size<T>(type: MessageType<T>, message: MessageInput<T>, options?: EncodeOptions): number {
  if (type.methods?.size && handles(type.methods, options)) {
    return type.methods.size(clone(type, message, options), options ?? NO_OPTIONS);
  }
  return writtenLength(write(type as MessageType, message, { ...options, allowPartial: true }));
}
