import { ProtobufError } from "../wire/error.js";
import { checkInt32, checkInt64 } from "../wire/scalar-check.js";
import { compareUtf8 } from "../wire/utf8.js";
import { BOOL, is64Bit, isSigned, STRING } from "./field-type.js";

/** Stores an entry as an own property, whatever its key. */
export function setEntry<V>(map: { [key: string]: V }, key: string | number, value: V): void {
  const index = typeof key === "number" ? key : key.length < 5 && key.charCodeAt(0) < 58 ? Number(key) : 0;
  if (index > 64 && index < 8192 && !(index - 1 in map)) makeSparse(map, value);
  if (key !== "__proto__") map[key] = value;
  else Object.defineProperty(map, key, { value, writable: true, enumerable: true, configurable: true });
}

const FAR_INDEX = 0xfffffffe;

/** V8 would make room for every index below a lone key such as 1000: 12 kB for 7 bytes of input. A far index stops that. */
function makeSparse<V>(map: { [key: string]: V }, filler: V): void {
  if (FAR_INDEX in map) return;
  map[FAR_INDEX] = filler;
  delete map[FAR_INDEX];
}

/** The value that a key stands for. Only one spelling is taken, so that two keys never mean the same. */
export function parseKey(key: string, type: number): string | number | bigint | boolean {
  if (type === STRING) return key;
  const number = Number(key);
  if (number > 0 && (number | 0) === number && type !== BOOL && `${number}` === key) {
    return is64Bit(type) ? BigInt(number) : number;
  }
  if (!(type === BOOL ? /^(?:true|false)$/ : /^(?:0|-?[1-9]\d*)$/).test(key)) {
    const expected = type === BOOL ? '"true" or "false"' : "a decimal integer";
    throw new ProtobufError("invalid_type", `expected ${expected} as the key`);
  }
  if (type === BOOL) return key === "true";
  return is64Bit(type) ? checkInt64(key, isSigned(type)) : checkInt32(Number(key), isSigned(type));
}

/** Sorts in place as protoc does: numbers by value, strings by their UTF-8 bytes, `false` first. */
export function sortKeys(keys: string[], type: number): string[] {
  return keys.sort(type === STRING || type === BOOL ? compareUtf8 : compareDecimals);
}

function compareDecimals(a: string, b: string): number {
  const negative = a[0] === "-";
  if (negative !== (b[0] === "-")) return negative ? -1 : 1;
  const magnitude = a.length - b.length || (a < b ? -1 : 1);
  return negative ? -magnitude : magnitude;
}

/** A list index or map key as it stands in an error's path. */
export function pathKey(key: string | number, keyType?: number): string {
  return `[${keyType === STRING ? JSON.stringify(key) : key}]`;
}
