// Plays a rolling upgrade and a rollback, with a process for each program and each translator.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const cwd = fileURLToPath(new URL(".", import.meta.url));
const cli = join(
  createRequire(import.meta.url).resolve("tagwire/package.json"),
  "../dist/cli/bin/tagwire.js",
);
const folder = mkdtempSync(join(tmpdir(), "rolling-"));
const file = join(folder, "events.bin");
const address = `unix:${join(folder, "translator.sock")}`;

function run(...args: string[]): void {
  const { stdout, stderr } = spawnSync(process.execPath, ["--import=tsx", ...args], {
    cwd,
    encoding: "utf8",
  });
  process.stdout.write((stdout + stderr).replaceAll(file, "events.bin").replace(/^(?=.)/gm, "   "));
}

async function withTranslator(module: string, scene: () => void): Promise<void> {
  const args = ["--import=tsx", cli, "translator", "serve", "--module", module, "--listen", address];
  const translator = spawn(process.execPath, args, { cwd, stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(translator, "exit");
  for await (const line of createInterface(translator.stdout)) if (line.startsWith("listening")) break;
  scene();
  translator.kill();
  await exited;
}

// The versions share a full name, so each is compiled by itself.
for (const version of ["v1", "v2"]) run(cli, "generate", "-Iproto", "--out=gen", `proto/${version}`);

await withTranslator("history-v1.ts", () => {
  console.log("1. The old program writes an event.");
  run("old-program.ts", file, address, "41");
  console.log("2. The new program reads it, and writes one of its own.");
  run("new-program.ts", file, "42");
  console.log("3. The old program cannot read that one, and says why.");
  run("old-program.ts", file, address);
});

await withTranslator("history-v2.ts", () => {
  console.log("4. Only the translator is upgraded. The same old program reads both.");
  run("old-program.ts", file, address);
  console.log("5. The new program is rolled back. The old one carries on with its file.");
  run("old-program.ts", file, address, "43");
});

console.log("6. The file is migrated back, and the old program needs no translator.");
run(cli, "migrate", "--module", "history-v2.ts", "--to", "1", "--out", file, file);
run("old-program.ts", file, address);

rmSync(folder, { recursive: true });
