import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

/** An empty folder holding `files`. It is inside the package, so code there can import "tagwire". */
export function scratchFolder(name: string, files: Record<string, string> = {}): string {
  const folder = join(ROOT, ".tmp/bench", name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), content);
  }
  return folder;
}

export function runNode(args: readonly string[]): string {
  return execFileSync(process.execPath, args, {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    stdio: ["ignore", "pipe", "inherit"],
  });
}

export function tagwire(args: readonly string[]): void {
  runNode([join(ROOT, "dist/cli/bin/tagwire.js"), ...args]);
}
