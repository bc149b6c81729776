import type { DynamicMessage } from "../../message/shape.js";
import { fail } from "../../message/unknown.js";
import { checkInt64 } from "../../wire/scalar-check.js";
import { MOST_NANOS } from "../../wkt/time.js";
import type { Output } from "./output.js";
import { putPadded, putWhole } from "./put-number.js";

export function putDuration({ view }: Output, start: number, duration: DynamicMessage): number {
  const seconds = secondsOf(duration);
  const nanos = nanosOf(duration);
  if (Math.abs(seconds) > 315_576_000_000 || seconds * nanos < 0) fail();
  // A quote and a minus sign.
  view.setUint16(start, 0x2d22, true);
  const at = putWhole(view, seconds < 0 || nanos < 0 ? start + 2 : start + 1, Math.abs(seconds));
  return putEnding(view, at, Math.abs(nanos), "s");
}

export function putTimestamp({ view }: Output, start: number, timestamp: DynamicMessage): number {
  const seconds = secondsOf(timestamp);
  const nanos = nanosOf(timestamp);
  if (nanos < 0 || seconds < -62_135_596_800 || seconds > 253_402_300_799) fail();
  const days = Math.floor(seconds / 86_400);
  const second = (seconds - days * 86_400) | 0;
  // Counted from 1 March of the year 0, a leap day ends its year and months repeat every 153 days.
  const quarterDays = ((days + 719_468) | 0) * 4 + 3;
  const century = (quarterDays / 146_097) | 0;
  const inCentury = (quarterDays % 146_097) | 3;
  const fifths = ((inCentury % 1461) >> 2) * 5 + 2;
  const month = ((fifths / 153) | 0) + 3;
  const year = century * 100 + ((inCentury / 1461) | 0) + (month > 12 ? 1 : 0);
  let at = putPart(view, start, '"', year, 4);
  at = putPart(view, at, "-", month > 12 ? month - 12 : month, 2);
  at = putPart(view, at, "-", (((fifths % 153) / 5) | 0) + 1, 2);
  at = putPart(view, at, "T", (second / 3600) | 0, 2);
  at = putPart(view, at, ":", ((second / 60) | 0) % 60, 2);
  return putEnding(view, putPart(view, at, ":", second % 60, 2), nanos, "Z");
}

const putPart = (view: DataView, at: number, before: string, value: number, digits: number): number => {
  view.setUint8(at, before.charCodeAt(0));
  return putPadded(view, at + 1, value, digits);
};

const secondsOf = ({ seconds }: DynamicMessage): number =>
  Number(typeof seconds === "bigint" ? seconds : checkInt64(seconds ?? 0, true));

const nanosOf = (time: DynamicMessage): number => {
  const nanos = time.nanos ?? 0;
  return typeof nanos === "number" && (nanos | 0) === nanos && Math.abs(nanos) <= MOST_NANOS
    ? nanos | 0
    : fail();
};

/** 0, 3, 6 or 9 fractional digits, a letter and the closing quote. */
const putEnding = (view: DataView, start: number, nanos: number, letter: string): number => {
  let at = nanos === 0 ? start : putPart(view, start, ".", (nanos / 1e6) | 0, 3);
  if (nanos % 1e6 !== 0) at = putPadded(view, at, ((nanos / 1e3) | 0) % 1e3, 3);
  if (nanos % 1e3 !== 0) at = putPadded(view, at, nanos % 1e3, 3);
  view.setUint16(at, 0x2200 | letter.charCodeAt(0), true);
  return at + 2;
};
