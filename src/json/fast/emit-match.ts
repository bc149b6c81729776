import { isPlainText, longWord, shortWord } from "./words.js";

type Candidate = readonly [quoted: string, result: number];

/** Keeps the tree of comparisons shallow, whatever the schema. */
const LONGEST_NAME = 64;

/**
 * Code that recognises one of some names, in quotes, at `p`, with no string made. On a match it moves `p` past the
 * name and sets `target` to its number. Names that need an escape are left to the caller.
 */
export function emitMatch(names: Iterable<readonly [string, number]>, target: string): string {
  const candidates = [...names].filter(
    ([name]) => name.length >= 1 && name.length <= LONGEST_NAME && isPlainText(name),
  );
  return candidates.length === 0
    ? ""
    : choose(
        candidates.map(([name, result]) => [`"${name}"`, result]),
        1,
        target,
      );
}

/** Branches on the first character that tells candidates apart, until one is left to compare in full. */
function choose(candidates: readonly Candidate[], from: number, target: string): string {
  const [quoted, result] = candidates[0]!;
  if (candidates.length === 1)
    return `if (${isAt(quoted)}) { p += ${quoted.length}; ${target} = ${result}; }`;
  let at = from;
  while (candidates.every(([other]) => other[at] === quoted[at])) at++;
  const groups = new Map<number, Candidate[]>();
  for (const candidate of candidates) {
    const unit = candidate[0].charCodeAt(at);
    if (!groups.get(unit)?.push(candidate)) groups.set(unit, [candidate]);
  }
  const cases = [...groups].map(([unit, group]) => `case ${unit}: ${choose(group, at + 1, target)} break;`);
  return `switch (b[p + ${at}]) {\n${cases.join("\n")}\n}`;
}

function isAt(text: string): string {
  if (text.length < 4)
    return [...text].map((unit, at) => `b[p + ${at}] === ${unit.charCodeAt(0)}`).join(" && ");
  const [size, getter, word] = text.length < 8 ? [4, "getInt32", shortWord] : [8, "getFloat64", longWord];
  // The last word overlaps the one before it.
  const starts = Array.from({ length: Math.ceil(text.length / size) }, (_, index) =>
    Math.min(index * size, text.length - size),
  );
  return starts
    .map((at) => `x.${getter}(p + ${at}, true) === ${word(text.slice(at, at + size))}`)
    .join(" && ");
}
