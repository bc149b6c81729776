import { nativeUtf8 } from "./platform.js";

/*
 * A string field either validates its UTF-8 or keeps invalid bytes. In the second kind, each invalid byte
 * reads as the lone surrogate U+DC00 + byte and is written back as that byte.
 */

/** Below this many bytes or characters, a loop is cheaper than a call into the platform. */
export const SHORT_STRING = 32;

const LONE_LOW_SURROGATE = /(?:^|[^\ud800-\udbff])[\udc80-\udcff]/;

/** True if the text holds a byte that was not valid UTF-8 when it was read. */
export function hasEscapedBytes(text: string): boolean {
  return LONE_LOW_SURROGATE.test(text);
}

/** Reads `bytes[start..end]`. With `validate`, invalid input gives `undefined`. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, validate: false): string;
export function decodeUtf8(
  bytes: Uint8Array,
  start: number,
  end: number,
  validate: boolean,
): string | undefined;
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, validate: boolean) {
  const length = end - start;
  if (length >= SHORT_STRING) {
    const { decode, utf16 } = nativeUtf8();
    const step = length >> 2;
    const sample =
      bytes[start]! | bytes[start + step]! | bytes[end - 2 * step]! | bytes[end - step]! | bytes[end - 2]!;
    // Node's decoder is quick on ASCII alone: on other text the loop is twice as fast.
    const text = sample < 128 || utf16 === undefined ? decode?.(bytes, start, end) : undefined;
    // The platform turns bad bytes into U+FFFD, so a result without one needs no further check.
    if (text !== undefined && !text.includes("\ufffd")) return text;
  }
  return decodeUtf8ByLoop(bytes, start, end, validate);
}

const MOST_UNITS = 4096;
const units = /*@__PURE__*/ new Uint16Array(MOST_UNITS + 1);
const unitBytes = /*@__PURE__*/ (() => new Uint8Array(units.buffer))();

export function decodeUtf8ByLoop(
  bytes: Uint8Array,
  start: number,
  end: number,
  validate: boolean,
): string | undefined {
  let text = "";
  for (let at = start; at < end; ) {
    let count = 0;
    while (at < end && count < MOST_UNITS) {
      const lead = bytes[at++]!;
      units[count++] = lead;
      if (lead < 0x80) continue;
      // Each is from 0 to 63 if it continues the character.
      const second = at < end ? bytes[at]! ^ 0x80 : 64;
      if (lead < 0xe0) {
        if (lead > 0xc1 && second < 64) {
          units[count - 1] = ((lead & 31) << 6) | second;
          at++;
          continue;
        }
      } else if (at + 1 < end) {
        const third = bytes[at + 1]! ^ 0x80;
        const point = ((lead & 15) << 12) | (second << 6) | third;
        if (lead < 0xf0) {
          if ((second | third) < 64 && point > 0x7ff && point >> 11 !== 0x1b) {
            units[count - 1] = point;
            at += 2;
            continue;
          }
        } else if (at + 2 < end) {
          const fourth = bytes[at + 2]! ^ 0x80;
          if ((second | third | fourth) < 64 && point > 0x3ff && point < 0x4400) {
            units[count - 1] = 0xd7c0 + (point >> 4);
            units[count++] = 0xdc00 | ((point & 15) << 6) | fourth;
            at += 3;
            continue;
          }
        }
      }
      if (validate) return undefined;
      units[count - 1] = 0xdc00 + lead;
    }
    text += textOfUnits(count);
  }
  return text;
}

function textOfUnits(count: number): string {
  const native = count > 8 ? nativeUtf8().utf16?.(unitBytes, 0, count * 2) : undefined;
  if (native !== undefined) return native;
  const codes: number[] = Array(count);
  for (let i = 0; i < count; i++) codes[i] = units[i]!;
  return String.fromCharCode.apply(null, codes);
}

/**
 * Writes `text` at `start`, which must have room for three bytes a character, and returns the count of bytes.
 * A lone surrogate becomes U+FFFD, unless it stands for a kept byte and `validate` is off.
 */
export function encodeUtf8Into(text: string, bytes: Uint8Array, start: number, validate: boolean): number {
  const length = text.length;
  if (length >= SHORT_STRING) {
    const written = nativeUtf8().encode?.(bytes, text, start, length * 3);
    if (written !== undefined && (validate || written === length || !hasEscapedBytes(text))) return written;
  }
  let at = start;
  for (let i = 0; i < length; i++) {
    let point = text.charCodeAt(i);
    if (point < 0x80) {
      bytes[at++] = point;
      continue;
    }
    if (point >> 11 === 0x1b) {
      point = text.codePointAt(i)!;
      if (point > 0xffff) i++;
      else if (validate || point >> 7 !== 0xdc80 >> 7) point = 0xfffd;
      else {
        bytes[at++] = point;
        continue;
      }
    }
    if (point < 0x800) bytes[at++] = 0xc0 | (point >> 6);
    else {
      if (point < 0x10000) bytes[at++] = 0xe0 | (point >> 12);
      else {
        bytes[at++] = 0xf0 | (point >> 18);
        bytes[at++] = 0x80 | ((point >> 12) & 0x3f);
      }
      bytes[at++] = 0x80 | ((point >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (point & 0x3f);
  }
  return at - start;
}

/** The bytes of `text`; see `encodeUtf8Into`. */
export function encodeUtf8(text: string, validate = false): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length * 3);
  return bytes.slice(0, encodeUtf8Into(text, bytes, 0, validate));
}

/** Orders strings as their UTF-8 bytes sort, which puts surrogate pairs after U+FFFF. */
export function compareUtf8(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}
