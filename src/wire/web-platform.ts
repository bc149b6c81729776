type Decode = (bytes: Uint8Array, start: number, end: number) => string;

/** The platform's own text routines, which beat a loop on all but short strings. */
export interface NativeUtf8 {
  /** Invalid input gives text that holds U+FFFD, and a leading U+FEFF is kept. */
  decode: Decode | undefined;
  /** Writes whole characters only, and returns the count of bytes. */
  encode: ((bytes: Uint8Array, text: string, at: number, room: number) => number) | undefined;
  /** A character for each byte. */
  latin1?: Decode;
}

interface WebPlatform {
  TextDecoder?: new (label: string, options: object) => { decode(bytes: Uint8Array): string };
  TextEncoder?: new () => { encodeInto?(text: string, into: Uint8Array): { written: number } };
}

let found: NativeUtf8 | undefined;

/** Looks at the globals on first use, never at import: a platform may have none of them. */
export function nativeUtf8(): NativeUtf8 {
  return (found ??= fromWeb(globalThis as WebPlatform));
}

function fromWeb({ TextDecoder, TextEncoder }: WebPlatform): NativeUtf8 {
  const decoder = TextDecoder && new TextDecoder("utf-8", { ignoreBOM: true });
  const encoder = TextEncoder && new TextEncoder();
  return {
    // Browsers refuse to decode shared memory in place.
    decode:
      decoder &&
      ((bytes, start, end) =>
        decoder.decode(
          bytes.buffer instanceof ArrayBuffer ? bytes.subarray(start, end) : bytes.slice(start, end),
        )),
    encode:
      encoder?.encodeInto &&
      ((bytes, text, at, room) => encoder.encodeInto!(text, bytes.subarray(at, at + room)).written),
  };
}
