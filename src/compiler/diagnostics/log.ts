import { didYouMean } from "../../descriptor/suggest.js";
import type { LineIndex } from "../source-info/line-index.js";
import type { Diagnostic, SourcePosition } from "./types.js";

/** A stretch of a file's text. The offsets mean nothing in a file that has none. */
export interface Place {
  log: FileLog;
  start: number;
  end: number;
}

/** The other place in a clash, and what to say about it. */
export type Related = [place: Place, message: string];

const EXCERPT_REACH = 120;
/** Each suggestion searches all names in scope, so a file full of errors gets them for the first few only. */
const MAX_SUGGESTIONS = 50;

/** Collects the diagnostics of one file. */
export class FileLog {
  readonly name: string;
  readonly path: string;
  lines: LineIndex | undefined;
  hasErrors = false;
  private readonly entries = new Map<string, Diagnostic>();

  constructor(name: string, path = name) {
    this.name = name;
    this.path = path;
  }

  /** In source order. */
  get diagnostics(): Diagnostic[] {
    return [...this.entries.values()].sort(
      (a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
    );
  }

  get wantsSuggestions(): boolean {
    return this.entries.size < MAX_SUGGESTIONS;
  }

  place(start: number, end = start): Place {
    return { log: this, start, end };
  }

  /** `; did you mean "x"?`, or nothing. */
  suggest(name: string, candidates: Iterable<string>): string {
    return this.wantsSuggestions ? didYouMean(name, candidates) : "";
  }

  add(
    severity: Diagnostic["severity"],
    place: Place,
    code: string,
    message: string,
    related?: Related,
  ): void {
    this.hasErrors ||= severity === "error";
    // One statement can apply to several elements, as the options of a map field or of a list of ranges do.
    const key = `${place.start} ${message}`;
    if (this.entries.has(key)) return;
    this.entries.set(key, {
      severity,
      code,
      message,
      ...positionOf(place),
      related: related && { message: related[1], ...positionOf(related[0]) },
    });
  }
}

export function error(place: Place, code: string, message: string, related?: Related): void {
  place.log.add("error", place, code, message, related);
}

export function warning(place: Place, code: string, message: string, related?: Related): void {
  place.log.add("warning", place, code, message, related);
}

function positionOf({ log: { name, path, lines }, start, end }: Place): SourcePosition {
  if (!lines) return { file: name, path, line: undefined, column: undefined, excerpt: undefined };
  const line = lines.lineOf(start);
  const [lineStart, lineEnd] = lines.bounds(line);
  const from = Math.max(lineStart, start - EXCERPT_REACH);
  const to = Math.min(lineEnd, start + EXCERPT_REACH);
  const inExcerpt = (offset: number) => Math.max(0, Math.min(offset, to) - from);
  return {
    file: name,
    path,
    line: line + 1,
    column: lines.columnOf(start, line) + 1,
    excerpt: { text: lines.text.slice(from, to), start: inExcerpt(start), end: inExcerpt(end) },
  };
}
