import { expect, test } from "vitest";
import { workspace } from "../../support/workspace.js";
import { CASES } from "./cases.js";
import { cells, check, codes, confirmWithProtoc, schema } from "./support.js";

test.each(CASES)("%s → %s", (old, next, verdicts, causes) => {
  const report = check(old, next);
  expect(cells(report)).toBe(verdicts);
  expect(codes(report.findings).sort()).toEqual(causes.split(" ").filter(Boolean).sort());

  for (const finding of report.findings) {
    expect(finding.witness.readerType).toBe(finding.witness.type);
    expect(`${finding.message} ${finding.advice}`).not.toContain("undefined");
  }
  const proof = report.findings.findLast(({ encoding, fails }) => encoding === "binary" && fails);
  if (proof) confirmWithProtoc(workspace({ "old/m.proto": schema(old), "new/m.proto": schema(next) }), proof);
});
