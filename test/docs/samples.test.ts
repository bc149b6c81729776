import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { ROOT } from "../support/workspace.js";
import { checkPages } from "./check-pages.js";

// PAGE=masks limits the run to the pages whose name holds that word.
const names = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith(".md") && name.includes(process.env.PAGE ?? ""),
);

const block = (info, ...lines) => `\`\`\`${info}\n${lines.join("\n")}\n\`\`\`\n`;

/** Pages with a known fault, which show that the check can fail. */
const FAULTY = {
  "wrong-value": [block("ts", "[1,", "  2]; // => [1, 3]"), /^line 3: the value is \[ 1, 2 \]/],
  "wrong-type": [block("ts no-run", "const n: number = 'a';"), /^line 2: error TS2322/],
  throws: [block("ts", "JSON.parse('');"), /^SyntaxError/],
  unreached: [block("ts", "if (Date.now() < 0) {", "  1; // => 1", "}"), /^line 3: never reached/],
  "no-expression": [block("ts", "const a = 1; // => 1"), /^line 2: .* must follow an expression/],
};

let problems;
beforeAll(() => {
  problems = checkPages({
    ...Object.fromEntries(Object.entries(FAULTY).map(([name, [markdown]]) => [name, markdown])),
    ...Object.fromEntries(names.map((name) => [name, readFileSync(join(ROOT, name), "utf8")])),
  });
});

test.each(names)("the samples in %s compile and run", (name) => {
  expect(problems[name].join("\n")).toBe("");
});

test.each(Object.keys(FAULTY))("a faulty page is caught: %s", (name) => {
  expect(problems[name]).toEqual([expect.stringMatching(FAULTY[name][1])]);
});
