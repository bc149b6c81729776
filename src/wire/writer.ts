import {
  checkBool,
  checkBytes,
  checkDouble,
  checkFloat,
  checkInt32,
  checkInt64,
  checkString,
  outOfRange,
} from "./scalar-check.js";
import { encodeUtf8Into } from "./utf8.js";
import { MAX_FIELD_NUMBER, makeTag, type WireType, writeVarint32 } from "./wire-type.js";

type Int64Input = bigint | number | string;

/** Writes wire values with no schema, front to back. A value of the wrong type or range throws. */
export class Writer {
  private buffer = new Uint8Array(64);
  private cachedView: DataView | undefined;
  /** The count of bytes written so far. */
  length = 0;

  /** A copy of what was written. */
  finish(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.length);
  }

  tag(fieldNumber: number, wireType: WireType): this {
    if (checkInt32(fieldNumber, true) < 1 || fieldNumber > MAX_FIELD_NUMBER) {
      throw outOfRange("a field number", fieldNumber);
    }
    if (checkInt32(wireType, false) > 5) throw outOfRange("a wire type", wireType);
    return this.uint32(makeTag(fieldNumber, wireType));
  }

  /** Writes what `writeContent` writes, behind its length. */
  delimited(writeContent: (writer: this) => void): this {
    const start = this.advance(1) + 1;
    writeContent(this);
    return this.prefixLength(start);
  }

  /** Writes bytes as they are, with no length. */
  raw(bytes: Uint8Array): this {
    const at = this.advance(checkBytes(bytes).length);
    this.buffer.set(bytes, at);
    return this;
  }

  uint32(value: number): this {
    const checked = checkInt32(value, false);
    const at = this.advance(5);
    this.length = writeVarint32(this.buffer, at, checked);
    return this;
  }

  int32(value: number): this {
    return checkInt32(value, true) < 0 ? this.int64(value) : this.uint32(value);
  }

  sint32(value: number): this {
    return this.uint32(((checkInt32(value, true) << 1) ^ (value >> 31)) >>> 0);
  }

  bool(value: boolean): this {
    return this.uint32(checkBool(value) ? 1 : 0);
  }

  uint64(value: Int64Input): this {
    let rest = checkInt64(value, false);
    for (; rest > 0xffffffffn; rest >>= 7n) {
      const at = this.advance(1);
      this.buffer[at] = Number(rest & 127n) | 128;
    }
    return this.uint32(Number(rest));
  }

  int64(value: Int64Input): this {
    return this.uint64(BigInt.asUintN(64, checkInt64(value, true)));
  }

  sint64(value: Int64Input): this {
    const integer = checkInt64(value, true);
    return this.uint64((integer << 1n) ^ (integer >> 63n));
  }

  fixed32(value: number): this {
    return this.fixed(4, checkInt32(value, false), DataView.prototype.setUint32);
  }

  sfixed32(value: number): this {
    return this.fixed(4, checkInt32(value, true), DataView.prototype.setInt32);
  }

  fixed64(value: Int64Input): this {
    return this.fixed(8, checkInt64(value, false), DataView.prototype.setBigUint64);
  }

  sfixed64(value: Int64Input): this {
    return this.fixed(8, checkInt64(value, true), DataView.prototype.setBigInt64);
  }

  float(value: number): this {
    return this.fixed(4, checkFloat(value), DataView.prototype.setFloat32);
  }

  double(value: number): this {
    return this.fixed(8, checkDouble(value), DataView.prototype.setFloat64);
  }

  /** Without `validate`, a lone surrogate U+DC00 + byte is written as that byte instead of U+FFFD. */
  string(value: string, validate = true): this {
    const start = this.advance(1 + checkString(value).length * 3) + 1;
    this.length = start + encodeUtf8Into(value, this.buffer, start, validate);
    return this.prefixLength(start);
  }

  /** Writes bytes behind their length. */
  byteString(value: Uint8Array): this {
    return this.uint32(checkBytes(value).length).raw(value);
  }

  private fixed<T>(
    size: number,
    value: T,
    store: (at: number, value: T, littleEndian: boolean) => void,
  ): this {
    const at = this.advance(size);
    this.cachedView ??= new DataView(this.buffer.buffer);
    store.call(this.cachedView, at, value, true);
    return this;
  }

  /** Fills in the length of what follows `start`. One byte was left for it; a longer one moves the content. */
  private prefixLength(start: number): this {
    const end = this.length;
    const extra = Math.floor((31 - Math.clz32((end - start) | 1)) / 7);
    if (extra > 0) {
      this.advance(extra);
      this.buffer.copyWithin(start + extra, start, end);
    }
    writeVarint32(this.buffer, start - 1, end - start);
    return this;
  }

  /** Claims `count` bytes, and returns where they start. May replace `buffer`. */
  private advance(count: number): number {
    const at = this.length;
    if (at + count > this.buffer.length) {
      const larger = new Uint8Array(Math.max(at + count, this.buffer.length * 2));
      larger.set(this.buffer);
      this.buffer = larger;
      this.cachedView = undefined;
    }
    this.length = at + count;
    return at;
  }
}
