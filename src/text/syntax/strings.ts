import { decodeUtf8, encodeUtf8 } from "../../wire/utf8.js";

/** Bytes held one to a character. A literal is usually short ASCII, which then needs no conversion at all. */
export type ByteString = string;

const NON_ASCII = /[\x80-\uffff]/;

export function byteStringToBytes(bytes: ByteString): Uint8Array<ArrayBuffer> {
  const array = new Uint8Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) array[i] = bytes.charCodeAt(i);
  return array;
}

export function bytesToByteString(array: Uint8Array): ByteString {
  let bytes = "";
  for (let i = 0; i < array.length; i += 4096) {
    bytes += Reflect.apply(String.fromCharCode, null, array.subarray(i, i + 4096));
  }
  return bytes;
}

/** Reads the bytes as UTF-8. An invalid byte becomes U+DC00 + byte; `hasEscapedBytes` tells if there was one. */
export function byteStringToText(bytes: ByteString): string {
  return NON_ASCII.test(bytes) ? decodeUtf8(byteStringToBytes(bytes), 0, bytes.length, false) : bytes;
}

export function textToByteString(text: string): ByteString {
  return NON_ASCII.test(text) ? bytesToByteString(encodeUtf8(text)) : text;
}

const ESCAPE_LETTERS = "abfnrtv";
const ESCAPED_CONTROLS = "\x07\b\f\n\r\t\v";
const BACKSLASH = 92;
const HEX_ESCAPE =
  /[xX]([\da-fA-F]{1,2})|(?:u|U0000)([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})|(u[\da-fA-F]{4}|U[\da-fA-F]{8})/y;

const isOctal = (char: number): boolean => char >> 3 === 6;

/** The bytes of a string token, quotes included. */
export function unescapeString(token: string): ByteString {
  return unescapeBytes(token.slice(1, -1));
}

/** The bytes of text with C escapes, such as a descriptor's default for a `bytes` field. */
export function unescapeBytes(text: string): ByteString {
  const raw = textToByteString(text);
  if (!raw.includes("\\")) return raw;
  // Not `replace`, which keeps all its matches in memory at once. No escape is shorter than its bytes.
  const bytes = new Uint8Array(raw.length);
  let count = 0;
  for (let at = 0; at < raw.length; ) {
    let byte = raw.charCodeAt(at++);
    if (byte !== BACKSLASH || at === raw.length) {
      bytes[count++] = byte;
    } else if (isOctal(raw.charCodeAt(at))) {
      const end = Math.min(at + 3, raw.length);
      for (byte = 0; at < end && isOctal(raw.charCodeAt(at)); ) byte = byte * 8 + (raw.charCodeAt(at++) & 7);
      bytes[count++] = byte;
    } else {
      HEX_ESCAPE.lastIndex = at;
      const match = HEX_ESCAPE.exec(raw);
      const meant = match ? hexEscapeBytes(match) : letterEscapeByte(raw[at]!);
      for (let i = 0; i < meant.length; i++) bytes[count++] = meant.charCodeAt(i);
      at += match ? match[0].length : 1;
    }
  }
  return bytesToByteString(bytes.subarray(0, count));
}

function letterEscapeByte(letter: string): ByteString {
  const index = ESCAPE_LETTERS.indexOf(letter);
  return index < 0 ? letter : ESCAPED_CONTROLS[index]!;
}

function hexEscapeBytes([, byte, high, low, unicode]: RegExpExecArray): ByteString {
  if (byte) return String.fromCharCode(Number.parseInt(byte, 16));
  if (unicode) return codePointBytes(Number.parseInt(unicode.slice(1), 16));
  return textToByteString(String.fromCharCode(Number.parseInt(high!, 16), Number.parseInt(low!, 16)));
}

/** As protoc has it: a lone surrogate takes three bytes, and a number past Unicode stays an escape. */
function codePointBytes(point: number): ByteString {
  if (point > 0x10ffff) return `\\U${point.toString(16).padStart(8, "0")}`;
  if (point >> 11 !== 0x1b) return textToByteString(String.fromCodePoint(point));
  return String.fromCharCode(0xed, 0x80 | ((point >> 6) & 0x3f), 0x80 | (point & 0x3f));
}

/** The inside of a string literal in printable ASCII, with protoc's choice of escapes. */
export function escapeBytes(bytes: ByteString): string {
  let text = "";
  // A piece at a time, since `replace` keeps all its matches in memory at once.
  for (let at = 0; at < bytes.length; at += 4096)
    text += bytes.slice(at, at + 4096).replace(/[^ -~]|["'\\]/g, escapeByte);
  return text;
}

function escapeByte(char: string): string {
  if (char === "\n" || char === "\r" || char === "\t")
    return `\\${ESCAPE_LETTERS[ESCAPED_CONTROLS.indexOf(char)]}`;
  return `\\${char >= " " && char <= "~" ? char : char.charCodeAt(0).toString(8).padStart(3, "0")}`;
}

/** Keeps an error message short, whatever the input. */
export const shorten = (text: string): string => (text.length > 100 ? `${text.slice(0, 100)}...` : text);
