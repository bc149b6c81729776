import { encodeUtf8Into } from "../../wire/utf8.js";
import { makeTag, WireType, writeVarint32 } from "../../wire/wire-type.js";
import { attachComments, type Comments } from "./comments.js";
import type { LineIndex } from "./line-index.js";
import { type LocationTable, NONE } from "./location-table.js";
import { UNINTERPRETED_OPTION } from "./paths.js";

/*
 * Source info is most of a descriptor set, and as objects it is ten times its size on the wire. So it is written
 * straight to bytes, and decoded only for a caller that wants the objects.
 */

const delimited = (field: number) => makeTag(field, WireType.LengthDelimited);
const LOCATION = delimited(1);
const PATH = delimited(1);
const SPAN = delimited(2);
const LEADING = delimited(3);
const TRAILING = delimited(4);
const DETACHED = delimited(6);

/** Room for the tags, lengths, span and last two path steps of a location. */
const OVERHEAD = 64;

/** The bytes of a file's `SourceCodeInfo`. */
export function encodeSourceInfo(table: LocationTable, lines: LineIndex): Uint8Array {
  const comments = attachComments(table.terminators, lines.text);
  /** Where each location's path is in `bytes`, for its children to copy. */
  const pathStarts = new Int32Array(table.length);
  const pathSizes = new Int32Array(table.length);
  let bytes = new Uint8Array(lines.text.length + table.length * 24);
  let at = 0;

  for (let location = 0; location < table.length; location++) {
    const parent = table.parent(location);
    const inherited = parent === NONE ? 0 : pathSizes[parent]!;
    const field = table.field(location);
    const optionPath = field === UNINTERPRETED_OPTION ? table.optionPathAt.get(location) : undefined;
    const own = comments.get(location);
    const room = at + OVERHEAD + inherited + 5 * (optionPath?.length ?? 0) + (own ? roomFor(own) : 0);
    if (room > bytes.length) {
      const larger = new Uint8Array(room * 2);
      larger.set(bytes);
      bytes = larger;
    }

    bytes[at] = LOCATION;
    const start = (at += 2);
    if (parent !== NONE) {
      bytes[at] = PATH;
      at += 2;
      for (let from = pathStarts[parent]!, end = from + inherited; from < end; ) bytes[at++] = bytes[from++]!;
      if (optionPath) for (const step of optionPath) at = writeVarint32(bytes, at, step);
      else {
        at = writeVarint32(bytes, at, field);
        if (table.index(location) !== NONE) at = writeVarint32(bytes, at, table.index(location));
      }
      pathSizes[location] = at - start - 2;
      at = prefixLength(bytes, start + 2, at);
    }
    const pathEnd = at;
    at = writeSpan(bytes, at, lines, table.start(location), table.end(location));
    if (own) at = writeComments(bytes, at, own);
    const end = prefixLength(bytes, start, at);
    pathStarts[location] = pathEnd - pathSizes[location]! + (end - at);
    at = end;
  }
  return bytes.subarray(0, at);
}

/** Fills in the length of `start..end`, for which one byte was left, and returns the new end. */
function prefixLength(bytes: Uint8Array, start: number, end: number): number {
  const length = end - start;
  const extra = length < 128 ? 0 : Math.floor((31 - Math.clz32(length)) / 7);
  if (extra > 0) bytes.copyWithin(start + extra, start, end);
  writeVarint32(bytes, start - 1, length);
  return end + extra;
}

/** The end line is left out when it is the start line. */
function writeSpan(bytes: Uint8Array, start: number, lines: LineIndex, from: number, to: number): number {
  const startLine = lines.lineOf(from);
  const endLine = lines.lineOf(to);
  bytes[start] = SPAN;
  let at = writeVarint32(bytes, start + 2, startLine);
  at = writeVarint32(bytes, at, lines.columnOf(from, startLine));
  if (endLine !== startLine) at = writeVarint32(bytes, at, endLine);
  return prefixLength(bytes, start + 2, writeVarint32(bytes, at, lines.columnOf(to, endLine)));
}

function roomFor({ leading, trailing, detached }: Comments): number {
  return detached.reduce(
    (room, { length }) => room + 3 * length + 6,
    3 * (leading.length + trailing.length) + 12,
  );
}

function writeComments(bytes: Uint8Array, start: number, { leading, trailing, detached }: Comments): number {
  let at = leading ? writeText(bytes, start, LEADING, leading) : start;
  if (trailing) at = writeText(bytes, at, TRAILING, trailing);
  for (const comment of detached) at = writeText(bytes, at, DETACHED, comment);
  return at;
}

function writeText(bytes: Uint8Array, at: number, tag: number, text: string): number {
  bytes[at] = tag;
  return prefixLength(bytes, at + 2, at + 2 + encodeUtf8Into(text, bytes, at + 2, false));
}
