import { FieldDescriptorProto_Type as Type } from "../../gen/google/protobuf/descriptor_pb.js";
import type { RawField } from "../../wire/raw-fields.js";
import { WireType } from "../../wire/wire-type.js";
import { INTEGER_RANGES, isFloatType } from "../field-types.js";

/** A scalar as the wire holds it; see `RawField`. */
export type WireScalar = bigint | number | Uint8Array;

const bits = new DataView(new ArrayBuffer(8));

export function wireTypeOf(type: Type | undefined): RawField["wireType"] {
  switch (type) {
    case Type.TYPE_FLOAT:
    case Type.TYPE_FIXED32:
    case Type.TYPE_SFIXED32:
      return WireType.Fixed32;
    case Type.TYPE_DOUBLE:
    case Type.TYPE_FIXED64:
    case Type.TYPE_SFIXED64:
      return WireType.Fixed64;
    case Type.TYPE_STRING:
    case Type.TYPE_BYTES:
    case Type.TYPE_MESSAGE:
      return WireType.LengthDelimited;
    default:
      return WireType.Varint;
  }
}

/** For an integer, bool or enum field. */
export function integerToWire(type: Type | undefined, value: bigint): WireScalar {
  if (type === Type.TYPE_SINT32 || type === Type.TYPE_SINT64) return (value << 1n) ^ (value >> 63n);
  return wireTypeOf(type) === WireType.Fixed32
    ? Number(BigInt.asUintN(32, value))
    : BigInt.asUintN(64, value);
}

/** A NaN is written by its bits, since an engine need not keep its sign. */
export function floatToWire(type: Type | undefined, value: number, negativeNaN = false): WireScalar {
  if (type === Type.TYPE_FLOAT) {
    if (Number.isNaN(value)) return negativeNaN ? 0xffc00000 : 0x7fc00000;
    bits.setFloat32(0, value);
    return bits.getUint32(0);
  }
  if (Number.isNaN(value)) return (negativeNaN ? 0xfff8n : 0x7ff8n) << 48n;
  bits.setFloat64(0, value);
  return bits.getBigUint64(0);
}

/** A double that rounds to the same value of the field's type as the integer itself does. */
export function integerToFloat(type: Type | undefined, value: bigint): number {
  if (value < 0n) return -integerToFloat(type, -value);
  const roundsTwice = type === Type.TYPE_FLOAT && value >> 53n > 0n && (value & 0x7ffn) > 0n;
  return Number(roundsTwice ? (value & ~0x7ffn) | 0x800n : value);
}

export const enumNumberOf = (value: unknown): number => Number(BigInt.asIntN(32, value as bigint));

export const isZero = (value: unknown): boolean =>
  value === 0 || value === 0n || (value instanceof Uint8Array && value.length === 0);

/** What a scalar field takes, to follow "takes" in a diagnostic. */
export function describeExpected(type: Type | undefined): string {
  const range = INTEGER_RANGES.get(type);
  if (range) return `an integer from ${range[0]} to ${range[1]}`;
  if (isFloatType(type)) return "a number";
  if (type === Type.TYPE_ENUM) return "the name of an enum value";
  return type === Type.TYPE_BOOL ? "true or false" : "a string in quotes";
}
