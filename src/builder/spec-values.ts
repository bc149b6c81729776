import { didYouMean } from "../descriptor/suggest.js";
import { checkObject } from "../message/input.js";
import { bytesToByteString, escapeBytes } from "../text/syntax/strings.js";
import { ProtobufError, withinPath } from "../wire/error.js";
import { checkBytes, checkString, invalidType } from "../wire/scalar-check.js";
import type { FieldSpec, RangeSpec } from "./spec.js";

// Checks on the form of a spec. What it means is for the compiler to check.

/** Refuses a key that is not among `keys`, since a misspelt one would quietly give another schema. */
export function checkKeys<Spec>(spec: Spec, keys: string): Spec {
  const known = keys.split(" ");
  const stray = Object.keys(checkObject(spec)).find((key) => !known.includes(key));
  if (stray === undefined) return spec;
  const hint = didYouMean(stray, known) || `; it takes ${known.join(", ")}`;
  throw new ProtobufError("invalid_type", `the spec has no key ${JSON.stringify(stray)}${hint}`);
}

/** The entry of `choices` that `key` names. */
export function choose<Value>(choices: Readonly<Record<string, Value>>, key: string): Value {
  if (typeof key === "string" && Object.hasOwn(choices, key)) return choices[key]!;
  throw invalidType(
    `one of ${Object.keys(choices)
      .map((each) => `"${each}"`)
      .join(", ")}`,
    key,
  );
}

/** Converts each entry of a record, and puts its name on the path of an error. */
export function mapNamed<Spec, Result>(
  record: Readonly<Record<string, Spec>> | undefined,
  convert: (name: string, spec: Spec, index: number) => Result,
): Result[] {
  return Object.entries(checkObject(record ?? {})).map(([name, spec], index) => {
    try {
      return convert(name, spec as Spec, index);
    } catch (error) {
      throw withinPath(error, name);
    }
  });
}

/** `extra` is 1 where the end is stored exclusive. */
export function toRange(range: RangeSpec, max: number, extra: number): { start: number; end: number } {
  const [first, last] = Array.isArray(range) ? range : [range, range];
  const end = last === "max" ? max : last;
  if (!Number.isInteger(first) || !Number.isInteger(end))
    throw invalidType("a number or [first, last]", range);
  return { start: first, end: end + extra };
}

/** A default as a descriptor spells it. */
export function defaultText({
  type,
  default: value,
}: Pick<FieldSpec, "type" | "default">): string | undefined {
  if (value === undefined) return undefined;
  if (type === "string") return checkString(value);
  if (type === "bytes") return escapeBytes(bytesToByteString(checkBytes(value)));
  if (typeof value !== "number") return String(value);
  const isFloat = type === "double" || type === "float";
  if (!isFloat && !Number.isSafeInteger(value)) throw invalidType("a safe integer or a bigint", value);
  return isFloat && Object.is(value, -0) ? "-0" : `${value}`.toLowerCase().replace("infinity", "inf");
}
