import { join } from "node:path";
import { buildSync } from "esbuild";
import { ROOT, runNode, scratchFolder } from "../support/scratch.js";
import { duration, printTable } from "../support/table.js";
import { SCALING_CASES } from "./scaling-cases.js";

/** Time and memory at ten times the size. Linear work gives about 10, and quadratic work about 100. */
export function measureScaling(): void {
  const outfile = join(scratchFolder("scaling"), "cases.js");
  buildSync({ entryPoints: [join(ROOT, "bench/parts/scaling-cases.ts")], outfile, format: "esm" });
  const rows = Object.keys(SCALING_CASES).map((name) => {
    const [small, large] = ["1", "10"].map((scale) => JSON.parse(runNode([outfile, name, scale])));
    return [
      name,
      duration(large.milliseconds * 1e6),
      (large.milliseconds / small.milliseconds).toFixed(1),
      `${Math.round(large.peakBytes / 2 ** 20)} MiB`,
      (large.peakBytes / small.peakBytes).toFixed(1),
    ];
  });
  printTable(
    "At ten times the size",
    ["many", "time", "times as long", "peak memory", "times as much"],
    rows,
  );
}
