import { nativeUtf8 } from "../../wire/platform.js";

/** Plain copies between strings and arrays of their characters. */
export interface TextCopier {
  /** For text with no character above U+00FF. */
  writeLatin1(text: string, into: Uint8Array): void;
  writeUnits(text: string, into: Uint16Array): void;
  readLatin1(bytes: Uint8Array, start: number, end: number): string;
}

type Write = (this: Uint8Array, text: string, at: number, room: number) => number;

const WIDE_CHARACTER = /[\u0100-\uffff]/;

/** Takes no time for a string that the engine holds in single bytes. */
export function isWide(text: string): boolean {
  return WIDE_CHARACTER.test(text);
}

export function textCopier(): TextCopier {
  const { latin1, utf16 } = nativeUtf8();
  const { Buffer } = globalThis as { Buffer?: { prototype: { latin1Write?: Write; ucs2Write?: Write } } };
  const { latin1Write, ucs2Write } = Buffer?.prototype ?? {};
  if (!latin1 || !utf16 || !latin1Write || !ucs2Write) return PORTABLE;
  return {
    writeLatin1: (text, into) => void latin1Write.call(into, text, 0, text.length),
    writeUnits(text, into) {
      if (text.length < 64) copyByLoop(text, into);
      else ucs2Write.call(new Uint8Array(into.buffer), text, 0, text.length * 2);
    },
    readLatin1: latin1,
  };
}

const PORTABLE: TextCopier = {
  writeLatin1: copyByLoop,
  writeUnits: copyByLoop,
  readLatin1: textOf,
};

function copyByLoop(text: string, into: Uint8Array | Uint16Array): void {
  for (let i = 0; i < text.length; i++) into[i] = text.charCodeAt(i);
}

function textOf(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  for (let at = start; at < end; at += 4096)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, Math.min(at + 4096, end)));
  return text;
}
