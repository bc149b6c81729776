import { nativeUtf8 } from "./platform.js";

/*
 * A string field either validates its UTF-8 or keeps invalid bytes. In the second kind, each invalid byte
 * reads as the lone surrogate U+DC00 + byte and is written back as that byte.
 */

/** Below these counts, a loop is cheaper than a call into the platform. */
const FEW_BYTES = 10;
const FEW_CHARACTERS = 32;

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
  // The platform turns bad bytes into U+FFFD, so a result without one needs no further check.
  const native = end - start >= FEW_BYTES ? nativeUtf8().decode?.(bytes, start, end) : undefined;
  return native !== undefined && !native.includes("\ufffd")
    ? native
    : decodeByLoop(bytes, start, end, validate);
}

function decodeByLoop(bytes: Uint8Array, start: number, end: number, validate: boolean): string | undefined {
  let text = "";
  for (let at = start; at < end; ) {
    const points: number[] = [];
    while (at < end && points.length < 4096) {
      const lead = bytes[at++]!;
      let point = lead;
      if (lead > 0x7f) {
        const extra = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
        point = lead < 0xc2 || lead > 0xf4 || at + extra > end ? -1 : lead & (0x3f >> extra);
        for (let i = at; i < at + extra && point >= 0; i++)
          point = bytes[i]! >> 6 === 2 ? (point << 6) | (bytes[i]! & 0x3f) : -1;
        // The lower bound refuses a character that has a shorter form.
        if (point >= 2 << (5 * extra) && point <= 0x10ffff && point >> 11 !== 0x1b) at += extra;
        else if (validate) return undefined;
        else point = 0xdc00 + lead;
      }
      points.push(point);
    }
    text += String.fromCodePoint(...points);
  }
  return text;
}

/**
 * Writes `text` at `start`, which must have room for three bytes a character, and returns the count of bytes.
 * A lone surrogate becomes U+FFFD, unless it stands for a kept byte and `validate` is off.
 */
export function encodeUtf8Into(text: string, bytes: Uint8Array, start: number, validate: boolean): number {
  const length = text.length;
  if (length >= FEW_CHARACTERS) {
    const written = nativeUtf8().encode?.(bytes, text, start, length * 3);
    if (written !== undefined && (validate || written === length)) return written;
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
