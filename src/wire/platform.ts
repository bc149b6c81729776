/** The platform's own UTF-8 routines, which beat a loop on all but short strings. */
export interface NativeUtf8 {
  /** Called with the bytes as `this`. Invalid input reads as U+FFFD, and a leading U+FEFF is kept. */
  decode: ((this: Uint8Array, start: number, end: number) => string) | undefined;
  /** Called with the bytes as `this`. Writes whole characters only, and returns the count of bytes. */
  encode: ((this: Uint8Array, text: string, at: number, room: number) => number) | undefined;
}

interface Platform {
  process?: { versions?: { node?: string } };
  Buffer?: { prototype: { utf8Slice?: NativeUtf8["decode"]; utf8Write?: NativeUtf8["encode"] } };
  TextDecoder?: new (label: string, options: object) => { decode(bytes: Uint8Array): string };
  TextEncoder?: new () => { encodeInto?(text: string, into: Uint8Array): { written: number } };
}

let found: NativeUtf8 | undefined;

/** Looks at the globals on first use, never at import: a platform may have none of them. */
export function nativeUtf8(): NativeUtf8 {
  found ??= detect(globalThis as Platform);
  return found;
}

function detect({ process, Buffer, TextDecoder, TextEncoder }: Platform): NativeUtf8 {
  // Buffer's methods take a range, which saves making a view for each string. A polyfill's are no gain.
  const buffer = process?.versions?.node ? Buffer?.prototype : undefined;
  if (buffer?.utf8Slice && buffer.utf8Write && acceptsPlainArrays(buffer.utf8Slice)) {
    return { decode: buffer.utf8Slice, encode: buffer.utf8Write };
  }
  const decoder = TextDecoder && new TextDecoder("utf-8", { ignoreBOM: true });
  const encoder = TextEncoder && new TextEncoder();
  return {
    decode:
      decoder &&
      function (start, end) {
        // Browsers refuse to decode shared memory in place.
        return decoder.decode(
          this.buffer instanceof ArrayBuffer ? this.subarray(start, end) : this.slice(start, end),
        );
      },
    encode:
      encoder?.encodeInto &&
      function (text, at, room) {
        return encoder.encodeInto!(text, this.subarray(at, at + room)).written;
      },
  };
}

function acceptsPlainArrays(decode: NonNullable<NativeUtf8["decode"]>): boolean {
  try {
    return decode.call(Uint8Array.of(97), 0, 1) === "a";
  } catch {
    return false;
  }
}
