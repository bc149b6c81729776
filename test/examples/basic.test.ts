import { expect, test } from "vitest";
import { ROOT, run, succeed } from "../support/workspace.js";

test("the README's example tells zero from unset", () => {
  const { stdout } = succeed(run("npm", ["run", "--silent", "example"], { cwd: ROOT }));
  expect(stdout).toBe(
    "0a 03 41 64 61 10 00  age: 0, has: true\n0a 03 41 64 61        age: undefined, has: false\n",
  );
});
