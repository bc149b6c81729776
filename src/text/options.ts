import type { RedactPolicy } from "../mask/policy.js";
import type { WalkOptions } from "../message/options.js";

interface TextOptions extends WalkOptions {
  /** Accept a message that lacks a `required` field. */
  allowPartial?: boolean | undefined;
}

export interface ToTextOptions<Path extends string = string> extends TextOptions {
  /** Print unknown fields by number, as `protoc --decode` does. Only `readUnknown` reads them back. */
  printUnknown?: boolean | undefined;
  /** Print all on one line, with no line end. */
  singleLine?: boolean | undefined;
  /**
   * Print `[REDACTED]` for what `redact` from `tagwire/mask` removes under this policy; `true` is its default one.
   * Such text does not read back.
   */
  redact?: boolean | RedactPolicy<Path> | undefined;
}

export interface FromTextOptions extends TextOptions {
  /** Skip fields and extensions that the type lacks, instead of failing. */
  ignoreUnknownFields?: boolean | undefined;
  /** Read fields given by number, as `printUnknown` writes them, into `$unknown`. */
  readUnknown?: boolean | undefined;
}
