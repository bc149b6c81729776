import { ProtobufError } from "../wire/error.js";
import { MAX_MESSAGE_BYTES, writeVarint32 } from "../wire/wire-type.js";
import { decode } from "./decode.js";
import { encodeAfter } from "./encode.js";
import { type Chunks, type Frame, FrameSplitter, readFrames } from "./frames.js";
import type { MessageType } from "./message-type.js";
import type { DecodeOptions, EncodeOptions } from "./options.js";
import type { MessageInput } from "./shape.js";

// A size-delimited stream is each message behind its length as a varint, as Java's `writeDelimitedTo` writes it.

/** One message behind its length. Join the results to make a stream. */
export function encodeDelimited<T>(
  type: MessageType<T>,
  message: MessageInput<T>,
  options: EncodeOptions = {},
): Uint8Array<ArrayBuffer> {
  return encodeAfter(lengthPrefix, type as MessageType, message, options);
}

function lengthPrefix(length: number): number[] {
  const prefix: number[] = [];
  writeVarint32(prefix, 0, length);
  return prefix;
}

/** The messages of a whole stream. Those before a fault are yielded before it is thrown. */
export function* decodeDelimited<T>(
  type: MessageType<T>,
  bytes: Uint8Array | ArrayBuffer,
  options?: DecodeOptions,
): Generator<T, void> {
  const splitter = new FrameSplitter(options?.maxBytes ?? MAX_MESSAGE_BYTES);
  for (const frame of splitter.push(bytes)) yield decodeFrame(type, frame, options);
  splitter.end();
}

/** A chunk for each message. */
export async function* encodeStream<T>(
  type: MessageType<T>,
  messages: AsyncIterable<MessageInput<T>> | Iterable<MessageInput<T>>,
  options?: EncodeOptions,
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  for await (const message of messages) yield encodeDelimited(type, message as T, options);
}

/** The messages of a stream that arrives in chunks of any size. `maxBytes` is per message, and 256 MiB by default. */
export async function* decodeStream<T>(
  type: MessageType<T>,
  chunks: Chunks,
  options?: DecodeOptions,
): AsyncGenerator<T, void> {
  for await (const frame of readFrames(chunks, options?.maxBytes)) yield decodeFrame(type, frame, options);
}

/** Offsets in its errors count from the start of the stream. */
export function decodeFrame<T>(type: MessageType<T>, { bytes, offset }: Frame, options?: DecodeOptions): T {
  try {
    return decode(type, bytes, options);
  } catch (error) {
    if (!(error instanceof ProtobufError)) throw error;
    throw new ProtobufError(error.code, error.reason, {
      path: error.path,
      offset: offset + (error.offset ?? 0),
    });
  }
}
