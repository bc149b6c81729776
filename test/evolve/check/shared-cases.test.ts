import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkCompatibility } from "tagwire/evolve";
import { expect, test } from "vitest";
import { ROOT } from "../../support/workspace.js";
import { cells, confirmWithProtoc, load } from "./support.js";

// A folder of cases from outside the project: NAME/old/m.proto, NAME/new/m.proto and expected.json.
const FOLDER = process.env.TAGWIRE_EVOLUTION_CASES ?? join(ROOT, "../shared/evolution-cases");
const read = (...parts) => readFileSync(join(FOLDER, ...parts), "utf8");

if (!existsSync(FOLDER)) test.skip("the outside cases are not here");
else {
  test.each(Object.entries(JSON.parse(read("expected.json"))))("%s", (name, { binary, json }) => {
    const report = checkCompatibility(load(read(name, "old/m.proto")), load(read(name, "new/m.proto")));
    const expected = [binary, json].flatMap(({ backward, forward }) => [backward.effect, forward.effect]);
    expect(cells(report)).toBe(expected.join(" "));
    for (const finding of report.findings)
      if (finding.encoding === "binary") confirmWithProtoc(join(FOLDER, name), finding);
  });
}
