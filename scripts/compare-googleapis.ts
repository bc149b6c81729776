// Compiles all of googleapis with protoc and with `tagwire compile`, and compares bytes, time and peak memory.
// Exits with 1 if the bytes differ. Build first.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { GOOGLEAPIS, googleapisFiles, PROTOC, PROTOC_INCLUDE } from "./references.js";

const CLI = fileURLToPath(new URL("../dist/cli/bin/tagwire.js", import.meta.url));

/** Linux keeps each process's peak resident size. It is read while the process runs, so it may miss the last moments. */
function peakMegabytes(pid: number | undefined): number {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
  } catch {
    return 0;
  }
}

async function measure(label: string, command: string, args: string[]) {
  const output = path.join(folder, `${label}.binpb`);
  const started = performance.now();
  const child = spawn(
    command,
    [...args, `-I${GOOGLEAPIS}`, `-I${PROTOC_INCLUDE}`, "--include_source_info", `-o${output}`, `@${list}`],
    {
      stdio: ["ignore", "inherit", "pipe"],
    },
  );
  let peak = 0;
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  const timer = setInterval(() => (peak = Math.max(peak, peakMegabytes(child.pid))), 10);
  const [status] = await once(child, "close").finally(() => clearInterval(timer));
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${label} failed:\n${stderr}`);
  const bytes = readFileSync(output);
  const warnings = stderr.match(/: warning: /g)?.length ?? 0;
  const memory = peak > 0 ? `${Math.round(peak)} MB peak` : "peak memory unknown";
  console.log(
    `${label.padEnd(8)} ${seconds.toFixed(1)} s, ${memory}, ${bytes.length} bytes, ${warnings} warnings`,
  );
  return { seconds, bytes };
}

const names = googleapisFiles();
const folder = mkdtempSync(path.join(tmpdir(), "tagwire-"));
const list = path.join(folder, "files.txt");
try {
  writeFileSync(list, names.join("\n"));
  console.log(`${names.length} files`);
  const theirs = await measure("protoc", PROTOC, []);
  const ours = await measure("tagwire", process.execPath, [CLI, "compile"]);
  const isSame = ours.bytes.equals(theirs.bytes);
  console.log(
    `${isSame ? "same bytes" : "DIFFERENT BYTES"}, ${(ours.seconds / theirs.seconds).toFixed(2)} times protoc's time`,
  );
  process.exitCode = isSame ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
