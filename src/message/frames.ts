import { asBytes } from "../wire/bytes.js";
import { readVarint } from "../wire/cursor.js";
import { ProtobufError } from "../wire/error.js";
import { MAX_MESSAGE_BYTES } from "../wire/wire-type.js";
import { tooLarge } from "./too-large.js";

/** A stream's peer decides how much is buffered, so the default limit is below the format's. */
export const DEFAULT_MAX_FRAME_BYTES: number = 256 << 20;

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** One message of a size-delimited stream. */
export interface Frame {
  /** Valid until the next frame is asked for, if it is a view of a chunk. */
  bytes: Uint8Array;
  /** Where `bytes` starts in the stream. */
  offset: number;
}

/** Cuts chunks of any size into frames, in linear time. Memory grows with the bytes that arrive, not with a prefix. */
export class FrameSplitter {
  private readonly maxBytes: number;
  /** Bytes consumed so far. */
  private offset = 0;
  private prefix: number[] = [];
  /** The length of the frame being filled, or -1 between frames. */
  private length = -1;
  private partial = new Uint8Array(0);
  private filled = 0;

  constructor(maxBytes: number) {
    this.maxBytes = Math.min(maxBytes, MAX_MESSAGE_BYTES);
  }

  *push(input: Uint8Array | ArrayBuffer): Generator<Frame, void> {
    const chunk = asBytes(input);
    let at = 0;
    while (at < chunk.length) {
      if (this.length < 0) this.takePrefixByte(chunk[at++]!);
      if (this.length < 0) continue;
      const part = chunk.subarray(at, at + this.length - this.filled);
      at += part.length;
      const isWhole = part.length === this.length;
      if (!isWhole) this.append(part);
      if (!isWhole && this.filled < this.length) return;
      const frame = { bytes: isWhole ? part : this.partial, offset: this.offset };
      this.offset += this.length;
      this.length = -1;
      this.filled = 0;
      if (!isWhole) this.partial = new Uint8Array(0);
      yield frame;
    }
  }

  /** Throws if the stream stopped inside a frame. */
  end(): void {
    if (this.length < 0 && this.prefix.length === 0) return;
    const reason =
      this.length < 0
        ? "the stream ends inside a length prefix"
        : `a message needs ${this.length} bytes, but the stream has ${this.filled} left`;
    throw new ProtobufError("truncated", reason, { offset: this.offset });
  }

  private takePrefixByte(byte: number): void {
    const { prefix, offset } = this;
    prefix.push(byte);
    if (byte > 127 && prefix.length < 5) return;
    if (prefix.length === 5 && byte > 7) {
      throw new ProtobufError("invalid_length", "a length prefix is not a 31-bit number", { offset });
    }
    this.length = readVarint({ bytes: Uint8Array.from(prefix), position: 0, high: 0 }, prefix.length);
    if (!(this.length <= this.maxBytes)) throw tooLarge(this.maxBytes, offset);
    this.offset += prefix.length;
    this.prefix = [];
  }

  private append(part: Uint8Array): void {
    const needed = this.filled + part.length;
    if (needed > this.partial.length) {
      const larger = new Uint8Array(Math.min(needed * 2, this.length));
      larger.set(this.partial);
      this.partial = larger;
    }
    this.partial.set(part, this.filled);
    this.filled = needed;
  }
}

/** The frames of a size-delimited stream, undecoded. */
export async function* readFrames(
  chunks: Chunks,
  maxBytes: number = DEFAULT_MAX_FRAME_BYTES,
): AsyncGenerator<Frame, void> {
  const splitter = new FrameSplitter(maxBytes);
  for await (const chunk of chunks) for (const frame of splitter.push(chunk)) yield frame;
  splitter.end();
}
