import { Command, Option } from "commander";
import { prepare } from "./speed/prepare.js";
import { printSpeed } from "./speed/report.js";
import { type Runtime, runOnce } from "./speed/runtimes.js";
import { OPERATIONS, type Operation, type Timings } from "./speed/suite.js";
import { givenWorkloads, madeWorkloads } from "./speed/workloads.js";

const program = new Command("npm run bench --")
  .argument("[folder]", "adds the workloads that its index.json lists")
  .option("--workloads <folder>", "the same as the argument")
  .addOption(new Option("--only <parts...>", "what to measure").choices(OPERATIONS))
  .option("--match <pattern>", "only the workloads whose names match")
  .option("--processes <count>", "fresh processes for speed", Number, 5)
  .addOption(
    new Option("--runtime <name>", "where speed is measured").choices(["node", "bun"]).default("node"),
  )
  .parse();
const flags = program.opts<{
  workloads?: string;
  only?: string[];
  match?: string;
  processes: number;
  runtime: Runtime;
}>();
const wants = (part: string) => flags.only?.includes(part) ?? true;

const folder = flags.workloads ?? program.args[0];
const workloads = [...(folder ? givenWorkloads(folder) : []), ...madeWorkloads()].filter(({ name }) =>
  new RegExp(flags.match ?? "").test(name),
);
const operations: Operation[] = OPERATIONS.filter(wants);
const entry = prepare(workloads);
const runs: Timings[] = [];
while (runs.length < flags.processes) {
  console.error(`process ${runs.length + 1} of ${flags.processes}`);
  runs.push(await runOnce(flags.runtime, entry, operations));
}
for (const operation of operations) printSpeed(runs, workloads, operation);
