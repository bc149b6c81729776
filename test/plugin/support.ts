import { chmodSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { ROOT, writeFiles } from "../support/workspace.js";

export const GENERATOR = join(ROOT, "dist/cli/bin/protoc-gen-tagwire.js");

/** The flag that gives protoc a Node script as the plugin `name`. */
export function pluginFlag(folder, name, script) {
  const program = join(folder, `protoc-gen-${name}`);
  writeFiles(folder, { [`protoc-gen-${name}`]: `#!/bin/sh\nexec "${process.execPath}" "${script}"\n` });
  chmodSync(program, 0o755);
  return `--plugin=${program}`;
}

/** The text of every file under a folder, by its path there. */
export function readTree(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}
