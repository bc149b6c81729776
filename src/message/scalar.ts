import { EMPTY_BYTES } from "../wire/bytes.js";
import {
  checkBool,
  checkBytes,
  checkDouble,
  checkFloat,
  checkInt32,
  checkInt64,
  checkString,
  outOfRange,
  safeNumber,
} from "../wire/scalar-check.js";
import { AS_NUMBER, AS_STRING, BOOL, BYTES, DOUBLE, FLOAT, is64Bit, isSigned, STRING } from "./field-type.js";
import type { Field } from "./layout.js";

/** A 64-bit integer in the form that a field with these flags holds. */
export function represent64(value: bigint, flags: number): bigint | string | number {
  return flags & AS_STRING ? `${value}` : flags & AS_NUMBER ? safeNumber(value) : value;
}

export function zeroScalar({ type, flags }: Field): unknown {
  if (is64Bit(type)) return represent64(0n, flags);
  return type === STRING ? "" : type === BOOL ? false : type === BYTES ? EMPTY_BYTES : 0;
}

/** Checks one lenient scalar or enum value, and gives its exact form. */
export function exactScalar({ type, flags, closedValues }: Field, value: unknown): unknown {
  if (type === STRING) return checkString(value);
  if (type === BOOL) return checkBool(value);
  if (type === DOUBLE) return checkDouble(value);
  if (type === FLOAT) return checkFloat(value);
  if (type === BYTES) {
    const bytes = checkBytes(value);
    return bytes.constructor === Uint8Array ? bytes : new Uint8Array(bytes);
  }
  if (is64Bit(type)) return represent64(checkInt64(value, isSigned(type)), flags);
  const integer = checkInt32(value, isSigned(type));
  if (closedValues?.has(integer) === false) notInEnum(value);
  return integer;
}

export function notInEnum(value: unknown): never {
  throw outOfRange("its closed enum", checkInt32(value, true));
}

/** True for an exact value that a field without presence leaves off the wire. Negative zero is written. */
export function isZeroScalar(field: Field, value: unknown): boolean {
  if (field.type === BYTES) return (value as Uint8Array).length === 0;
  return Object.is(field.type === FLOAT ? Math.fround(value as number) : value, zeroScalar(field));
}
