import { readFileSync } from "node:fs";
import { encode } from "tagwire";
import { compile, SchemaError } from "tagwire/compiler";
import { FileDescriptorSet } from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { workspace } from "../support/workspace.js";
import { editions } from "./cases/editions.js";
import { linking } from "./cases/linking.js";
import { options } from "./cases/options.js";
import { rules } from "./cases/rules.js";
import { syntax } from "./cases/syntax.js";
import { expectSameSet, protocSet } from "./support.js";

const tables = { syntax, linking, rules, options, editions };
const codesOf = (diagnostics) => [...new Set(diagnostics.map(({ code }) => code))];

function errorsOf(sources) {
  try {
    compile(["a.proto"], { sources });
    return [];
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    return error.diagnostics.filter(({ severity }) => severity === "error");
  }
}

describe.each(Object.entries(tables))("%s", (_, cases) => {
  for (const [outcome, source, others] of cases) {
    test(`${outcome}: ${JSON.stringify(String(source).slice(0, 160))}`, () => {
      const sources = { "a.proto": source, ...others };
      const folder = workspace(sources);
      const reference = protocSet(folder, ["--include_source_info", "a.proto"]);
      const [first, warningCode] = outcome.split(" ");

      if (first !== "ok" && first !== "warning") {
        expect(reference.bytes, "protoc rejects it").toBeUndefined();
        const errors = errorsOf(sources);
        expect(codesOf(errors)).toEqual([outcome]);
        for (const { line, column } of errors) expect(Math.min(line, column)).toBeGreaterThan(0);
        return;
      }
      expect(reference.bytes, reference.stderr).toBeDefined();
      expect(reference.stderr.includes("warning:"), "protoc warns").toBe(warningCode !== undefined);
      for (const retainOptions of /option|\[/.test(source) ? [false, true] : [false]) {
        const { files, warnings } = compile(["a.proto"], { sources, includeSourceInfo: true, retainOptions });
        const expected = retainOptions
          ? protocSet(folder, ["--include_source_info", "--retain_options", "a.proto"])
          : reference;
        expectSameSet(encode(FileDescriptorSet, { file: files.slice(-1) }), expected.bytes);
        expect(codesOf(warnings)).toEqual(warningCode ? [warningCode] : []);
      }
    });
  }
});

test("the manual lists exactly the codes that the tables cover", () => {
  const manual = readFileSync(new URL("../../docs/compiler.md", import.meta.url), "utf8");
  const section = manual.split("\n## ").find((text) => text.startsWith("Diagnostic codes"));
  const documented = [...section.matchAll(/^\| `(\w+)` +\|/gm)].map(([, code]) => code);
  const covered = Object.values(tables).flatMap((cases) =>
    cases.map(([outcome]) => outcome.split(" ").at(-1)),
  );
  expect(new Set([...documented, "ok"])).toEqual(new Set([...covered, "line_breaks"]));
});
