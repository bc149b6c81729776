// Generates TypeScript for googleapis, and type-checks it under the strict flags. Build first.
// With a number as its argument, takes one file in that many.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { GOOGLEAPIS, googleapisFiles } from "./references.js";
import { typeCheckConfig } from "./type-check.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** Files in one program, which bounds the memory of `tsc` and the length of a command line. */
const BATCH = 500;

function succeeds(command: string, args: string[]): boolean {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: "utf8", maxBuffer: 1 << 30 });
  if (status !== 0) console.error(stdout, stderr);
  return status === 0;
}

function passes(names: string[]): boolean {
  // Inside the package, so that the generated code finds "tagwire".
  mkdirSync(join(ROOT, ".tmp"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, ".tmp/googleapis-"));
  try {
    writeFileSync(join(folder, "tsconfig.json"), typeCheckConfig(["."]));
    const generate = ["generate", `-I${GOOGLEAPIS}`, `--out=${folder}`, "--include-imports", ...names];
    return (
      succeeds(process.execPath, [join(ROOT, "dist/cli/bin/tagwire.js"), ...generate]) &&
      succeeds(join(ROOT, "node_modules/.bin/tsc"), ["-p", folder])
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const names = googleapisFiles(Number(process.argv[2] ?? 1));
let failures = 0;
for (let start = 0; start < names.length; start += BATCH) {
  if (!passes(names.slice(start, start + BATCH))) failures++;
  if (process.stderr.isTTY) console.error(`${Math.min(start + BATCH, names.length)} of ${names.length}`);
}
console.log(failures === 0 ? `${names.length} files type-check` : `${failures} batches failed`);
process.exitCode = failures === 0 ? 0 : 1;
