import { formatDiagnostics } from "../compiler/diagnostics/format.js";
import type { Diagnostic, DiagnosticFormatOptions } from "../compiler/diagnostics/types.js";

/** Writes to standard error, in colour if that is a terminal which takes it. */
export function printDiagnostics(
  diagnostics: readonly Diagnostic[],
  format?: DiagnosticFormatOptions["format"],
): void {
  const color = process.stderr.isTTY && process.stderr.hasColors();
  if (diagnostics.length > 0) process.stderr.write(`${formatDiagnostics(diagnostics, { format, color })}\n`);
}
