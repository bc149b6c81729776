import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InvalidArgumentError } from "commander";
import type { History } from "../../evolve/versions/types.js";
import { describeThrown } from "../../evolve/versions/version-error.js";
import { CommandError } from "../exit.js";

/** Runs the module of `--module`, and gives the histories that it exports, alone or in arrays. */
export async function importHistories(file: string): Promise<History[]> {
  if (!existsSync(file)) throw new CommandError(`cannot load ${file}: no such file`);
  let exported: object;
  try {
    exported = await import(pathToFileURL(resolve(file)).href);
  } catch (error) {
    const needsLoader = (error as NodeJS.ErrnoException | undefined)?.code === "ERR_UNKNOWN_FILE_EXTENSION";
    const hint = needsLoader ? '; compile it first, or set NODE_OPTIONS="--import tsx"' : "";
    throw new CommandError(`cannot load ${file}: ${describeThrown(error)}${hint}`);
  }
  // A CommonJS module's exports arrive as the members of `default`.
  const values = [exported, (exported as { default?: object }).default ?? {}].flatMap(Object.values).flat();
  const histories = new Set<History>(values.filter((value) => value?.kind === "history"));
  if (histories.size === 0) throw new CommandError(`${file} exports no result of defineVersions`);
  return [...histories];
}

export function positiveInteger(text: string): number {
  if (/^[1-9]\d{0,9}$/.test(text) && Number(text) <= 0x7fffffff) return Number(text);
  throw new InvalidArgumentError("Expected an integer from 1 to 2147483647.");
}
