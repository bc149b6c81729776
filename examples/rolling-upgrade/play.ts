// Plays a rolling upgrade and a rollback, with a process for each program and each translator.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const cwd = fileURLToPath(new URL(".", import.meta.url));
const cli = join(
  createRequire(import.meta.url).resolve("tagwire/package.json"),
  "../dist/cli/bin/tagwire.js",
);
const folder = mkdtempSync(join(tmpdir(), "rolling-"));
const file = join(folder, "events.bin");
const address = `unix:${join(folder, "translator.sock")}`;

function run(...args: string[]): void {
  const { stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    encoding: "utf8",
  });
  process.stdout.write((stdout + stderr).replaceAll(file, "events.bin").replace(/^(?=.)/gm, "   "));
}

async function withTranslator(module: string, scene: () => void): Promise<void> {
  const args = [cli, "translator", "serve", "--module", module, "--listen", address];
  const translator = spawn(process.execPath, args, { cwd, stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(translator, "exit");
  for await (const line of createInterface(translator.stdout)) if (line.startsWith("listening")) break;
  scene();
  translator.kill();
  await exited;
}

// The versions share a full name, so each is compiled by itself.
for (const version of ["v1", "v2"]) run(cli, "generate", "-Iproto", "--out=gen", `proto/${version}`);
buildSync({
  absWorkingDir: cwd,
  entryPoints: ["old-program.ts", "new-program.ts", "history-v1.ts", "history-v2.ts"],
  outdir: "gen",
  bundle: true,
  packages: "external",
  format: "esm",
});

await withTranslator("gen/history-v1.js", () => {
  console.log("1. The old program writes an event.");
  run("gen/old-program.js", file, address, "41");
  console.log("2. The new program reads it, and writes one of its own.");
  run("gen/new-program.js", file, "42");
  console.log("3. The old program cannot read that one, and says why.");
  run("gen/old-program.js", file, address);
});

await withTranslator("gen/history-v2.js", () => {
  console.log("4. Only the translator is upgraded. The same old program reads both.");
  run("gen/old-program.js", file, address);
  console.log("5. The new program is rolled back. The old one carries on with its file.");
  run("gen/old-program.js", file, address, "43");
});

console.log("6. The file is migrated back, and the old program needs no translator.");
run(cli, "migrate", "--module", "gen/history-v2.js", "--to", "1", "--out", file, file);
run("gen/old-program.js", file, address);

rmSync(folder, { recursive: true });
