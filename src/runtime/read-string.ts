import type { ReadState } from "../message/read-state.js";
import { fail } from "../message/unknown.js";
import { decodeUtf8 } from "../wire/utf8.js";
import { readAscii } from "./read-ascii.js";

const ascii = readAscii;

export function readString(state: ReadState, start: number, end: number, validate: boolean): string {
  return ascii(state, start, end) ?? decodeUtf8(state.bytes, start, end, validate) ?? fail();
}
