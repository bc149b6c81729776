import { decodeUtf8 } from "../../wire/utf8.js";

/**
 * The text of a file. Bytes that are not UTF-8 are kept, as protoc keeps them in comments and strings. UTF-16 is
 * recognized by its byte-order mark or by the zero byte of its first character. UTF-32 gives `undefined`.
 */
export function decodeSource(bytes: Uint8Array): string | undefined {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-32") return undefined;
  if (encoding === "utf-8") return decodeUtf8(bytes, 0, bytes.length, false);

  const littleEndian = encoding === "utf-16le";
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units: string[] = [];
  for (let at = view.getUint16(0, littleEndian) === 0xfeff ? 2 : 0; at < bytes.length; at += 2) {
    units.push(at + 1 < bytes.length ? String.fromCharCode(view.getUint16(at, littleEndian)) : "\ufffd");
  }
  return units.join("");
}

/** Judges by the first four bytes. */
export function encodingOf([first, second, third, fourth]: Uint8Array) {
  if ((first === 0 && second === 0 && fourth) || (first && third === 0 && fourth === 0)) return "utf-32";
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? "utf-16be" : "utf-8";
}
