import { createReadStream } from "node:fs";
import { InvalidArgumentError } from "commander";
import { tooLarge } from "../../message/too-large.js";
import { ioError } from "../../node/source-tree.js";
import { lineAndColumn } from "../../text/from-text.js";
import { decodeBase64 } from "../../wire/base64.js";
import { concatBytes } from "../../wire/bytes.js";
import { ProtobufError } from "../../wire/error.js";
import { MAX_MESSAGE_BYTES } from "../../wire/wire-type.js";
import { decodeTextFile } from "../text-file.js";

/** The chunks of a file or, with none or `-`, of standard input. */
export async function* openInput(file: string | undefined): AsyncGenerator<Uint8Array, void> {
  const isStandard = file === undefined || file === "-";
  if (isStandard && process.stdin.isTTY) console.error("reading standard input; end it with Ctrl-D");
  try {
    yield* isStandard ? process.stdin : createReadStream(file);
  } catch (cause) {
    throw ioError("read", isStandard ? "standard input" : file, cause);
  }
}

export async function readAll(
  chunks: AsyncIterable<Uint8Array>,
  maxBytes: number = MAX_MESSAGE_BYTES,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    if ((length += chunk.length) > maxBytes) throw tooLarge(maxBytes);
    parts.push(chunk);
  }
  return concatBytes(parts);
}

/** The wire bytes that the input holds or spells. */
export function wireBytes(input: Uint8Array, format: string): Uint8Array {
  if (format === "hex") return fromHex(decodeTextFile(input));
  return format === "base64" ? fromBase64(decodeTextFile(input)) : input;
}

/** Takes `0a03`, `0a 03`, `0a:03`, `0x0a, 0x3` and `\x0a\x03`, but not a dump's `00000000: `. */
function fromHex(text: string): Uint8Array {
  const token = /[\s,]+|0x([\da-f])\b|(?:0x|\\x)?([\da-f]{2})(?::(?=[\da-f]{2}\b))?/iy;
  const bytes = new Uint8Array(text.length >> 1);
  let length = 0;
  for (let at = 0; at < text.length; at = token.lastIndex) {
    const match = token.exec(text);
    if (!match) throw misspelt("expected a pair of hex digits", text, at);
    const digits = match[1] ?? match[2];
    if (digits) bytes[length++] = Number.parseInt(digits, 16);
  }
  return bytes.subarray(0, length);
}

function fromBase64(text: string): Uint8Array {
  const bytes = decodeBase64(text.replace(/\s+/g, ""));
  if (bytes) return bytes;
  const at = text.search(/[^\s\w+/-]/);
  throw at < 0
    ? misspelt("the base64 is cut short", text, text.length)
    : misspelt("expected base64", text, at);
}

function misspelt(reason: string, text: string, at: number): ProtobufError {
  return new ProtobufError("invalid_encoding", reason, lineAndColumn(text, at));
}

/** Parses a flag's value. */
export function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(value);
}
