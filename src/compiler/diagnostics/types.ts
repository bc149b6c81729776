/** A place in a schema. A file that did not come from text has no line, column or excerpt. */
export interface SourcePosition {
  /** The name that the file is imported by. */
  file: string;
  /** Where the file was read from on disk; otherwise the same as `file`. */
  path: string;
  /** From 1. */
  line: number | undefined;
  /** From 1, counted as protoc does: in UTF-8 bytes, with a tab stop every eight columns. */
  column: number | undefined;
  /** The source line, shortened if very long, and the part of it that is meant. */
  excerpt: { text: string; start: number; end: number } | undefined;
}

/** An error or a warning about a schema. `code` is stable across releases; the wording of `message` is not. */
export interface Diagnostic extends SourcePosition {
  severity: "error" | "warning";
  code: string;
  message: string;
  /** The other place in a clash. */
  related: (SourcePosition & { message: string }) | undefined;
}

export interface DiagnosticFormatOptions {
  /** `gcc` (the default) and `msvs` are protoc's two styles; `json` is one object a line. */
  format?: "gcc" | "msvs" | "json" | undefined;
  /** Adds terminal colours. */
  color?: boolean | undefined;
}
