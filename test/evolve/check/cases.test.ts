import { expect, test } from "vitest";
import { workspace } from "../../support/workspace.js";
import { CASES } from "./cases.js";
import { cells, check, codes, confirmWithProtoc, schema } from "./support.js";

test.each(CASES)("%s → %s", (old, next, verdicts, causes) => {
  const report = check(old, next);
  expect(cells(report)).toBe(verdicts);
  expect(codes(report.findings).sort()).toEqual(causes.split(" ").filter(Boolean).sort());

  const folder = workspace({ "old/m.proto": schema(old), "new/m.proto": schema(next) });
  for (const finding of report.findings) {
    expect(finding.witness.readerType).toBe(finding.witness.type);
    expect(`${finding.message} ${finding.advice}`).not.toContain("undefined");
    if (finding.encoding === "binary") confirmWithProtoc(folder, finding);
  }

  const [a, b, c, d] = verdicts.split(" ");
  expect(cells(check(next, old))).toBe([b, a, d, c].join(" "));
});
