import { didYouMean } from "../../descriptor/suggest.js";
import { ProtobufError } from "../../wire/error.js";
import type { Version } from "./schema/version.js";
import type { CheckOptions } from "./types.js";

export const ENCODINGS = ["binary", "json", "text"] as const;
export const DIRECTIONS = ["backward", "forward"] as const;
export const FAIL_ON = ["rejected", "misread", "presence", "ignored", "relay", "warning", "never"] as const;

const invalid = (reason: string) => new ProtobufError("invalid_check", reason);

const isText = (value: unknown): value is string => typeof value === "string" && value.trim() !== "";

function checkChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (!choices.includes(value as string))
    throw invalid(`${name} takes ${choices.join(", ")}, and not ${JSON.stringify(value)}`);
}

function listOf<T>(name: string, list: readonly T[] | undefined, mayBeEmpty = false): readonly T[] {
  if (list === undefined || (Array.isArray(list) && (mayBeEmpty || list.length > 0))) return list ?? [];
  throw invalid(`${name} must be a list${mayBeEmpty ? "" : " that is not empty"}`);
}

/** A mistake in the options must never pass for "no breaks". */
export function checkOptions(options: CheckOptions, history: readonly Version[], next: Version): void {
  if (history.length === 0) throw invalid("there is no old version to check against");
  for (const encoding of listOf("encodings", options.encodings))
    checkChoice("encodings", encoding, ENCODINGS);
  for (const level of listOf("failOn", options.failOn)) checkChoice("failOn", level, FAIL_ON);
  checkChoice("direction", options.direction ?? "both", [...DIRECTIONS, "both"]);
  if (typeof (options.strictJson ?? false) !== "boolean") throw invalid("strictJson must be true or false");
  for (const name of listOf("types", options.types)) {
    if (isText(name) && history.some((old) => old.find("message", name))) continue;
    const names = history.flatMap((old) => old.all("message").map(({ fullName }) => fullName));
    throw invalid(`no old version has a message ${JSON.stringify(name)}${didYouMean(`${name}`, names)}`);
  }
  const { renames = {} } = options;
  if (typeof renames !== "object" || renames === null || Array.isArray(renames))
    throw invalid("renames must be an object of new names by old ones");
  for (const [from, to] of Object.entries(renames)) {
    // The old name may be missing: the rename may be older than every version given.
    if (!isText(to) || !next.has(to))
      throw invalid(`${from} cannot be renamed to ${JSON.stringify(to)}, which the new schema does not have`);
  }
  for (const acceptance of listOf("accept", options.accept, true)) {
    const { path, reason, code, encoding, direction, ...others } = acceptance ?? {};
    if (!isText(path)) throw invalid("each accepted change needs a path");
    if (!isText(reason)) throw invalid(`accepting ${path} needs a reason`);
    if (code !== undefined && !isText(code)) throw invalid(`the code accepted for ${path} must be a string`);
    if (encoding !== undefined) checkChoice("encoding", encoding, ENCODINGS);
    if (direction !== undefined) checkChoice("direction", direction, DIRECTIONS);
    for (const key of Object.keys(others))
      throw invalid(`the acceptance of ${path} has the unknown key "${key}"`);
  }
}
