import type { Comments } from "../../descriptor/types.js";

/** One statement of a schema. With a `body`, `text` is what comes before its braces. */
export interface Statement {
  text: string;
  body?: Statement[] | undefined;
  comments?: Comments | undefined;
  /** Where it was written, if that is known. */
  span?: readonly number[] | undefined;
  /** The index of the first message that it declares in its scope, and of the last. A map or group declares one. */
  declares?: readonly number[] | undefined;
}

/**
 * Interleaves lists of statements, each kept in its order: as in the source where that is known, and so that
 * messages come out in the order of their indexes.
 */
export function interleave(lists: readonly Statement[][]): Statement[] {
  const queues = lists.map((list) => [...list].reverse());
  const merged: Statement[] = [];
  for (let nextMessage = 0; ; ) {
    const open = queues.filter((queue) => queue.length > 0);
    if (open.length === 0) return merged;
    const ready = open.filter((queue) => (queue.at(-1)!.declares?.[0] ?? 0) <= nextMessage);
    const earliest = (ready.length > 0 ? ready : open).reduce((a, b) =>
      isBefore(b.at(-1)!, a.at(-1)!) ? b : a,
    );
    const statement = earliest.pop()!;
    nextMessage = Math.max(nextMessage, (statement.declares?.at(-1) ?? -1) + 1);
    merged.push(statement);
  }
}

function isBefore({ span: a = [] }: Statement, { span: b = [] }: Statement): boolean {
  return (a[0]! - b[0]! || a[1]! - b[1]!) < 0;
}

/** Lays statements out so that a compiler gives each comment back to the same one. */
export function render(statements: readonly Statement[], indent = "", lines: string[] = []): string[] {
  const add = (text: string) => {
    for (const line of text.split("\n")) lines.push(line && indent + line);
  };
  const separate = () => {
    if (lines.at(-1)) lines.push("");
  };
  const keyword = (statement: Statement) =>
    /^(?:syntax|edition|package|import|option) |/.exec(statement.text)![0];
  const standsApart = ({ body, comments }: Statement) => !!body || !!comments?.leading;
  statements.forEach((statement, index) => {
    const { text, body, comments } = statement;
    const previous = statements[index - 1];
    if (
      previous &&
      (standsApart(previous) || standsApart(statement) || keyword(previous) !== keyword(statement))
    )
      separate();
    for (const detached of comments?.detached ?? []) {
      separate();
      add(`${comment(detached)}\n`);
    }
    if (comments?.leading) add(comment(comments.leading));
    const trailing = comments?.trailing ? comment(comments.trailing) : undefined;
    const isEmpty = body?.length === 0 && trailing === undefined;
    const head = text + (isEmpty ? " {}" : body ? " {" : ";");
    add(trailing === undefined || trailing.includes("\n") ? head : `${head} ${trailing}`);
    if (trailing?.includes("\n")) add(`${body ? trailing.replace(/^|(?<=\n)/g, "  ") : trailing}\n`);
    if (body && !isEmpty) {
      render(body, `${indent}  `, lines);
      if (lines.at(-1) === "") lines.pop();
      add("}");
    }
  });
  return lines;
}

/** A line comment's text ends in a line break. Other text needs a block to come back the same, if it fits in one. */
function comment(content: string): string {
  const text = content.replaceAll("\0", "\ufffd");
  const block = text.replaceAll("\n", "\n *");
  if (!text.endsWith("\n") && !/\*\/|\/\*/.test(`*${block}*`)) return `/*${block}*/`;
  return `//${text.replace(/\n$/, "").replaceAll("\n", "\n//")}`;
}
