import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { run, succeed, workspace } from "../support/workspace.js";

const TEXT = JSON.stringify({
  name: `${"日本\n".repeat(500)}`,
  requestTypeUrl: "é".repeat(60),
  options: [{ name: "a" }],
});
const COUNT_EVAL = `globalThis.evals = 0;
  globalThis.Function = new Proxy(Function, { construct: (target, args) => (globalThis.evals++, new target(...args)) });`;
const program = (setup) => `import { fromJsonString, toJsonString } from "tagwire/json"; ${setup}
  ${COUNT_EVAL}
  const text = ${JSON.stringify(TEXT)};
  console.log(toJsonString(Method, fromJsonString(Method, text)) === text, evals > 0);`;

const folder = workspace({
  "m.proto":
    'syntax = "proto3"; message M { string name = 1; string request_type_url = 2; repeated M options = 3; }',
  "generated.js": program('import { Method } from "tagwire/wkt";'),
  "loaded.js": program(`import { loadProtos } from "tagwire/node";
    const Method = loadProtos(["m.proto"], { codec: process.argv[2] }).messageType("M");`),
});

test.each([
  [["generated.js"], true],
  [["loaded.js", "compiled"], true],
  [["loaded.js", "interpreted"], false],
  [["--conditions=browser", "generated.js"], false],
  [["--conditions=worker", "generated.js"], false],
  [["--conditions=workerd", "generated.js"], false],
])("node %j uses eval: %s", (args, usesEval) => {
  expect(succeed(run(process.execPath, args, { cwd: folder, env: { NO_COLOR: "1" } })).stdout).toBe(
    `true ${usesEval}\n`,
  );
});

test("where eval is forbidden, the result is the same", () => {
  const args = ["--disallow-code-generation-from-strings", "generated.js"];
  expect(succeed(run(process.execPath, args, { cwd: folder, env: { NO_COLOR: "1" } })).stdout).toMatch(
    /^true /,
  );
});

test.each([
  [[], false],
  [["tagwire-eval"], true],
])("a browser bundle with the conditions %j holds and uses eval: %s", (conditions, usesEval) => {
  const entryPoints = [join(folder, "generated.js")];
  const [{ text }] = buildSync({
    entryPoints,
    bundle: true,
    write: false,
    conditions,
  }).outputFiles;
  const printed = [];
  runInNewContext(text, { console: { log: (...values) => printed.push(...values) } });
  expect([...printed, text.includes("new Function")]).toEqual([true, usesEval, usesEval]);
});
