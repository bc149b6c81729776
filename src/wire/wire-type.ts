/** The low three bits of a tag: how the value that follows is laid out. */
export const WireType = {
  Varint: 0,
  Fixed64: 1,
  LengthDelimited: 2,
  StartGroup: 3,
  EndGroup: 4,
  Fixed32: 5,
} as const;
export type WireType = (typeof WireType)[keyof typeof WireType];

export const MAX_FIELD_NUMBER = 0x1fffffff;
/** The format's own limit on a message, and on any length inside one. */
export const MAX_MESSAGE_BYTES = 0x7fffffff;
/** Levels of nesting allowed below the root message, as in protoc. */
export const DEFAULT_MAX_DEPTH = 100;

/** A tag as an unsigned 32-bit number. */
export function makeTag(fieldNumber: number, wireType: number): number {
  return ((fieldNumber << 3) | wireType) >>> 0;
}

/** Writes an unsigned 32-bit varint at `at`, and returns the position after it. */
export function writeVarint32(bytes: Uint8Array | number[], at: number, value: number): number {
  for (; value > 127; value >>>= 7) bytes[at++] = (value & 127) | 128;
  bytes[at] = value;
  return at + 1;
}
