export const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PAD = 61;

/** The value of each Latin-1 character in either alphabet, or -1. */
let digitValues: Int8Array | undefined;

export function makeDigitValues(): Int8Array {
  const values = new Int8Array(256).fill(-1);
  for (let i = 0; i < 64; i++) values[ALPHABET.charCodeAt(i)] = i;
  values["-".charCodeAt(0)] = 62;
  values["_".charCodeAt(0)] = 63;
  return values;
}

/** Standard base64, padded. */
export function encodeBase64(bytes: Uint8Array): string {
  let text = "";
  const codes: number[] = [];
  for (let i = 0; i < bytes.length; i += 3) {
    const left = bytes.length - i;
    const bits = (bytes[i]! << 16) | (left > 1 ? bytes[i + 1]! << 8 : 0) | (left > 2 ? bytes[i + 2]! : 0);
    codes.push(
      ALPHABET.charCodeAt(bits >> 18),
      ALPHABET.charCodeAt((bits >> 12) & 63),
      left > 1 ? ALPHABET.charCodeAt((bits >> 6) & 63) : PAD,
      left > 2 ? ALPHABET.charCodeAt(bits & 63) : PAD,
    );
    if (left <= 3 || codes.length >= 4096) {
      text += String.fromCharCode.apply(null, codes);
      codes.length = 0;
    }
  }
  return text;
}

/** Reads standard or URL-safe base64, padded or not. Gives `undefined` for anything else. */
export function decodeBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  digitValues ??= makeDigitValues();
  let length = text.length;
  if (length % 4 === 0) length -= text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0;
  if (length % 4 === 1) return undefined;
  const bytes = new Uint8Array(Math.floor((length * 3) / 4));
  for (let i = 0, at = 0, bits = 0, count = 0; i < length; i++) {
    const value = digitValues[text.charCodeAt(i)] ?? -1;
    if (value < 0) return undefined;
    bits = (bits << 6) | value;
    count += 6;
    if (count >= 8) {
      count -= 8;
      bytes[at++] = bits >> count;
    }
  }
  return bytes;
}
