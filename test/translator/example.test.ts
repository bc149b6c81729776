import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkProgram } from "../support/typescript.js";
import { ROOT, run, succeed, workspace } from "../support/workspace.js";

test("examples/rolling-upgrade plays as its README shows, and type-checks", () => {
  const folder = workspace();
  cpSync(join(ROOT, "examples/rolling-upgrade"), folder, { recursive: true });
  const env = { ...process.env, FORCE_COLOR: "0" };
  const { stdout } = succeed(run(process.execPath, ["--import=tsx", "play.ts"], { cwd: folder, env }));
  expect(stdout).toBe(/```text\n([^`]*)```/.exec(readFileSync(join(folder, "README.md"), "utf8"))[1]);
  expect(checkProgram(folder).errors).toEqual([]);
});
