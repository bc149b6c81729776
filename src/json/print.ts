import type { MessageType } from "../message/message-type.js";
import type { JsonValue } from "../wkt/struct.js";
import type { ToJsonOptions } from "./options.js";
import { JsonWriter } from "./write.js";

/** The text of a message, by way of its JSON value. */
export function printMessage(
  type: MessageType,
  message: unknown,
  depth: number,
  options: ToJsonOptions,
  indent = 0,
): string {
  const writer = new JsonWriter(options);
  return printValue(writer.message(type, message, depth), writer, indent);
}

/** `JSON.stringify` of what `writer` made, keeping the sign of zero. */
export function printValue(json: JsonValue, writer: JsonWriter, indent = 0): string {
  if (!writer.wroteNegativeZero) return JSON.stringify(json, undefined, indent);
  // A lone surrogate can stand in for it, since the writer lets none through.
  const marked = JSON.stringify(json, (_, value) => (Object.is(value, -0) ? "\ud800" : value), indent);
  return marked.replace(/(?<!\\)"\\ud800"/g, "-0");
}
