import path from "node:path";
import { isImportName } from "../../compiler/names.js";
import { readOutput } from "../../node/generated-file.js";
import { invalidConfig, isRecord, shortPath } from "../../node/project/settings-file.js";

const MANIFEST_VERSION = 1;

/**
 * By the name of each file in an output folder, the path of the .proto file behind it. A generated file names its
 * source only by import name, which cannot tell a deleted file from one that another run finds on other import paths.
 */
export type Manifest = Map<string, string>;

export const manifestPath = (out: string): string => path.join(out, ".tagwire-manifest.json");

/** `undefined` if there is none. One that is damaged, as by a merge, counts as empty: that only means fewer removals. */
export function readManifest(out: string, warn: (message: string) => void): Manifest | undefined {
  const file = manifestPath(out);
  const text = readOutput(file);
  if (text === undefined) return undefined;
  const { version, files } = parseObject(text);
  if (typeof version === "number" && version > MANIFEST_VERSION)
    throw invalidConfig(file, `version ${version} needs a newer tagwire`);
  if (version !== MANIFEST_VERSION || !isRecord(files)) {
    warn(`${file} is damaged, so this run finds no stale files`);
    return new Map();
  }
  return new Map(
    Object.entries(files).flatMap(([name, source]) =>
      isImportName(name) && typeof source === "string" ? [[name, shortPath(out, source)]] : [],
    ),
  );
}

/** Sources are relative to the output folder, so the text is the same in every clone of a project. */
export function manifestText(out: string, manifest: Manifest): string {
  const files = [...manifest.keys()]
    .sort()
    .map((name) => [name, path.relative(out, manifest.get(name)!).replaceAll(path.sep, "/")]);
  return `${JSON.stringify({ version: MANIFEST_VERSION, files: Object.fromEntries(files) }, null, 2)}\n`;
}

function parseObject(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}
