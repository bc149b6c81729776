export { type CompileOptions, type CompileResult, compile, type Sources } from "../compiler/compile.js";
export { formatDiagnostics } from "../compiler/diagnostics/format.js";
export { SchemaError } from "../compiler/diagnostics/schema-error.js";
export type { Diagnostic, DiagnosticFormatOptions, SourcePosition } from "../compiler/diagnostics/types.js";
