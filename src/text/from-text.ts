import { guardDepth } from "../message/input.js";
import type { MessageType } from "../message/message-type.js";
import { ProtobufError } from "../wire/error.js";
import { checkString } from "../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import type { FromTextOptions } from "./options.js";
import { MessageReader } from "./read-message.js";
import { type Fail, TextParser } from "./syntax/parser.js";
import { Scanner } from "./syntax/scanner.js";

/** Reads a message from the text format. Extensions and the expanded form of `Any` need a `registry`. */
export function fromText<T>(type: MessageType<T>, text: string, options?: FromTextOptions): T {
  const source = checkString(text).replace(/^\ufeff/, "");
  const fail: Fail = (code, reason, offset) => {
    throw new ProtobufError(code, reason, lineAndColumn(source, offset));
  };
  const maxDepth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  const parser = new TextParser(new Scanner(source, "text", fail), maxDepth, fail, true);
  return guardDepth(() => new MessageReader(parser, options ?? {}).message(type as MessageType, "", 0)) as T;
}

export function lineAndColumn(source: string, offset: number): { line: number; column: number } {
  let line = 1;
  let lineStart = 0;
  for (let end: number; (end = source.indexOf("\n", lineStart)) >= 0 && end < offset; line++)
    lineStart = end + 1;
  return { line, column: offset - lineStart + 1 };
}
