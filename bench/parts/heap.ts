import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runNode } from "../support/scratch.js";
import { printTable } from "../support/table.js";

/** Bytes that one decoded message holds, on and off the heap, for each library and workload. */
export function measureHeap(entry: string): void {
  const script = join(dirname(entry), "heap.js");
  writeFileSync(
    script,
    'import { cases, heldBytes } from "./index.js";\nconsole.log(JSON.stringify(heldBytes(cases, gc)));\n',
  );
  const held: Record<string, Record<string, number>> = JSON.parse(runNode(["--expose-gc", script]));
  const peers = ["protobuf.js", "protobuf-es"];
  const rows = Object.entries(held).map(([name, bytes]) => [
    name,
    `${(bytes.generated! / 1024).toFixed(1)} KiB`,
    ...peers.map((peer) => (bytes[peer] ? (bytes.generated! / bytes[peer]).toFixed(2) : "-")),
  ]);
  printTable(
    "Memory held by a decoded message, as a share of each peer's",
    ["workload", "tagwire", ...peers],
    rows,
  );
}
