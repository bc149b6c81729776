import { fastPath } from "#json-fast-path";
import { asCodedError } from "../message/input.js";
import type { MessageType } from "../message/message-type.js";
import { NO_OPTIONS } from "../message/read-state.js";
import type { MessageInput } from "../message/shape.js";
import { ProtobufError } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import type { JsonValue } from "../wkt/struct.js";
import type { FromJsonOptions, ToJsonOptions, ToJsonStringOptions } from "./options.js";
import { printMessage } from "./print.js";
import { JsonReader } from "./read.js";
import { ValueSource } from "./source.js";
import { TextSource, textStart } from "./text-source.js";
import { JsonWriter } from "./write.js";

/** A message as a ProtoJSON value: plain data that shares nothing with `message`. Unknown fields are left out. */
export function toJson<T>(
  type: MessageType<T>,
  message: MessageInput<T>,
  options?: ToJsonOptions,
): JsonValue {
  try {
    return new JsonWriter(options ?? NO_OPTIONS).message(type as MessageType, message, depthOf(options));
  } catch (error) {
    throw coded(error);
  }
}

/** A message as ProtoJSON text. Unknown fields are left out. */
export function toJsonString<T>(
  type: MessageType<T>,
  message: MessageInput<T>,
  options?: ToJsonStringOptions,
): string {
  const fast = options?.indent
    ? undefined
    : fastPath?.print(type as MessageType, message, depthOf(options), options ?? NO_OPTIONS);
  if (fast !== undefined) return fast;
  try {
    return printMessage(
      type as MessageType,
      message,
      depthOf(options),
      options ?? NO_OPTIONS,
      options?.indent,
    );
  } catch (error) {
    throw coded(error);
  }
}

/**
 * Reads a message from a ProtoJSON value. For text prefer `fromJsonString`: `JSON.parse` hides repeated keys and
 * rounds large numbers, so here a 64-bit field takes a number only if it is a safe integer.
 */
export function fromJson<T>(type: MessageType<T>, json: unknown, options?: FromJsonOptions): T {
  try {
    return new JsonReader(new ValueSource(json), options ?? NO_OPTIONS).message(
      type as MessageType,
      depthOf(options),
    ) as T;
  } catch (error) {
    throw coded(error);
  }
}

/** Reads a message from ProtoJSON text. A 64-bit number keeps every digit, quoted or not. */
export function fromJsonString<T>(type: MessageType<T>, text: string, options?: FromJsonOptions): T {
  if (typeof text !== "string") throw invalidType("JSON text as a string", text);
  const fast = fastPath?.parse(type as MessageType, text, depthOf(options), options ?? NO_OPTIONS);
  if (fast !== undefined) return fast as T;
  const source = new TextSource(text, textStart(text));
  try {
    const message = new JsonReader(source, options ?? NO_OPTIONS).message(
      type as MessageType,
      depthOf(options),
    );
    source.finish();
    return message as T;
  } catch (error) {
    throw source.locate(coded(error));
  }
}

function depthOf(options: FromJsonOptions | ToJsonOptions | undefined): number {
  return options?.maxDepth ?? DEFAULT_MAX_DEPTH;
}

/** Gives a code to the engine's own limits: the depth of its stack, and the length of a string or an array. */
function coded(failure: unknown): unknown {
  const error = asCodedError(failure);
  if (!(error instanceof RangeError && /length|size/.test(error.message))) return error;
  return new ProtobufError("too_large", `the message cannot be held in memory: ${error}`, { cause: error });
}
