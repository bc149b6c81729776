import { ProtobufError } from "tagwire";
import { SchemaError } from "tagwire/compiler";

/** An error or a warning, with its place in the editor's text when it has one. */
export interface Problem {
  severity: "error" | "warning";
  message: string;
  line?: number | undefined;
  column?: number | undefined;
}

export type Outcome<T> = { value: T; problems?: undefined } | { value?: undefined; problems: Problem[] };

/** Turns whatever `action` throws into problems, so that no input can blank the page. */
export function attempt<T>(action: () => T): Outcome<T> {
  try {
    return { value: action() };
  } catch (error) {
    if (error instanceof SchemaError) return { problems: [...error.diagnostics] };
    if (!(error instanceof ProtobufError))
      return { problems: [{ severity: "error", message: String(error) }] };
    const { path, reason, line, column } = error;
    return { problems: [{ severity: "error", message: path ? `${path}: ${reason}` : reason, line, column }] };
  }
}
