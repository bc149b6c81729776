import { fail } from "../../message/unknown.js";
import { HIGH } from "../../wire/bits.js";
import type { Output } from "./output.js";
import { Units } from "./platform.js";
import { ESCAPES, LONGEST_ESCAPE } from "./words.js";

const IS_LITTLE_ENDIAN = HIGH === 1;
const QUOTE = 34;
const BACKSLASH = 92;
const PART_SIZE = 4096;
/** From this length on, a native copy and a scan by words beat a loop over characters. */
const LONG_STRING = 64;

const from = /*@__PURE__*/ new Units(PART_SIZE + 2);
const to = /*@__PURE__*/ new Units((PART_SIZE + 2) * LONGEST_ESCAPE);
const source = from.units;
const target = to.units;
const sourceWords = /*@__PURE__*/ new DataView(source.buffer);
const targetWords = /*@__PURE__*/ new DataView(target.buffer);

/** Writes a string that has a character above U+00FF, and gives up on a lone surrogate. */
export function putWide(output: Output, at: number, text: string): number {
  const escaped = text.length < LONG_STRING && isUsual(text) ? text : escapeAll(output, text);
  const { wideTexts, widePositions } = output;
  const last = wideTexts.length - 1;
  if (
    last >= 0 &&
    widePositions[last] === at - 2 &&
    output.bytes[at - 2] === QUOTE &&
    output.bytes[at - 1] === 44
  ) {
    // Neighbours in a list are set aside as one.
    wideTexts[last] += `","${escaped}`;
    return at - 1;
  }
  output.insert(at + 1, escaped);
  output.bytes[at] = output.bytes[at + 1] = QUOTE;
  return at + 2;
}

/** True if the text needs no escape, and its surrogates are in pairs. */
const isUsual = (text: string): boolean => {
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > BACKSLASH) {
      if (unit >> 11 === 0x1b && (unit >= 0xdc00 || text.charCodeAt(++i) >> 10 !== 0x37)) return false;
    } else if (unit < 32 || unit === QUOTE || unit === BACKSLASH) return false;
  }
  return true;
};

const escapeAll = ({ copier }: Output, text: string): string => {
  let escaped = "";
  for (let done = 0; done < text.length; ) {
    // A part never ends inside a pair.
    const end = done + PART_SIZE;
    const part = text.slice(done, end < text.length && text.codePointAt(end - 1)! > 0xffff ? end + 1 : end);
    copier.writeUnits(part, from);
    const length = escapePart(part.length);
    escaped += length === part.length ? part : copier.readUnits(to, 0, length);
    done += part.length;
  }
  return escaped;
};

/** Copies `source` to `target` with escapes, and returns the new length. */
const escapePart = (length: number): number => {
  // A control character after the text ends the last run.
  source[length] = 0;
  for (let i = 0, at = 0; ; ) {
    for (
      let word: number;
      isPlainPair((word = sourceWords.getInt32(i << 1, IS_LITTLE_ENDIAN)));
      i += 2, at += 2
    )
      targetWords.setInt32(at << 1, word, IS_LITTLE_ENDIAN);
    if (i === length) return at;
    const unit = source[i++]!;
    if (unit <= BACKSLASH) for (let j = unit << 3; ESCAPES[j] !== 0; j++) target[at++] = ESCAPES[j]!;
    else {
      target[at++] = unit;
      if (unit >> 11 !== 0x1b) continue;
      if (unit >= 0xdc00 || source[i]! >> 10 !== 0x37) fail();
      target[at++] = source[i++]!;
    }
  }
};

/** `hasSpecial` in reverse for two UTF-16 units, which also stops at a surrogate. */
const isPlainPair = (word: number): boolean => {
  const small = (((word ^ 0x00020002) - 0x00210021) | 0 | (((word ^ 0x005c005c) - 0x00010001) | 0)) & ~word;
  const surrogate = ((((word ^ 0xd800d800) & 0x78007800) - 0x00010001) | 0) & word;
  return ((small | surrogate) & 0x80008000) === 0;
};
