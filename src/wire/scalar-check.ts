import { isBytes, kindOf } from "./bytes.js";
import { ProtobufError } from "./error.js";

// What each scalar type takes as input. Every format's writer goes through these.

/** A value as an error message shows it. */
export function describe(value: unknown): string {
  if (typeof value === "string")
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  if (typeof value === "bigint") return `${value}n`;
  return Object(value) === value ? kindOf(value) : String(value);
}

export function invalidType(expected: string, value: unknown): ProtobufError {
  return new ProtobufError("invalid_type", `expected ${expected}, got ${describe(value)}`);
}

export function outOfRange(range: string, value: unknown): ProtobufError {
  return new ProtobufError("out_of_range", `${describe(value)} is out of range for ${range}`);
}

export function checkInt32(value: unknown, signed: boolean): number {
  if (typeof value !== "number" || (signed ? value | 0 : value >>> 0) !== value)
    throw notInt32(value, signed);
  // Adding 0 turns -0 into 0.
  return value + 0;
}

export function notInt32(value: unknown, signed: boolean): ProtobufError {
  return Number.isInteger(value)
    ? outOfRange(signed ? "int32" : "uint32", value)
    : invalidType("an integer", value);
}

/** Takes a bigint, a safe integer or a decimal string. */
export function checkInt64(value: unknown, signed: boolean): bigint {
  const name = signed ? "int64" : "uint64";
  if (typeof value === "string" && /^-?\d+$/.test(value)) {
    // Parsing a bigint takes quadratic time, so length is checked first.
    if (/[1-9]\d{20}/.test(value)) throw outOfRange(name, value);
  } else if (Number.isInteger(value)) {
    if (!Number.isSafeInteger(value)) throw outOfRange("a safe integer; pass a bigint", value);
  } else if (typeof value !== "bigint")
    throw invalidType("a bigint, a safe integer or a decimal string", value);
  const integer = BigInt(value as bigint);
  if ((signed ? BigInt.asIntN(64, integer) : BigInt.asUintN(64, integer)) !== integer)
    throw outOfRange(name, value);
  return integer;
}

/** A 64-bit value as a number, for fields that ask for one. Never rounds. */
export function safeNumber(value: bigint | number): number {
  const number = Number(value);
  if (!Number.isSafeInteger(number)) throw outOfRange("a safe integer", value);
  return number;
}

export function checkDouble(value: unknown): number {
  if (typeof value !== "number") throw invalidType("a number", value);
  return value;
}

/** A finite number must stay finite when rounded to 32 bits. */
export function checkFloat(value: unknown): number {
  const number = checkDouble(value);
  if (Number.isFinite(number) && !Number.isFinite(Math.fround(number))) throw outOfRange("float", value);
  return number;
}

export function checkBool(value: unknown): boolean {
  if (typeof value !== "boolean") throw invalidType("a boolean", value);
  return value;
}

export function checkString(value: unknown): string {
  if (typeof value !== "string") throw invalidType("a string", value);
  return value;
}

export function checkBytes(value: unknown): Uint8Array {
  if (!isBytes(value)) throw invalidType("a Uint8Array", value);
  return value;
}
