// Times `tagwire check` of all of googleapis against a copy of itself, beside one `tagwire compile` of the same files.
// The check compiles only once what two versions share, so it is also timed against a copy in which every file differs.

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { GOOGLEAPIS } from "../scripts/references.js";

const CLI = fileURLToPath(new URL("../dist/cli/bin/tagwire.js", import.meta.url));
const ROUNDS = Number(process.argv[2] ?? 3);
const STRICT = ["--fail-on", "ignored,relay,warning"];
const RUNS = [
  ["compile", ["compile", "-Inew", "-o", "set.binpb", "new"]],
  ["check against itself", ["check", "new", "--against", "same", ...STRICT]],
  ["check, every file edited", ["check", "new", "--against", "edited", ...STRICT]],
] as const;

const scratch = mkdtempSync(join(tmpdir(), "tagwire-bench-"));

/** In a new process. */
function seconds(args: readonly string[]): number {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd: scratch,
    maxBuffer: 1 << 28,
  });
  if (status !== 0)
    throw new Error(`tagwire ${args[0]} ended with ${status}:\n${stderr.toString().slice(-2000)}`);
  return (performance.now() - start) / 1000;
}

try {
  const names = readdirSync(join(GOOGLEAPIS, "google"), { recursive: true, encoding: "utf8" }).filter(
    (name) => name.endsWith(".proto") && !/^protobuf\W/.test(name),
  );
  const grafeas = readdirSync(join(GOOGLEAPIS, "grafeas"), { recursive: true, encoding: "utf8" });
  const files = [
    ...names.map((name) => join("google", name)),
    ...grafeas.filter((name) => name.endsWith(".proto")).map((name) => join("grafeas", name)),
  ];
  for (const [folder, ending] of Object.entries({ new: "", same: "", edited: "\n// edited\n" })) {
    for (const file of files) {
      mkdirSync(dirname(join(scratch, folder, file)), { recursive: true });
      writeFileSync(join(scratch, folder, file), readFileSync(join(GOOGLEAPIS, file), "utf8") + ending);
    }
  }
  const rounds = Array.from({ length: ROUNDS }, () => RUNS.map(([, args]) => seconds(args)));
  const medians = RUNS.map(
    (_, run) => rounds.map((times) => times[run]!).sort((a, b) => a - b)[ROUNDS >> 1]!,
  );
  console.log(
    `googleapis, ${files.length} files, median of ${ROUNDS}; the target against itself is 2.5 times`,
  );
  RUNS.forEach(([label], run) => {
    const ratio = medians[run]! / medians[0]!;
    console.log(`${label.padEnd(26)}${medians[run]!.toFixed(2).padStart(6)} s  ${ratio.toFixed(2)} times`);
  });
} finally {
  rmSync(scratch, { recursive: true });
}
