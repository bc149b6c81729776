import { isUtf8 } from "node:buffer";
import { encodingOf } from "../compiler/parse/decode-source.js";
import { lineAndColumn } from "../text/from-text.js";
import { concatBytes } from "../wire/bytes.js";
import { ProtobufError } from "../wire/error.js";
import { decodeUtf8 } from "../wire/utf8.js";

// Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, and with any line ends.

const LINE_FEED = 10;

export const utf32Error = () =>
  new ProtobufError("invalid_encoding", "the input is in UTF-32 or is not text; save it as UTF-8");

/** The text of a whole file. Bytes that do not fit its encoding are an error, never replaced. */
export function decodeTextFile(bytes: Uint8Array): string {
  const text = strictUtf8(transcoder(bytes)(bytes, true), 1);
  // Where lines end in a bare CR, the first comment would otherwise run to the end of the file.
  return text.includes("\n") ? text : text.replaceAll("\r", "\n");
}

/** The lines of a stream with their numbers, holding one at a time. */
export async function* readLines(
  chunks: AsyncIterable<Uint8Array>,
  maxBytes: number,
): AsyncGenerator<[text: string, line: number], void> {
  let parts: Uint8Array[] = [];
  let length = 0;
  let line = 1;
  for await (const chunk of inUtf8(chunks)) {
    for (let start = 0; start < chunk.length; ) {
      const end = chunk.indexOf(LINE_FEED, start);
      const part = chunk.subarray(start, end < 0 ? chunk.length : end);
      if ((length += part.length) > maxBytes)
        throw new ProtobufError("too_large", `a line is longer than ${maxBytes} bytes`, { line, column: 1 });
      parts.push(part);
      if (end < 0) break;
      yield [strictUtf8(parts.length === 1 ? part : concatBytes(parts), line), line++];
      [parts, length, start] = [[], 0, end + 1];
    }
  }
  if (length > 0) yield [strictUtf8(concatBytes(parts), line), line];
}

async function* inUtf8(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  let head: Uint8Array = new Uint8Array();
  let transcode: ReturnType<typeof transcoder> | undefined;
  for await (const chunk of chunks) {
    if (transcode) yield transcode(chunk, false);
    else if ((head = concatBytes([head, chunk])).length >= 4)
      yield (transcode = transcoder(head))(head, false);
  }
  yield transcode ? transcode(new Uint8Array(), true) : transcoder(head)(head, true);
}

/** Turns the chunks of a text that starts with `head` into UTF-8. */
function transcoder(head: Uint8Array): (chunk: Uint8Array, isLast: boolean) => Uint8Array {
  const encoding = encodingOf(head);
  if (encoding === "utf-32") throw utf32Error();
  if (encoding === "utf-8") return (chunk) => chunk;
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (chunk, isLast) => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: !isLast }));
    } catch (cause) {
      throw new ProtobufError("invalid_encoding", "the input starts as UTF-16, but is not valid UTF-16", {
        cause,
      });
    }
  };
}

function strictUtf8(bytes: Uint8Array, firstLine: number): string {
  const text = decodeUtf8(bytes, 0, bytes.length, false).replace(/^\ufeff/, "");
  if (isUtf8(bytes)) return text;
  const at = text.search(/\p{Surrogate}/u);
  const byte = (text.charCodeAt(at) & 0xff).toString(16);
  const reason = `the input is not valid UTF-8 (byte 0x${byte}); save it as UTF-8`;
  const { line, column } = lineAndColumn(text, at);
  throw new ProtobufError("invalid_utf8", reason, { line: firstLine + line - 1, column });
}
