// Runs the official conformance suite against each codec: npm run conformance [-- CODEC...]

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { CONFORMANCE } from "../scripts/references.js";

const CODECS = ["interpreted", "compiled", "generated"];
/** Binary and JSON, then text. A runner that ran fewer would pass too easily. */
const EXPECTED_PASSES = [5649, 909];

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const WORK = join(ROOT, ".tmp/conformance");
const SCHEMAS = join(CONFORMANCE, "include");
const TESTEE = join(WORK, "testee.js");

/** The command that starts the runner. Where the system's C library is too old for it, a newer one is unpacked. */
function runnerCommand(): [string, ...string[]] {
  const processor = process.platform === "darwin" ? "x64" : process.arch;
  const runner = join(CONFORMANCE, `bin/conformance_test_runner-${process.platform}-${processor}`);
  const probe = spawnSync(runner, ["--help"], { encoding: "utf8" });
  if (probe.error)
    throw new Error(`the conformance runner cannot start on ${process.platform} ${process.arch}`, {
      cause: probe.error,
    });
  if (!/GLIBC\w*_[\d.]+' not found/.test(probe.stderr)) return [runner];
  const libraries = execFileSync(join(ROOT, "scripts/newer-libc"), { encoding: "utf8" }).trim();
  return [join(libraries, "ld-linux-x86-64.so.2"), "--library-path", libraries, runner];
}

function prepare(): void {
  rmSync(WORK, { recursive: true, force: true });
  mkdirSync(WORK, { recursive: true });
  const cli = join(ROOT, "dist/cli/bin/tagwire.js");
  const flags = ["-I", SCHEMAS, "--out", join(WORK, "gen"), "--target=js", "--experimental_editions"];
  execFileSync(process.execPath, [cli, "generate", ...flags, SCHEMAS]);
  // Only the types are stripped, so the testee imports the built package just as a user's program does.
  buildSync({ entryPoints: [join(ROOT, "conformance/testee.ts")], outfile: TESTEE, format: "esm" });
}

function passes([command, ...prefix]: [string, ...string[]], codec: string): boolean {
  const flags = ["--enforce_recommended", "--maximum_edition", "2026", "--output_dir", WORK];
  const testee = [process.execPath, TESTEE, codec, SCHEMAS, `${pathToFileURL(join(WORK, "gen"))}/`];
  const { status, stdout, stderr } = spawnSync(command, [...prefix, ...flags, ...testee], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const report = stdout + stderr;
  const counts = [...report.matchAll(/SUITE PASSED: (\d+) successes, 0 skipped, 0 expected failures/g)].map(
    (match) => Number(match[1]),
  );
  const isClean = status === 0 && counts.join() === EXPECTED_PASSES.join();
  if (isClean) console.log(`${codec}: ${counts[0]} binary and JSON tests and ${counts[1]} text tests passed`);
  else
    console.error(
      `${report}\n${codec}: FAILED; expected ${EXPECTED_PASSES.join(" and ")} passes with none skipped`,
    );
  return isClean;
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : CODECS;
if (!chosen.every((codec) => CODECS.includes(codec))) throw new Error(`the codecs are ${CODECS.join(", ")}`);
const runner = runnerCommand();
prepare();
if (chosen.map((codec) => passes(runner, codec)).includes(false)) process.exitCode = 1;
