import { fromJsonString, toJsonString } from "../../json/index.js";
import { decode } from "../../message/decode.js";
import { decodeStream, encodeDelimited } from "../../message/delimited.js";
import { encode } from "../../message/encode.js";
import { DEFAULT_MAX_FRAME_BYTES } from "../../message/frames.js";
import type { MessageType } from "../../message/message-type.js";
import type { TypeResolver } from "../../message/options.js";
import { fromText } from "../../text/from-text.js";
import { toText } from "../../text/to-text.js";
import { ProtobufError } from "../../wire/error.js";
import { guessForm } from "../data/envelope.js";
import { readAll, wireBytes } from "../data/input.js";
import { decodeTextFile, readLines } from "../text-file.js";

export const FORMATS = ["binary", "json", "text", "base64", "hex", "delimited", "jsonl"] as const;
export type Format = (typeof FORMATS)[number];

export const isStream = (format: Format): boolean => format === "delimited" || format === "jsonl";

export interface Conversion {
  type: MessageType;
  from: Format;
  to: Format;
  compact: boolean;
  /** The options of every format; each takes its own. */
  options: { registry: TypeResolver; maxBytes?: number; printUnknown?: boolean };
}

export async function* readMessages(
  chunks: AsyncIterable<Uint8Array>,
  { type, from, options }: Conversion,
): AsyncGenerator<object, void> {
  if (from === "delimited") return yield* decodeStream(type, chunks, options);
  if (from === "jsonl") {
    for await (const [text, line] of readLines(chunks, options.maxBytes ?? DEFAULT_MAX_FRAME_BYTES)) {
      if (text.trim() !== "") yield amending(() => fromJsonString(type, text, options), { line });
    }
    return;
  }
  const input = await readAll(chunks, options.maxBytes);
  if (from === "json") yield fromJsonString(type, decodeTextFile(input), options);
  else if (from === "text") yield fromText(type, decodeTextFile(input), options);
  else {
    const bytes = wireBytes(input, from);
    yield amending(() => decode(type, bytes, options), { hint: guessForm(bytes) });
  }
}

/** In a stream, each message of a readable format takes one line. */
export function writeMessage(
  message: object,
  { type, from, to, compact, options }: Conversion,
): string | Uint8Array {
  const singleLine = compact || isStream(from) || to === "jsonl";
  if (to === "json" || to === "jsonl")
    return `${toJsonString(type, message, { ...options, indent: singleLine ? undefined : 2 })}\n`;
  if (to === "text") return toText(type, message, { ...options, singleLine }) + (singleLine ? "\n" : "");
  const sorted = { ...options, deterministic: true };
  if (to === "delimited") return encodeDelimited(type, message, sorted);
  const bytes = encode(type, message, sorted);
  return to === "binary" ? bytes : `${Buffer.from(bytes).toString(to)}\n`;
}

function amending(read: () => object, { line, hint }: { line?: number; hint?: string | undefined }): object {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ProtobufError)) throw error;
    throw new ProtobufError(error.code, hint ? `${error.reason}; ${hint}` : error.reason, { ...error, line });
  }
}
