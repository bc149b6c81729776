import { isSpace } from "../../text/syntax/scanner.js";
import { BLOCK_END, type Location } from "./location-table.js";

/** The comments of a declaration, or those between two declarations, shared out as protoc does. */
export interface Comments {
  /** Comes after the declaration that it is about. */
  trailing: string;
  /** Are about neither neighbour, and are kept with the later one. */
  detached: string[];
  /** Comes before the declaration that it is about. */
  leading: string;
}

/** A declaration takes the comments that came after the terminator before it, and the one that trails its own. */
export function attachComments(terminators: readonly number[], text: string): Map<Location, Comments> {
  const attached = new Map<Location, Comments>();
  let { leading, detached } = readComments(text, 0);
  for (let i = 0; i < terminators.length; i += 2) {
    const owner = terminators[i]!;
    const next = readComments(text, terminators[i + 1]!);
    const { trailing } = next;
    if (owner >= 0 && (leading || trailing || detached.length > 0))
      attached.set(owner, { trailing, detached, leading });
    if (owner >= 0 || owner === BLOCK_END) detached = next.detached;
    else for (const comment of next.detached) detached.push(comment);
    leading = next.leading;
  }
  return attached;
}

/** Reads from the end of a declaration, or from offset 0, up to the next token. The text must have parsed. */
function readComments(text: string, offset: number): Comments {
  const comments: Comments = { trailing: "", detached: [], leading: "" };
  let canTrail = offset > 0;
  let at = skipBlanks(text, offset === 0 && text[0] === "\ufeff" ? 1 : offset);

  // A comment that starts on the declaration's own line trails it, unless another declaration follows at once.
  if (canTrail && text[at] === "/") {
    const end = commentEnd(text, at);
    const content = commentContent(text, at, end);
    const isBlock = text[at + 1] === "*";
    at = skipBlanks(text, end);
    if (isBlock && at < text.length && text[at] !== "\n" && text[at] !== "/") comments.detached.push(content);
    else comments.trailing = content;
    canTrail = false;
  } else if (canTrail && text[at] === "\n") {
    at = skipBlanks(text, at + 1);
  }

  let pending: string | undefined;
  let pendingIsLines = false;
  for (; ; at = skipBlanks(text, at)) {
    const char = at < text.length ? text[at] : "}";
    const isLine = char === "/" && text[at + 1] === "/";
    const endsPending = char === "/" ? !(isLine && pendingIsLines) : char === "\n" || char === "}";
    if (pending !== undefined && endsPending) {
      if (canTrail) comments.trailing = pending;
      else comments.detached.push(pending);
      canTrail = false;
      pending = undefined;
    }
    if (char === "\n") {
      canTrail = false;
      at++;
    } else if (char === "/") {
      const end = commentEnd(text, at);
      pending = (pending ?? "") + commentContent(text, at, end);
      pendingIsLines = isLine;
      at = isLine ? end : skipBlanks(text, end);
      if (!isLine && text[at] === "\n") at++;
    } else {
      comments.leading = pending ?? "";
      return comments;
    }
  }
}

/** Skips white space within a line. */
function skipBlanks(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) !== 10 && isSpace(text.charCodeAt(at))) at++;
  return at;
}

function commentEnd(text: string, start: number): number {
  return text[start + 1] === "/"
    ? text.indexOf("\n", start) + 1 || text.length
    : text.indexOf("*/", start + 2) + 2;
}

/** A line comment keeps its line break. Each later line of a block comment loses its indentation and one `*`. */
function commentContent(text: string, start: number, end: number): string {
  if (text[start + 1] === "/") return text.slice(start + 2, end);
  return text.slice(start + 2, end - 2).replace(/\n[ \t\r\v\f]*\*?/g, "\n");
}
