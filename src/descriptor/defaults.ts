import { EMPTY_BYTES } from "../wire/bytes.js";
import { encodeUtf8 } from "../wire/utf8.js";
import type { ScalarType } from "./types.js";

type Scalar = string | number | bigint | boolean | Uint8Array;

/** Reads a default as a descriptor spells it. No text gives the zero value, and bad text `undefined`. */
export function parseDefault(type: ScalarType, text: string | undefined): Scalar | undefined {
  if (type === "string") return text ?? "";
  if (type === "bytes") return text ? unescapeBytes(text) : EMPTY_BYTES;
  if (type === "bool") return text === "true" || (text === undefined || text === "false" ? false : undefined);
  if (text === undefined) return type.endsWith("64") ? 0n : 0;
  if (type === "double" || type === "float") {
    if (!/^-?(?:inf|nan|(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)$/i.test(text)) return undefined;
    const value = Number(text.replace(/inf/i, "Infinity"));
    return type === "float" ? Math.fround(value) : value;
  }
  const match = /^(-?)(?:(0x[\da-f]{1,16})|0([0-7]{1,22})|(0|[1-9]\d{0,19}))$/i.exec(text);
  if (match === null) return undefined;
  const value = BigInt(match[2] ?? match[4] ?? `0o${match[3]}`) * (match[1] ? -1n : 1n);
  const bits = type.endsWith("64") ? 64 : 32;
  if ((/^[uf]/.test(type) ? BigInt.asUintN(bits, value) : BigInt.asIntN(bits, value)) !== value)
    return undefined;
  return bits === 64 ? value : Number(value);
}

const ESCAPE = /\\(?:([0-7]{1,3})|[xX]([\da-fA-F]{1,2})|([abfnrtv\\'"?])|)|[^\\]+/g;

function unescapeBytes(text: string): Uint8Array | undefined {
  const bytes: number[] = [];
  for (const [whole, octal, hex, letter] of text.matchAll(ESCAPE)) {
    if (octal ?? hex) bytes.push(Number.parseInt((octal ?? hex)!, octal ? 8 : 16));
    else if (letter)
      bytes.push("abtnvfr".includes(letter) ? 7 + "abtnvfr".indexOf(letter) : letter.charCodeAt(0));
    else if (whole === "\\") return undefined;
    else for (const byte of encodeUtf8(whole)) bytes.push(byte);
  }
  return Uint8Array.from(bytes);
}
