import type { Diagnostic, DiagnosticFormatOptions, SourcePosition } from "./types.js";

type Label = Diagnostic["severity"] | "note";

const COLORS = { error: "1;31", warning: "1;35", note: "1;36", place: "1" };

/** Characters that would move the cursor or hide text in a terminal, and bytes that were not UTF-8. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;
const printable = (text: string): string => text.replace(UNPRINTABLE, "\ufffd");

/** Writes diagnostics as `file:line:column: message [code]`, each with its source line and a caret. */
export function formatDiagnostics(
  diagnostics: readonly Diagnostic[],
  options: DiagnosticFormatOptions = {},
): string {
  const { format = "gcc", color = false } = options;
  const paint = (style: keyof typeof COLORS, text: string) =>
    color ? `\x1b[${COLORS[style]}m${text}\x1b[0m` : text;

  function heading(position: SourcePosition, label: Label): string {
    const { line, column } = position;
    const path = printable(position.path);
    if (format === "msvs" && line !== undefined) {
      return `${paint("place", `${path}(${line})`)} : ${paint(label, label)} in column=${column}:`;
    }
    const place = paint("place", line === undefined ? `${path}:` : `${path}:${line}:${column}:`);
    return label === "error" ? place : `${place} ${paint(label, `${label}:`)}`;
  }

  function entry(position: SourcePosition, label: Label, message: string): string {
    const first = `${heading(position, label)} ${printable(message)}`;
    if (!position.excerpt) return first;
    const { text, start, end } = position.excerpt;
    const gutter = String(position.line).padStart(5);
    const indent = text.slice(0, start).replace(/[^\t]/gu, " ");
    const caret = paint(label, "^".padEnd(end - start, "~"));
    return `${first}\n${gutter} | ${printable(text)}\n${" ".repeat(gutter.length)} | ${indent}${caret}`;
  }

  return diagnostics
    .map((diagnostic) => {
      const { severity, code, message, related } = diagnostic;
      if (format === "json") return JSON.stringify(diagnostic);
      const main = entry(diagnostic, severity, `${message} [${code}]`);
      return related ? `${main}\n${entry(related, "note", related.message)}` : main;
    })
    .join("\n");
}
