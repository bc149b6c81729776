import * as Type from "../../message/field-type.js";
import type { Field } from "../../message/layout.js";
import { exactScalar } from "../../message/scalar.js";
import { invalidType, outOfRange } from "../../wire/scalar-check.js";

// The built-in conversions of scalars. Each keeps the value exactly, or throws.

const isFloat = ({ type }: Field) => type === Type.FLOAT || type === Type.DOUBLE;

export function numberToString(from: Field, value: unknown): string {
  if (Object.is(value, -0)) return "-0";
  if (from.type !== Type.FLOAT || !Number.isFinite(value)) return String(value);
  const float = Math.fround(value as number);
  for (let digits = 1; ; digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return String(short);
  }
}

export function stringToNumber(to: Field, text: string): unknown {
  if (!isFloat(to)) {
    // "007" is refused, since its zeros could not be given back.
    if (!/^(?:0|-?[1-9]\d*)$/.test(text)) throw invalidType("a plain decimal integer", text);
    return exactScalar(to, Type.is64Bit(to.type) ? text : Number(text));
  }
  if (/^(?:NaN|-?Infinity)$/.test(text)) return Number(text);
  if (!/^-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(text)) throw invalidType("a decimal number", text);
  const number = to.type === Type.FLOAT ? Math.fround(Number(text)) : Number(text);
  if (!Number.isFinite(number) || digitsOf(numberToString(to, number)) !== digitsOf(text)) {
    throw outOfRange(to.type === Type.FLOAT ? "an exact float" : "an exact double", text);
  }
  return number;
}

/** The significant digits of a decimal number. */
function digitsOf(text: string): string {
  const digits = text.replace(/[eE].*|[-.]/g, "").replace(/^0+/, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

export function numberToNumber(from: Field, to: Field, value: unknown): unknown {
  if (isFloat(from) && !isFloat(to) && !Number.isInteger(value)) throw invalidType("a whole number", value);
  const exact = isFloat(from) ? (value as number) : BigInt(value as bigint);
  if (!isFloat(to)) return exactScalar(to, Type.is64Bit(to.type) ? BigInt(exact) : Number(exact));
  const number = to.type === Type.FLOAT ? Math.fround(Number(exact)) : Number(exact);
  if (isFloat(from) ? Object.is(number, exact) : BigInt(number) === exact) return number;
  throw outOfRange(to.type === Type.FLOAT ? "an exact float" : "an exact double", value);
}
