// Field types, numbered as in descriptor.proto. Plain constants, so that bundlers inline them.

export const DOUBLE = 1;
export const FLOAT = 2;
export const INT64 = 3;
export const UINT64 = 4;
export const INT32 = 5;
export const FIXED64 = 6;
export const FIXED32 = 7;
export const BOOL = 8;
export const STRING = 9;
/** A message between start and end tags: a proto2 group, or a field with delimited encoding. */
export const GROUP = 10;
export const MESSAGE = 11;
export const BYTES = 12;
export const UINT32 = 13;
export const ENUM = 14;
export const SFIXED32 = 15;
export const SFIXED64 = 16;
export const SINT32 = 17;
export const SINT64 = 18;

// A field's flags hold its type and these bits. Generated files store them, so a bit never changes meaning.

export const TYPE_BITS = 31;
export const PRESENCE = 32;
export const REQUIRED = 64;
export const LIST = 128;
export const PACKED = 256;
export const VALIDATE_UTF8 = 512;
/** A 64-bit integer held as a decimal string, or as a safe integer. */
export const AS_STRING = 1024;
export const AS_NUMBER = 2048;
/** A wrapper message held as its bare value. */
export const BARE = 4096;
export const LAZY = 8192;

/** The wire type of one value, indexed by field type. */
const WIRE_TYPES = "_150001502322005100";

export function wireTypeOf(type: number): number {
  return WIRE_TYPES.charCodeAt(type) & 7;
}

export function is64Bit(type: number): boolean {
  return type === INT64 || type === UINT64 || type === FIXED64 || type === SFIXED64 || type === SINT64;
}

export function isSigned(type: number): boolean {
  return type !== UINT32 && type !== UINT64 && type !== FIXED32 && type !== FIXED64;
}

export function isPackable(type: number): boolean {
  return wireTypeOf(type) >> 1 !== 1;
}
