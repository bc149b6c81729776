import { HIGH } from "./bits.js";

type Decode = (bytes: Uint8Array, start: number, end: number) => string;

/** The platform's own text routines, which beat a loop on all but short strings. */
export interface NativeUtf8 {
  /** Invalid input reads as U+FFFD, and a leading U+FEFF is kept. */
  decode: Decode | undefined;
  /** Writes whole characters only, and returns the count of bytes. */
  encode: ((bytes: Uint8Array, text: string, at: number, room: number) => number) | undefined;
  /** A character for each byte. Right for ASCII; for other bytes, any one character will do. */
  latin1: Decode | undefined;
  /** From UTF-16 code units, where that is a plain copy. */
  utf16: Decode | undefined;
}

type Slice = (this: Uint8Array, start: number, end: number) => string;

interface BufferMethods {
  utf8Slice: Slice;
  latin1Slice: Slice;
  ucs2Slice: Slice;
  utf8Write(this: Uint8Array, text: string, at: number, room: number): number;
}

interface Platform {
  process?: { versions?: { node?: string } };
  Buffer?: { prototype: BufferMethods };
  TextDecoder?: new (label: string, options: object) => { decode(bytes: Uint8Array): string };
  TextEncoder?: new () => { encodeInto?(text: string, into: Uint8Array): { written: number } };
}

let found: NativeUtf8 | undefined;

/** Looks at the globals on first use, never at import: a platform may have none of them. */
export function nativeUtf8(): NativeUtf8 {
  return found ?? (found = fromBuffer(globalThis as Platform) ?? fromWeb(globalThis as Platform));
}

/** Buffer's methods take a range, which saves making a view for each string. A polyfill's are no gain. */
function fromBuffer({ process, Buffer }: Platform): NativeUtf8 | undefined {
  if (!process?.versions?.node || !Buffer) return undefined;
  // As constants of these closures, V8 calls them directly.
  const { utf8Slice, utf8Write, latin1Slice, ucs2Slice } = Buffer.prototype;
  const native = {
    decode: (bytes, start, end) => utf8Slice.call(bytes, start, end),
    encode: (bytes, text, at, room) => utf8Write.call(bytes, text, at, room),
    latin1: (bytes, start, end) => latin1Slice.call(bytes, start, end),
    utf16: HIGH === 1 ? (bytes, start, end) => ucs2Slice.call(bytes, start, end) : undefined,
  } satisfies NativeUtf8;
  try {
    // Not every imitation of Buffer has them all, or takes a plain array.
    const probe = new Uint8Array(2);
    native.encode(probe, "a", 0, 1);
    return native.decode(probe, 0, 1) + native.latin1(probe, 0, 1) + (native.utf16?.(probe, 0, 2) ?? "a") ===
      "aaa"
      ? native
      : undefined;
  } catch {
    return undefined;
  }
}

function fromWeb({ TextDecoder, TextEncoder }: Platform): NativeUtf8 {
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
    latin1: undefined,
    utf16: undefined,
  };
}
