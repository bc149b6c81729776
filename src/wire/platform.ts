import { HIGH } from "./bits.js";
import { type NativeUtf8, nativeUtf8 as webUtf8 } from "./web-platform.js";
import { decodeWide, looksWide } from "./wide-text.js";

// A browser bundle gets `web-platform.ts` in place of this file.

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
}

let found: NativeUtf8 | undefined;

/** Looks at the globals on first use, never at import: a platform may have none of them. */
export function nativeUtf8(): NativeUtf8 {
  return found ?? (found = fromBuffer(globalThis as Platform) ?? webUtf8());
}

/** Buffer's methods take a range, which saves making a view for each string. A polyfill's are no gain. */
function fromBuffer({ process, Buffer }: Platform): NativeUtf8 | undefined {
  if (!process?.versions?.node || !Buffer) return undefined;
  // As constants of these closures, V8 calls them directly.
  const { utf8Slice, utf8Write, latin1Slice, ucs2Slice } = Buffer.prototype;
  const fromUnits = (units: Uint8Array, length: number) => ucs2Slice.call(units, 0, length);
  const isLittleEndian = HIGH === 1;
  const native = {
    decode: (bytes, start, end) =>
      isLittleEndian && looksWide(bytes, start, end)
        ? decodeWide(bytes, start, end, fromUnits)
        : utf8Slice.call(bytes, start, end),
    encode: (bytes, text, at, room) => utf8Write.call(bytes, text, at, room),
    latin1: (bytes, start, end) => latin1Slice.call(bytes, start, end),
  } satisfies NativeUtf8;
  try {
    // Not every imitation of Buffer has them all, or takes a plain array.
    const probe = new Uint8Array(2);
    native.encode(probe, "a", 0, 1);
    return native.decode(probe, 0, 1) + native.latin1(probe, 0, 1) + fromUnits(probe, 2) === "aaa"
      ? native
      : undefined;
  } catch {
    return undefined;
  }
}
