import { didYouMean } from "../descriptor/suggest.js";
import { BOOL, BYTES, DOUBLE, FLOAT, is64Bit, isSigned, STRING } from "../message/field-type.js";
import type { Field } from "../message/layout.js";
import { parseKey } from "../message/map.js";
import { represent64 } from "../message/scalar.js";
import { decodeBase64 } from "../wire/base64.js";
import { ProtobufError } from "../wire/error.js";
import {
  checkFloat,
  checkInt32,
  checkInt64,
  describe,
  invalidType,
  outOfRange,
} from "../wire/scalar-check.js";
import { malformed } from "../wkt/time.js";
import type { EnumPlan } from "./plan.js";
import { type JsonSource, unexpected } from "./source.js";
import { checkUnicode } from "./unicode.js";

/** A JSON number. In quotes it may also have leading zeros. */
const DECIMAL = /^(-?)(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
const INTEGER = /^-?\d+$/;
const MOST_INTEGER_DIGITS = 20;

/** The exact value of a scalar field that is no enum. */
export function readScalar(source: JsonSource, { type, flags }: Field): unknown {
  if (type === STRING) return readString(source, "a string");
  if (type === DOUBLE) return readDouble(source);
  if (type === FLOAT) return Math.fround(checkFloat(readDouble(source)));
  if (type === BOOL) {
    if (source.kind() !== "boolean") throw unexpected(source, "true or false");
    return source.boolean();
  }
  if (type === BYTES) {
    const text = readString(source, "a base64 string");
    const bytes = decodeBase64(text);
    if (bytes === undefined) throw malformed("base64", text);
    return bytes;
  }
  const integer = exactInteger(readNumeric(source, "an integer"));
  return is64Bit(type)
    ? represent64(checkInt64(integer, isSigned(type)), flags)
    : checkInt32(Number(integer), isSigned(type));
}

export function readString(source: JsonSource, expected: string): string {
  if (source.kind() !== "string") throw unexpected(source, expected);
  return checkUnicode(source.string());
}

/** An enum's number, or `undefined` for a value that it lacks if `ignoresUnknown`. */
export function readEnum(
  source: JsonSource,
  field: Field,
  plan: EnumPlan,
  ignoresUnknown: boolean,
): number | undefined {
  const kind = source.kind();
  if (kind === "null" && plan.isNull) {
    source.skip(0);
    return 0;
  }
  const given = readNumeric(source, `a value of ${plan.typeName}`);
  if (kind === "string") {
    const named = plan.numbers.get(given as string);
    if (named !== undefined) return named;
    if (!INTEGER.test(given as string)) {
      if (ignoresUnknown) return undefined;
      const hint = didYouMean(given as string, plan.numbers.keys());
      throw new ProtobufError(
        "unknown_enum_value",
        `${plan.typeName} has no value ${describe(given)}${hint}`,
      );
    }
  }
  const number = checkInt32(Number(exactInteger(given)), true);
  if (field.closedValues?.has(number) !== false) return number;
  if (ignoresUnknown) return undefined;
  throw outOfRange(`the closed enum ${plan.typeName}`, number);
}

/** A map key in the one spelling that messages hold. */
export function readKey(key: string, type: number): string {
  if (type === STRING) return checkUnicode(key);
  return `${parseKey(type !== BOOL && INTEGER.test(key) ? `${exactInteger(key)}` : key, type)}`;
}

function readNumeric(source: JsonSource, expected: string): number | string {
  const kind = source.kind();
  if (kind !== "number" && kind !== "string") throw unexpected(source, expected);
  return kind === "number" ? source.number() : source.string();
}

function readDouble(source: JsonSource): number {
  const given = readNumeric(source, "a number");
  if (given === "NaN" || given === "Infinity" || given === "-Infinity") return Number(given);
  if (typeof given === "string" && !DECIMAL.test(given)) throw invalidType("a number", given);
  const number = Number(given);
  if (!Number.isFinite(number)) throw outOfRange("a JSON number that a double holds", given);
  return number;
}

/** The integer that a decimal such as `12`, `1.0` or `1.2e3` stands for, with no rounding and in linear time. */
function exactInteger(given: number | string): number | bigint {
  if (typeof given === "number") {
    if (!Number.isInteger(given)) throw invalidType("an integer", given);
    return given;
  }
  if (given.length <= MOST_INTEGER_DIGITS && INTEGER.test(given))
    return given.length < 16 ? Number(given) : BigInt(given);
  const [, sign, whole, fraction = "", exponent = "0"] = DECIMAL.exec(given) ?? [];
  if (whole === undefined) throw invalidType("an integer", given);
  const digits = whole + fraction;
  const start = digits.search(/[1-9]/);
  if (start < 0) return 0;
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  const zeros = whole.length - end + Number(exponent);
  if (zeros < 0) throw invalidType("an integer", given);
  if (end - start + zeros > MOST_INTEGER_DIGITS) throw outOfRange("an integer field", given);
  return BigInt(sign + digits.slice(start, end) + "0".repeat(zeros));
}
