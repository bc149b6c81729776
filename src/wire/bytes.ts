import { ProtobufError } from "./error.js";

/** The zero value of every `bytes` field. One array serves all, since it has no content to change. */
export const EMPTY_BYTES: Uint8Array<ArrayBuffer> = /*@__PURE__*/ new Uint8Array(0);

/** The built-in kind of a value, such as `Object`, `Date` or `Uint8Array`. Works across realms. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** True for a `Uint8Array` or `Buffer` of any realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || (ArrayBuffer.isView(value) && kindOf(value) === "Uint8Array");
}

/** Checks binary input from a caller. */
export function asBytes(input: Uint8Array | ArrayBuffer): Uint8Array {
  if (isBytes(input)) return input;
  if (kindOf(input) === "ArrayBuffer") return new Uint8Array(input);
  throw new ProtobufError("invalid_type", `expected a Uint8Array, got ${kindOf(input)}`);
}

/** A plain `Uint8Array` over the same memory, even when `bytes` is a `Buffer`. */
export function viewBytes(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

/** A plain `Uint8Array` that owns exactly its buffer, even when `bytes` is a `Buffer`. */
export function copyBytes(bytes: Uint8Array, start = 0, end: number = bytes.length): Uint8Array<ArrayBuffer> {
  const length = end - start;
  const copy = new Uint8Array(length);
  // A loop is cheaper than the view that `set` needs, up to about this length.
  if (length <= 32) for (let i = 0; i < length; i++) copy[i] = bytes[start + i]!;
  else copy.set(viewBytes(bytes, start, end));
  return copy;
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
