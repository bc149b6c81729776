import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT, runNode } from "../support/scratch.js";
import type { Operation, Timings } from "./suite.js";

export const RUNTIMES = ["node", "bun"] as const;
export type Runtime = (typeof RUNTIMES)[number];

/** Runs the suite once, in a fresh process. */
export async function runOnce(
  runtime: Runtime,
  entry: string,
  operations: readonly Operation[],
): Promise<Timings> {
  const script = join(dirname(entry), "run.js");
  const call = `runSuite(cases, ${JSON.stringify(operations)})`;
  writeFileSync(
    script,
    `import { cases, runSuite } from "./index.js";\nconsole.log(JSON.stringify(${call}));\n`,
  );
  if (runtime === "node") return JSON.parse(runNode([script]));
  return JSON.parse(execFileSync(join(ROOT, "node_modules/.bin/bun"), [script], { encoding: "utf8" }));
}
