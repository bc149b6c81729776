import { HIGH } from "../../wire/bits.js";
import { nativeUtf8 } from "../../wire/platform.js";

/** Memory for UTF-16 text, with the view of it that the platform's routines take. */
export class Units {
  readonly units: Uint16Array;
  readonly bytes: Uint8Array;

  constructor(length: number) {
    this.units = new Uint16Array(length);
    this.bytes = new Uint8Array(this.units.buffer);
  }
}

/** Plain copies between strings and arrays of their characters. */
export interface TextCopier {
  /** For text with no character above U+00FF. */
  writeLatin1(text: string, into: Uint8Array): void;
  writeUnits(text: string, into: Units): void;
  /** Half of a surrogate pair at either end may be replaced. */
  readUnits(from: Units, start: number, end: number): string;
  readLatin1(bytes: Uint8Array, start: number, end: number): string;
}

interface BufferMethods {
  latin1Write?(this: Uint8Array, text: string, at: number, room: number): number;
  ucs2Write?(this: Uint8Array, text: string, at: number, room: number): number;
  ucs2Slice?(this: Uint8Array, start: number, end: number): string;
}

const WIDE_CHARACTER = /[\u0100-\uffff]/;

/** Takes no time for a string that the engine holds in single bytes. */
export function isWide(text: string): boolean {
  return WIDE_CHARACTER.test(text);
}

export function textCopier(): TextCopier {
  const { latin1 } = nativeUtf8();
  const { latin1Write, ucs2Write, ucs2Slice } =
    (globalThis as { Buffer?: { prototype: BufferMethods } }).Buffer?.prototype ?? {};
  const isLittleEndian = HIGH === 1;
  if (!latin1 || !latin1Write || !ucs2Write || !ucs2Slice || !isLittleEndian) return PORTABLE;
  return {
    writeLatin1: (text, into) => void latin1Write.call(into, text, 0, text.length),
    writeUnits: (text, into) => void ucs2Write.call(into.bytes, text, 0, text.length * 2),
    readUnits: (from, start, end) => ucs2Slice.call(from.bytes, start * 2, end * 2),
    readLatin1: latin1,
  };
}

const PORTABLE: TextCopier = {
  writeLatin1: copyByLoop,
  writeUnits: (text, into) => copyByLoop(text, into.units),
  readUnits: (from, start, end) => textOf(from.units, start, end),
  readLatin1: textOf,
};

function copyByLoop(text: string, into: Uint8Array | Uint16Array): void {
  for (let i = 0; i < text.length; i++) into[i] = text.charCodeAt(i);
}

function textOf(units: Uint8Array | Uint16Array, start: number, end: number): string {
  let text = "";
  for (let at = start; at < end; at += 4096)
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, Math.min(at + 4096, end)));
  return text;
}
