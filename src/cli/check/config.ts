import { didYouMean } from "../../descriptor/suggest.js";
import type { CheckOptions } from "../../evolve/check/types.js";
import { readBytes } from "../../node/source-tree.js";
import { kindOf } from "../../wire/bytes.js";
import { ProtobufError } from "../../wire/error.js";
import { decodeTextFile } from "../text-file.js";

const KEYS: readonly string[] = [
  "encodings",
  "direction",
  "failOn",
  "strictJson",
  "types",
  "renames",
  "accept",
] satisfies (keyof CheckOptions)[];

/** A JSON file that holds the options of `checkCompatibility`, which checks their values. */
export function readConfig(file: string): CheckOptions {
  const invalid = (reason: string) => new ProtobufError("invalid_check", `${file}: ${reason}`);
  const bytes = readBytes(file);
  let config: unknown;
  try {
    config = JSON.parse(decodeTextFile(bytes));
  } catch (error) {
    throw invalid((error as Error).message);
  }
  if (kindOf(config) !== "Object") throw invalid("it must hold a JSON object");
  for (const key of Object.keys(config as object))
    if (!KEYS.includes(key))
      throw invalid(`there is no option ${JSON.stringify(key)}${didYouMean(key, KEYS)}`);
  const { accept = [], renames = {} } = config as CheckOptions;
  if (!Array.isArray(accept)) throw invalid("accept must be a list");
  if (kindOf(renames) !== "Object") throw invalid("renames must be an object of new names by old ones");
  return config as CheckOptions;
}
