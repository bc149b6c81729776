import { isDecimal, parseInteger } from "./numbers.js";
import type { TextValue } from "./parser.js";

// What the text format accepts for each kind of field. Each gives `undefined` for anything else.

/** An integer from `min` to `max`. An unsigned field takes no minus sign, even on zero. */
export function integerOf(value: TextValue, min: bigint, max: bigint): bigint | undefined {
  if (value.kind !== "integer" || (value.negative && min === 0n)) return undefined;
  const magnitude = parseInteger(value.text);
  if (magnitude === undefined) return undefined;
  const integer = value.negative ? -magnitude : magnitude;
  return integer >= min && integer <= max ? integer : undefined;
}

/** A decimal number, or `inf`, `infinity` or `nan` in any case. */
export function floatOf(value: TextValue): number | undefined {
  if (value.kind === "string" || value.kind === "message") return undefined;
  let magnitude: number;
  if (value.kind !== "identifier" && isDecimal(value.text)) magnitude = Number.parseFloat(value.text);
  else if (/^inf(?:inity)?$/i.test(value.text)) magnitude = Number.POSITIVE_INFINITY;
  else if (/^nan$/i.test(value.text)) magnitude = Number.NaN;
  else return undefined;
  return value.negative ? -magnitude : magnitude;
}

/** `true`, `True`, `t` or 1, and their opposites. */
export function boolOf(value: TextValue): boolean | undefined {
  if (value.kind === "identifier" && !value.negative) {
    return /^(?:[tT]rue|t)$/.test(value.text)
      ? true
      : /^(?:[fF]alse|f)$/.test(value.text)
        ? false
        : undefined;
  }
  const integer = integerOf(value, 0n, 1n);
  return integer === undefined ? undefined : integer === 1n;
}
