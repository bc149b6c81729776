import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, tagwire, workspace } from "../../support/workspace.js";
import { cells, check } from "./support.js";

const page = readFileSync(join(ROOT, "docs/evolution.md"), "utf8");
const section = (title) => page.split(`\n## ${title}\n`)[1].split("\n## ")[0];
const rows = section("Common changes")
  .split("\n")
  .filter((line) => line.startsWith("|"))
  .slice(2)
  .map((line) =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.replaceAll("`", "").trim()),
  );

test.each(rows)("the table is right about: %s", (change, old, next, binary, json) => {
  const syntax = change.includes("proto2") ? "proto2: " : "";
  expect(cells(check(syntax + old, syntax + next))).toBe(`${binary} ${json}`.replaceAll(",", ""));
});

test("the sample report is what the command prints", () => {
  const order = (type) =>
    `syntax = "proto3";\npackage shop;\n\nmessage Order {\n  ${type} quantity = 1;\n}\n`;
  const cwd = workspace({ "old/order.proto": order("int64"), "proto/order.proto": order("int32") });
  const { stdout } = tagwire(["check", "proto", "--against", "old", "--encoding", "binary"], { cwd });
  expect(stdout).toBe(/```text\n(.*?)```/s.exec(page)[1]);
});

test("every code is listed", () => {
  const folder = join(ROOT, "src/evolve/check/findings");
  const source = readdirSync(folder)
    .map((name) => readFileSync(join(folder, name), "utf8"))
    .join("");
  const codes = new Set(source.match(/(?<=")[a-z]+(?:_[a-z\d]+)+(?=")/g)).values();
  const unlisted = [...codes].filter((code) => !section("Codes").includes(`\`${code}\``));
  expect(unlisted).toEqual(["enum_value"]);
});
