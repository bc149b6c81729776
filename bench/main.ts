import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { Command, Option } from "commander";
import { measureHeap } from "./parts/heap.js";
import { measureImport } from "./parts/import.js";
import { measureLazy } from "./parts/lazy.js";
import { measureScaling } from "./parts/scaling.js";
import { drawChart } from "./speed/chart.js";
import { prepare } from "./speed/prepare.js";
import { printSpeed } from "./speed/report.js";
import { RUNTIMES, type Runtime, runOnce } from "./speed/runtimes.js";
import { OPERATIONS, type Timings } from "./speed/suite.js";
import { givenWorkloads, madeWorkloads } from "./speed/workloads.js";

interface Flags {
  workloads?: string;
  only?: string[];
  match?: string;
  processes: number;
  runtime: Runtime;
  chart?: string;
}

const program = new Command("npm run bench --")
  .argument("[folder]", "adds the workloads that its index.json lists")
  .option("--workloads <folder>", "the same as the argument")
  .addOption(
    new Option("--only <parts...>", "what to measure").choices([
      ...OPERATIONS,
      "heap",
      "import",
      "lazy",
      "scaling",
    ]),
  )
  .option("--match <pattern>", "only the workloads whose names match")
  .option("--processes <count>", "fresh processes for speed", Number, 5)
  .addOption(new Option("--runtime <name>", "where speed is measured").choices(RUNTIMES).default("node"))
  .option("--chart <file>", "also draws the speed as SVG")
  .parse();
const flags = program.opts<Flags>();
const wants = (part: string) => flags.only?.includes(part) ?? true;

console.log(
  `${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}; speed on ${flags.runtime}`,
);
const operations = OPERATIONS.filter(wants);
if (operations.length > 0 || wants("heap")) {
  const folder = flags.workloads ?? program.args[0];
  const pattern = new RegExp(flags.match ?? "");
  const workloads = [...(folder ? givenWorkloads(folder) : []), ...madeWorkloads()].filter(({ name }) =>
    pattern.test(name),
  );
  const entry = prepare(workloads);
  const runs: Timings[] = [];
  while (operations.length > 0 && runs.length < flags.processes) {
    console.error(`process ${runs.length + 1} of ${flags.processes}`);
    runs.push(await runOnce(flags.runtime, entry, operations));
  }
  for (const operation of operations) printSpeed(runs, workloads, operation);
  if (flags.chart && runs.length > 0) writeFileSync(flags.chart, drawChart(runs, operations));
  if (wants("heap")) measureHeap(entry);
}
if (wants("import")) measureImport(flags.processes);
if (wants("lazy")) measureLazy();
if (wants("scaling")) measureScaling();
