import { ProtobufError } from "../../wire/error.js";
import { formatDiagnostics } from "./format.js";
import type { Diagnostic } from "./types.js";

/** A schema that does not compile. `line` and `column` are those of the first error. */
export class SchemaError extends ProtobufError {
  override name = "SchemaError";
  /** Every error and warning found, file by file in source order. */
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const omitted = errors.length - ERRORS_IN_MESSAGE;
    const text = formatDiagnostics(errors.slice(0, ERRORS_IN_MESSAGE));
    super("invalid_schema", omitted > 0 ? `${text}\n... and ${omitted} more` : text);
    Object.assign(this, { line: errors[0]?.line, column: errors[0]?.column });
    this.diagnostics = diagnostics;
  }
}

const ERRORS_IN_MESSAGE = 20;
