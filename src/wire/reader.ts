import { doubleAt, floatAt, int32At, joinInt64, joinSint64, joinUint64 } from "./bits.js";
import { asBytes, copyBytes } from "./bytes.js";
import { endOfSpan, invalidUtf8, nextTag, readLengthEnd, readVarint, skipValue } from "./cursor.js";
import { asCodedError } from "./overflow.js";
import { decodeUtf8 } from "./utf8.js";
import { DEFAULT_MAX_DEPTH } from "./wire-type.js";

/** Reads wire values with no schema. Malformed input throws a `ProtobufError` with its offset in `bytes`. */
export class Reader {
  readonly bytes: Uint8Array;
  position: number;
  /** Reading stops here. */
  end: number;
  /** The upper 32 bits of the varint read last. */
  high = 0;

  constructor(bytes: Uint8Array, start = 0, end?: number) {
    this.bytes = asBytes(bytes);
    this.position = start;
    this.end = Math.min(end ?? Number.POSITIVE_INFINITY, this.bytes.length);
  }

  get isDone(): boolean {
    return this.position >= this.end;
  }

  /**
   * The next tag: its field number is `tag >>> 3` and its wire type `tag & 7`. Gives 0 at the end of the
   * input or, inside a group, at the `endTag` that closes it.
   */
  tag(endTag = 0): number {
    return nextTag(this, this.end, endTag);
  }

  /** Moves past the value that follows `tag`. */
  skip(tag: number, maxDepth: number = DEFAULT_MAX_DEPTH): void {
    try {
      skipValue(this, tag, this.end, maxDepth);
    } catch (error) {
      throw asCodedError(error);
    }
  }

  /** Moves past a length-delimited value, and returns a reader of its content. */
  delimited(): Reader {
    const end = readLengthEnd(this, this.end);
    const content = new Reader(this.bytes, this.position, end);
    this.position = end;
    return content;
  }

  int32(): number {
    return readVarint(this, this.end);
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  sint32(): number {
    const zigzag = this.int32();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  bool(): boolean {
    return (this.int32() | this.high) !== 0;
  }

  int64(): bigint {
    return joinInt64(this.int32(), this.high);
  }

  uint64(): bigint {
    return joinUint64(this.int32(), this.high);
  }

  sint64(): bigint {
    return joinSint64(this.int32(), this.high);
  }

  fixed32(): number {
    return this.sfixed32() >>> 0;
  }

  sfixed32(): number {
    return int32At(this.bytes, this.take(4));
  }

  fixed64(): bigint {
    return BigInt.asUintN(64, this.sfixed64());
  }

  sfixed64(): bigint {
    const at = this.take(8);
    return joinInt64(int32At(this.bytes, at), int32At(this.bytes, at + 4));
  }

  float(): number {
    return floatAt(this.bytes, this.take(4));
  }

  double(): number {
    return doubleAt(this.bytes, this.take(8));
  }

  /** Without `validate`, each invalid byte reads as the lone surrogate U+DC00 + byte. */
  string(validate = true): string {
    const { position, end } = this.delimited();
    const text = decodeUtf8(this.bytes, position, end, validate);
    if (text === undefined) throw invalidUtf8(position);
    return text;
  }

  /** A copy of a length-delimited value. */
  byteString(): Uint8Array<ArrayBuffer> {
    const { position, end } = this.delimited();
    return copyBytes(this.bytes, position, end);
  }

  private take(length: number): number {
    const at = this.position;
    this.position = endOfSpan(this, length, this.end);
    return at;
  }
}
