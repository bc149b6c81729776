import { NO_OPTIONS } from "../../message/read-state.js";
import { fail } from "../../message/unknown.js";
import type { FromJsonOptions } from "../options.js";
import { isWellFormed } from "../unicode.js";
import { isWide, textCopier, Units } from "./platform.js";

/** Zeros after the text. They end every token, so no scan has to look for the end. */
const PADDING = 16;
const FIRST_CAPACITY = 8 << 10;

/** JSON text with a byte for each of its characters, which can be scanned by words. A character above U+00FF is 255. */
export class Input {
  readonly copier = textCopier();
  bytes = new Uint8Array(FIRST_CAPACITY);
  view = new DataView(this.bytes.buffer);
  text = "";
  #isWide = false;
  options: FromJsonOptions = NO_OPTIONS;
  /** Where the value that was read last ends. */
  position = 0;
  /** A copy of part of the text, which strings are cut from: an engine may keep all of it alive for one of them. */
  window = "";
  windowStart = 0;
  #units = new Units(0);

  load(text: string, options: FromJsonOptions): void {
    const { length } = text;
    if (length + PADDING > this.bytes.length) {
      this.bytes = new Uint8Array(length + (length >> 2) + PADDING);
      this.view = new DataView(this.bytes.buffer);
    }
    this.text = text;
    this.options = options;
    this.#isWide = isWide(text);
    if (this.#isWide) this.#loadWide(text);
    else this.copier.writeLatin1(text, this.bytes);
    this.view.setFloat64(length, 0);
    this.view.setFloat64(length + 8, 0);
  }

  /** Part of the text, as a string that shares no memory with it. */
  copy(start: number, end: number): string {
    return this.#isWide
      ? this.copier.readUnits(this.#units, start, end)
      : this.copier.readLatin1(this.bytes, start, end);
  }

  reset(): void {
    this.text = this.window = "";
    this.windowStart = 0;
    this.options = NO_OPTIONS;
  }

  #loadWide(text: string): void {
    if (!isWellFormed(text)) fail();
    if (this.#units.units.length < text.length) this.#units = new Units(this.bytes.length);
    this.copier.writeUnits(text, this.#units);
    new Uint8ClampedArray(this.bytes.buffer).set(this.#units.units.subarray(0, text.length));
  }
}

const pastSpace = (bytes: Uint8Array, start: number): number => {
  let at = start;
  for (let unit = bytes[at]; unit === 32 || unit === 10 || unit === 13 || unit === 9; ) unit = bytes[++at];
  return at;
};

export const skipSpace: (bytes: Uint8Array, start: number) => number = pastSpace;

// A loop over an array or object gets the start of each item in turn, and then the complement of where it all ends.

export function firstItem(bytes: Uint8Array, start: number, opening: number): number {
  if (bytes[start] !== opening) fail();
  const at = bytes[start + 1]! > 32 ? start + 1 : pastSpace(bytes, start + 1);
  return bytes[at] === opening + 2 ? ~(at + 1) : at;
}

export function nextItem(bytes: Uint8Array, start: number, closing: number): number {
  const unit = bytes[start];
  if (unit === 44 && bytes[start + 1]! > 32) return start + 1;
  return unit === closing ? ~(start + 1) : nextSpacedItem(bytes, start, closing);
}

const nextSpacedItem = (bytes: Uint8Array, start: number, closing: number): number => {
  const at = pastSpace(bytes, start);
  return bytes[at] === 44 ? pastSpace(bytes, at + 1) : bytes[at] === closing ? ~(at + 1) : fail();
};

/** From the end of a key to the start of its value. */
export function pastColon(bytes: Uint8Array, start: number): number {
  if (bytes[start] === 58 && bytes[start + 1]! > 32) return start + 1;
  const at = pastSpace(bytes, start);
  return bytes[at] === 58 ? pastSpace(bytes, at + 1) : fail();
}

export function pastNull({ view }: Input, at: number): number {
  return view.getInt32(at, true) === 0x6c6c756e ? at + 4 : fail();
}

export function takeBool(input: Input, at: number): boolean {
  const word = input.view.getInt32(at, true);
  const value = word === 0x65757274;
  if (!value && (word !== 0x736c6166 || input.bytes[at + 4] !== 0x65)) fail();
  input.position = value ? at + 4 : at + 5;
  return value;
}
