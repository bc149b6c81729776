import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import { CLI } from "../support/workspace.js";

/** A path for a socket. It is not under the workspace, whose path may be too long for one. */
export function socketPath() {
  const folder = mkdtempSync(join(tmpdir(), "tagwire-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, "t.sock");
}

/** Starts Node, and ends it with the test. `stop` gives its exit code once all its output has been read. */
export function startNode(args, cwd) {
  const child = spawn(process.execPath, args, { cwd, stdio: ["pipe", "pipe", "inherit"] });
  const closed = once(child, "close");
  const stop = async (signal = "SIGKILL") => {
    child.kill(signal);
    return (await closed)[0];
  };
  onTestFinished(() => stop());
  return { child, closed, stop, lines: createInterface(child.stdout) };
}

/** Runs `tagwire translator serve` on the `history.js` in `cwd`, and waits until it listens. */
export function startService(cwd, ...flags) {
  const { stop, closed, lines } = startNode(
    [CLI, "translator", "serve", "--module=history.js", ...flags],
    cwd,
  );
  return new Promise((resolve, reject) => {
    lines.on(
      "line",
      (line) => line.startsWith("listening on ") && resolve({ stop, address: line.slice(13) }),
    );
    closed.then(([code]) => reject(new Error(`the service ended with ${code}`)));
  });
}
