import { expect, test } from "vitest";
import { ROOT, run, succeed } from "../support/workspace.js";

test("all of googleapis compiles to protoc's bytes, with as many warnings", { timeout: 600_000 }, () => {
  const { stdout } = succeed(
    run(process.execPath, ["--import=tsx", "scripts/compare-googleapis.ts"], { cwd: ROOT }),
  );
  expect(stdout).toMatch(/^7993 files$/m);
  expect(stdout).toMatch(/^same bytes/m);
  const [theirs, ours] = stdout.match(/\d+ warnings/g);
  expect(ours).toBe(theirs);
});
