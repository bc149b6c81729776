import { isSpace } from "../../text/syntax/scanner.js";

/** The comments between two tokens, shared out as protoc does. */
export interface Comments {
  /** Belongs to the declaration before. */
  trailing: string;
  /** Belong to neither; kept with the declaration after. */
  detached: string[];
  /** Belongs to the declaration after. */
  leading: string;
}

/** Reads from the end of a declaration, or from offset 0, up to the next token. The text must have parsed. */
export function readComments(text: string, offset: number): Comments {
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
