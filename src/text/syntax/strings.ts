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
const ESCAPES =
  /\\(?:([0-7]{1,3})|[xX]([\da-fA-F]{1,2})|(?:u|U0000)([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})|(u[\da-fA-F]{4}|U[\da-fA-F]{8})|(.))/g;

/** The bytes of a string token, quotes included. */
export function unescapeString(token: string): ByteString {
  return unescapeBytes(token.slice(1, -1));
}

/** The bytes of text with C escapes, such as a descriptor's default for a `bytes` field. */
export function unescapeBytes(text: string): ByteString {
  const raw = textToByteString(text);
  if (!raw.includes("\\")) return raw;
  return raw.replace(ESCAPES, (_, octal, hex, high, low, unicode, letter) => {
    if (octal || hex) return String.fromCharCode(Number.parseInt(octal ?? hex, octal ? 8 : 16) & 0xff);
    if (high)
      return textToByteString(String.fromCharCode(Number.parseInt(high, 16), Number.parseInt(low, 16)));
    if (unicode) return codePointBytes(Number.parseInt(unicode.slice(1), 16));
    return ESCAPED_CONTROLS[ESCAPE_LETTERS.indexOf(letter)] ?? letter;
  });
}

/** As protoc has it: a lone surrogate takes three bytes, and a number past Unicode stays an escape. */
function codePointBytes(point: number): ByteString {
  if (point > 0x10ffff) return `\\U${point.toString(16).padStart(8, "0")}`;
  if (point >> 11 !== 0x1b) return textToByteString(String.fromCodePoint(point));
  return String.fromCharCode(0xed, 0x80 | ((point >> 6) & 0x3f), 0x80 | (point & 0x3f));
}

/** The inside of a string literal in printable ASCII, with protoc's choice of escapes. */
export function escapeBytes(bytes: ByteString): string {
  return bytes.replace(/[^ -~]|["'\\]/g, (char) => {
    if (char === "\n" || char === "\r" || char === "\t")
      return `\\${ESCAPE_LETTERS[ESCAPED_CONTROLS.indexOf(char)]}`;
    return `\\${char >= " " && char <= "~" ? char : char.charCodeAt(0).toString(8).padStart(3, "0")}`;
  });
}
