import { quote } from "../fastpath/code.js";

/** Any text as a JavaScript string literal. It never reads as an insertion point. */
export function stringLiteral(text: string): string {
  return quote(text).replaceAll("@@", "@\\x40");
}

/** A scalar as an expression. Names no global, since `NaN` and `Infinity` can be messages. */
export function valueLiteral(value: unknown): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "bigint") return `${value}n`;
  if (value instanceof Uint8Array) return `$.bytesOf([${value.join(", ")}])`;
  if (typeof value === "number" && !Number.isFinite(value)) return `${Math.sign(value) || 0} / 0`;
  return Object.is(value, -0) ? "-0" : `${value}`;
}
