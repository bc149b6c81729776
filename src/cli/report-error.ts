import { CommanderError } from "commander";
import { SchemaError } from "../compiler/diagnostics/schema-error.js";
import { ProtobufError } from "../wire/error.js";
import { printDiagnostics } from "./diagnostics.js";
import { CommandError, ExitCode } from "./exit.js";

/** Prints what the user can act on, and gives the exit code. Anything else is a fault of ours, and keeps its stack trace. */
export function reportError(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? ExitCode.done : ExitCode.badUsage;
  if (error instanceof CommandError) {
    if (error.message) console.error(`error: ${error.message}`);
    return error.exitCode;
  }
  if (error instanceof SchemaError) printDiagnostics(error.diagnostics);
  else if (error instanceof ProtobufError) console.error(`error: ${error.message} [${error.code}]`);
  else if (error instanceof Error && "syscall" in error) console.error(`error: ${error.message}`);
  else throw error;
  return ExitCode.badInput;
}
