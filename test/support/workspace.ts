import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/cli/bin/tagwire.js");

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A new folder holding `files`, removed after the test file. It is inside the package, so code there can import "tagwire". */
export function workspace(files = {}) {
  mkdirSync(join(ROOT, ".tmp"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, ".tmp/test-"));
  folders.push(folder);
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** Runs a program to its end. `bytes` is its standard output, undecoded. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, { maxBuffer: 1 << 30, ...options });
  if (result.error && result.error.code !== "EPIPE") throw result.error;
  const { status, stdout, stderr } = result;
  return { status, stdout: stdout.toString(), stderr: stderr.toString(), bytes: new Uint8Array(stdout) };
}

export const tagwire = (args, options) => run(process.execPath, [CLI, ...args], options);

/** Like `run`, and throws unless the program succeeds. */
export function succeed(result) {
  if (result.status !== 0) throw new Error(`exit code ${result.status}\n${result.stderr}${result.stdout}`);
  return result;
}
