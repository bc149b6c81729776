import { checkObject } from "../message/input.js";
import { ProtobufError, withinPath } from "../wire/error.js";
import { checkInt32, checkInt64, describe, invalidType } from "../wire/scalar-check.js";

// What Timestamp and Duration share.

export interface Time {
  seconds: bigint;
  nanos: number;
}

export const NANOS_PER_SECOND = 1_000_000_000n;
export const NANOS_PER_MILLI = 1_000_000n;
export const NANOS_PER_MICRO = 1_000n;
export const MOST_NANOS = 999_999_999;

/** The exact form of lenient input. Its range is not checked. */
export function exactTime(input: unknown): Time {
  const { seconds, nanos } = checkObject(input);
  let path = "seconds";
  try {
    const exactSeconds = checkInt64(seconds ?? 0n, true);
    path = "nanos";
    return { seconds: exactSeconds, nanos: checkInt32(nanos ?? 0, true) };
  } catch (error) {
    throw withinPath(error, path);
  }
}

export function totalNanos({ seconds, nanos }: Time): bigint {
  return seconds * NANOS_PER_SECOND + BigInt(nanos);
}

/** A count of units in nanoseconds. A fraction is rounded to the nearest one. */
export function countToNanos(count: number | bigint, nanosPerUnit: bigint): bigint {
  if (typeof count === "bigint") return count * nanosPerUnit;
  if (!Number.isFinite(count)) throw invalidType("a finite number or a bigint", count);
  const whole = Math.trunc(count);
  return BigInt(whole) * nanosPerUnit + BigInt(Math.round((count - whole) * Number(nanosPerUnit)));
}

/** Nothing, or a point and 3, 6 or 9 digits. */
export function formatFraction(nanos: number): string {
  if (nanos === 0) return "";
  if (nanos % 1e6 === 0) return `.${`${1e3 + nanos / 1e6}`.slice(1)}`;
  return `.${`${nanos % 1e3 === 0 ? 1e6 + nanos / 1e3 : 1e9 + nanos}`.slice(1)}`;
}

/** The nanoseconds that up to nine digits after a point stand for. */
export function parseFraction(digits: string | undefined): number {
  return digits === undefined ? 0 : Number(digits.padEnd(9, "0"));
}

export function malformed(expected: string, text: string): ProtobufError {
  return new ProtobufError("invalid_value", `expected ${expected}, got ${describe(text)}`);
}
