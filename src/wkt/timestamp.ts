import type { Timestamp } from "../gen/google/protobuf/timestamp_pb.js";
import type { MessageInput } from "../message/shape.js";
import { kindOf } from "../wire/bytes.js";
import { ProtobufError } from "../wire/error.js";
import { checkString, invalidType } from "../wire/scalar-check.js";
import {
  countToNanos,
  exactTime,
  formatFraction,
  MOST_NANOS,
  malformed,
  NANOS_PER_MICRO,
  NANOS_PER_MILLI,
  NANOS_PER_SECOND,
  parseFraction,
  type Time,
  totalNanos,
} from "./time.js";

const FIRST_SECOND = -62_135_596_800n;
const LAST_SECOND = 253_402_300_799n;
const SECONDS_PER_DAY = 86_400;
/** The calendar repeats every 400 years. */
const DAYS_PER_ERA = 146_097;

function faultOf({ seconds, nanos }: Time): string | undefined {
  if (seconds < FIRST_SECOND || seconds > LAST_SECOND) return "a Timestamp must lie in the years 1 to 9999";
  return nanos < 0 || nanos > MOST_NANOS ? `a Timestamp's nanos must be 0 to ${MOST_NANOS}` : undefined;
}

function inRange(time: Time): Timestamp {
  const fault = faultOf(time);
  if (fault !== undefined) throw new ProtobufError("out_of_range", fault);
  return time;
}

/** True if it lies in the years 1 to 9999, with `nanos` from 0 to 999,999,999. Every conversion demands that. */
export function timestampIsValid(timestamp: MessageInput<Timestamp>): boolean {
  return faultOf(exactTime(timestamp)) === undefined;
}

/** The present moment, to the millisecond. */
export function timestampNow(): Timestamp {
  return timestampFromMillis(Date.now());
}

export function timestampFromDate(date: Date): Timestamp {
  if (kindOf(date) !== "Date") throw invalidType("a Date", date);
  if (Number.isNaN(date.getTime())) throw new ProtobufError("invalid_value", "the Date is invalid");
  return timestampFromMillis(date.getTime());
}

/** Rounds down to the millisecond. */
export function timestampToDate(timestamp: MessageInput<Timestamp>): Date {
  return new Date(timestampToMillis(timestamp));
}

/** From seconds since 1970, which may have a fraction. */
export function timestampFromSeconds(seconds: number | bigint): Timestamp {
  return timestampFromNanos(countToNanos(seconds, NANOS_PER_SECOND));
}

/** From milliseconds since 1970, which may have a fraction. */
export function timestampFromMillis(millis: number | bigint): Timestamp {
  return timestampFromNanos(countToNanos(millis, NANOS_PER_MILLI));
}

/** From microseconds since 1970, which may have a fraction. */
export function timestampFromMicros(micros: number | bigint): Timestamp {
  return timestampFromNanos(countToNanos(micros, NANOS_PER_MICRO));
}

/** From nanoseconds since 1970. */
export function timestampFromNanos(nanos: number | bigint): Timestamp {
  const total = countToNanos(nanos, 1n);
  const part = ((total % NANOS_PER_SECOND) + NANOS_PER_SECOND) % NANOS_PER_SECOND;
  return inRange({ seconds: (total - part) / NANOS_PER_SECOND, nanos: Number(part) });
}

/** Whole seconds since 1970, rounded down. */
export function timestampToSeconds(timestamp: MessageInput<Timestamp>): number {
  return Number(inRange(exactTime(timestamp)).seconds);
}

/** Whole milliseconds since 1970, rounded down. */
export function timestampToMillis(timestamp: MessageInput<Timestamp>): number {
  const { seconds, nanos } = inRange(exactTime(timestamp));
  return Number(seconds) * 1000 + Math.floor(nanos / 1e6);
}

/** Whole microseconds since 1970, rounded down. */
export function timestampToMicros(timestamp: MessageInput<Timestamp>): bigint {
  const { seconds, nanos } = inRange(exactTime(timestamp));
  return seconds * 1_000_000n + BigInt(Math.floor(nanos / 1e3));
}

/** Nanoseconds since 1970. */
export function timestampToNanos(timestamp: MessageInput<Timestamp>): bigint {
  return totalNanos(inRange(exactTime(timestamp)));
}

/** RFC 3339 in UTC, with 0, 3, 6 or 9 fractional digits, as in JSON. */
export function timestampToString(timestamp: MessageInput<Timestamp>): string {
  const { seconds, nanos } = inRange(exactTime(timestamp));
  const date = new Date(Number(seconds) * 1000);
  return `${date.toISOString().slice(0, 19)}${formatFraction(nanos)}Z`;
}

const RFC_3339 =
  /^(\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])T([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d{1,9}))?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$/;

/** Reads RFC 3339 with any offset and up to 9 fractional digits, as in JSON. */
export function timestampFromString(text: string): Timestamp {
  const match = RFC_3339.exec(checkString(text));
  const days = match ? daysSinceEpoch(Number(match[1]), Number(match[2]), Number(match[3])) : undefined;
  if (!match || days === undefined) throw malformed('a timestamp such as "2024-01-31T09:30:00Z"', text);
  const [, , , , hour, minute, second, fraction, sign, offsetHour, offsetMinute] = match;
  const offset = sign ? (Number(offsetHour) * 60 + Number(offsetMinute)) * (sign === "-" ? -1 : 1) : 0;
  const minutes = Number(hour) * 60 + Number(minute) - offset;
  const seconds = days * SECONDS_PER_DAY + minutes * 60 + Number(second);
  return inRange({ seconds: BigInt(seconds), nanos: parseFraction(fraction) });
}

/** `undefined` if the month has no such day. */
export function daysSinceEpoch(year: number, month: number, day: number): number | undefined {
  // One era later, since `Date.UTC` takes the years below 100 for 1900 and after.
  const millis = Date.UTC(year + 400, month - 1, day);
  if (day > 28 && millis >= Date.UTC(year + 400, month, 1)) return undefined;
  return millis / (SECONDS_PER_DAY * 1000) - DAYS_PER_ERA;
}
