import { duration, printTable } from "../support/table.js";
import { geometricMean, median } from "../support/timing.js";
import { COLD, type Operation, OURS, type Timings, YARDSTICK } from "./suite.js";
import type { Workload } from "./workloads.js";

export const PEERS = ["protobuf.js", "protobuf-es", "pbf"];

export const TITLES: Record<Operation, string> = {
  decode: "Binary decode",
  encode: "Binary encode",
  fromJson: "ProtoJSON from a string",
  toJson: "ProtoJSON to a string",
};

/** For each process, how many times as fast `own` is as the fastest of `peers`. Empty if none of them took part. */
export function ratios(
  runs: readonly Timings[],
  name: string,
  operation: Operation,
  own: string,
  peers = PEERS,
): number[] {
  return runs.flatMap((run) => {
    const times = run[name]?.[operation] ?? {};
    const fastest = Math.min(...peers.map((peer) => times[peer] ?? Infinity));
    return Number.isFinite(fastest) ? [fastest / times[own]!] : [];
  });
}

const spread = (values: number[]) => `${median(values).toFixed(2)} (${Math.min(...values).toFixed(2)})`;

export function printSpeed(
  runs: readonly Timings[],
  workloads: readonly Workload[],
  operation: Operation,
): void {
  const measured = workloads.filter(({ name }) => ratios(runs, name, operation, "generated").length > 0);
  if (measured.length === 0) return;
  const others = operation.endsWith("Json") ? [...PEERS.slice(0, 2), YARDSTICK] : PEERS;
  const names = measured.flatMap(({ name }) => [name, name + COLD]).filter((name) => name in runs[0]!);
  const rows = names.map((name) => [
    name,
    duration(median(runs.map((run) => run[name]![operation]!.generated!))),
    ...OURS.map((own) => spread(ratios(runs, name, operation, own))),
    ...others.map((peer) => {
      const against = ratios(runs, name, operation, "generated", [peer]);
      return against.length > 0 ? median(against).toFixed(2) : "-";
    }),
  ]);
  const groups = new Set(measured.map(({ group }) => group));
  for (const group of groups.size > 1 ? [...groups, "all"] : groups) {
    const members = measured.filter((workload) => group === "all" || workload.group === group);
    const means = (own: string) =>
      runs.map((run) => geometricMean(members.flatMap(({ name }) => ratios([run], name, operation, own))));
    rows.push([`mean, ${group}`, "", ...OURS.map((own) => spread(means(own)))]);
  }
  const title = `${TITLES[operation]}: times as fast as the fastest peer, median (worst) of ${runs.length} processes; then generated against each`;
  printTable(title, ["workload", "time", ...OURS, ...others], rows);
}
