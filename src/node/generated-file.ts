import { decodeSource } from "../compiler/parse/decode-source.js";
import { GENERATED_MARK } from "../generator/generate.js";
import { readBytes, statOf } from "./source-tree.js";

/** The text of an earlier output, less what git or an editor may have added: CRLF and a byte-order mark. */
export function readOutput(file: string): string | undefined {
  if (!statOf(file)?.isFile()) return undefined;
  return (decodeSource(readBytes(file)) ?? "\0").replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
}

export const isOurs = (text: string): boolean => text.startsWith(GENERATED_MARK);

/** Whether writing over this text loses nobody's work. */
export const isReplaceable = (text: string | undefined): boolean => !text || isOurs(text);
