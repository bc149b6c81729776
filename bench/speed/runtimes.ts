import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { launchChromium } from "../../scripts/chromium.js";
import { findBun } from "../../scripts/runtimes.js";
import { runNode } from "../support/scratch.js";
import type { Operation, Timings } from "./suite.js";

export const RUNTIMES = ["node", "bun", "chromium"] as const;
export type Runtime = (typeof RUNTIMES)[number];

/** Runs the suite once, in a fresh process. */
export async function runOnce(
  runtime: Runtime,
  entry: string,
  operations: readonly Operation[],
): Promise<Timings> {
  const script = join(dirname(entry), "run.js");
  const timings = `runSuite(cases, ${JSON.stringify(operations)})`;
  const report =
    runtime === "chromium"
      ? `globalThis.measure = () => ${timings}`
      : `console.log(JSON.stringify(${timings}))`;
  writeFileSync(script, `import { cases, runSuite } from "./index.js";\n${report};\n`);
  if (runtime === "node") return JSON.parse(runNode([script]));
  if (runtime === "bun") return JSON.parse(execFileSync(findBun(), [script], { encoding: "utf8" }));
  const { outputFiles } = buildSync({
    entryPoints: [script],
    bundle: true,
    platform: "browser",
    write: false,
  });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0]!.text });
    return await page.evaluate("measure()");
  } finally {
    await browser.close();
  }
}
