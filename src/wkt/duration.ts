import type { Duration } from "../gen/google/protobuf/duration_pb.js";
import type { MessageInput } from "../message/shape.js";
import { ProtobufError } from "../wire/error.js";
import { checkString } from "../wire/scalar-check.js";
import {
  countToNanos,
  exactTime,
  formatFraction,
  MOST_NANOS,
  malformed,
  NANOS_PER_MILLI,
  NANOS_PER_SECOND,
  parseFraction,
  type Time,
  totalNanos,
} from "./time.js";

/** Ten thousand years. */
const MOST_SECONDS = 315_576_000_000n;

function faultOf({ seconds, nanos }: Time): string | undefined {
  if (seconds > MOST_SECONDS || seconds < -MOST_SECONDS)
    return `a Duration must lie within ${MOST_SECONDS} seconds of zero`;
  if (Math.abs(nanos) > MOST_NANOS) return `a Duration's nanos must lie within ${MOST_NANOS} of zero`;
  const signsDiffer = nanos < 0 ? seconds > 0n : nanos > 0 && seconds < 0n;
  return signsDiffer ? "a Duration's seconds and nanos must have the same sign" : undefined;
}

function inRange(time: Time): Duration {
  const fault = faultOf(time);
  if (fault !== undefined) throw new ProtobufError("out_of_range", fault);
  return time;
}

/** True if it is at most 10,000 years long, and `nanos` is under a second with the same sign. Every conversion demands that. */
export function durationIsValid(duration: MessageInput<Duration>): boolean {
  return faultOf(exactTime(duration)) === undefined;
}

/** From seconds, which may have a fraction. */
export function durationFromSeconds(seconds: number | bigint): Duration {
  return durationFromNanos(countToNanos(seconds, NANOS_PER_SECOND));
}

/** From milliseconds, which may have a fraction. */
export function durationFromMillis(millis: number | bigint): Duration {
  return durationFromNanos(countToNanos(millis, NANOS_PER_MILLI));
}

export function durationFromNanos(nanos: number | bigint): Duration {
  const total = countToNanos(nanos, 1n);
  return inRange({ seconds: total / NANOS_PER_SECOND, nanos: Number(total % NANOS_PER_SECOND) });
}

/** Seconds with their fraction, as near as a number holds it. */
export function durationToSeconds(duration: MessageInput<Duration>): number {
  return Number(durationToNanos(duration)) / 1e9;
}

/** Milliseconds with their fraction, as near as a number holds it. */
export function durationToMillis(duration: MessageInput<Duration>): number {
  const { seconds, nanos } = inRange(exactTime(duration));
  return Number(seconds) * 1000 + nanos / 1e6;
}

export function durationToNanos(duration: MessageInput<Duration>): bigint {
  return totalNanos(inRange(exactTime(duration)));
}

/** Seconds with 0, 3, 6 or 9 fractional digits, such as `"1.500s"`, as in JSON. */
export function durationToString(duration: MessageInput<Duration>): string {
  const { seconds, nanos } = inRange(exactTime(duration));
  const sign = seconds < 0n || nanos < 0 ? "-" : "";
  return `${sign}${Math.abs(Number(seconds))}${formatFraction(Math.abs(nanos))}s`;
}

/** Reads seconds with up to 9 fractional digits, such as `"1.5s"`, as in JSON. */
export function durationFromString(text: string): Duration {
  const match = /^(-?\d+)(?:\.(\d{1,9}))?s$/.exec(checkString(text));
  if (!match) throw malformed('a duration such as "1.5s"', text);
  // Any count that a number would round is out of range, so the bound changes no result.
  const seconds = BigInt(Math.max(-1e15, Math.min(Number(match[1]), 1e15)));
  const nanos = parseFraction(match[2]);
  return inRange({ seconds, nanos: text[0] === "-" ? 0 - nanos : nanos });
}
