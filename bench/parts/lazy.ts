import { decode, encode } from "tagwire";
import { loadProtos } from "tagwire/node";
import { scratchFolder } from "../support/scratch.js";
import { duration, printTable } from "../support/table.js";
import { race } from "../support/timing.js";

const SCHEMA = `syntax = "proto3";
  message Envelope { string route = 1; Body body = 2 [lazy = true]; }
  message Body { repeated Row rows = 1; }
  message Row { int64 id = 1; string name = 2; bytes key = 3; repeated double values = 4; map<string, string> labels = 5; }`;

/** What `[lazy = true]` gains on an envelope with a large body, and what it costs when the body is read after all. */
export function measureLazy(): void {
  for (const rowCount of [1000, 20_000]) measureBody(rowCount);
}

function measureBody(rowCount: number): void {
  const folder = scratchFolder("lazy", { "lazy.proto": SCHEMA });
  const Envelope = loadProtos(["lazy.proto"], { importPaths: [folder] }).messageType("Envelope");
  const rows = Array.from({ length: rowCount }, (_, id) => ({
    id: 1e9 + id,
    name: `the row with number ${id}`,
    key: new Uint8Array(16).fill(id),
    values: [0.5, id / 3, id / 7, 1e6],
    labels: { region: "west", tier: `t${id % 3}` },
  }));
  const bytes = encode(Envelope, { route: "orders", body: { rows } });
  const uses: Record<string, (lazy: boolean) => unknown> = {
    "read the route": (lazy) => decode(Envelope, bytes, { lazy }).route,
    "the same, with aliasBuffer": (lazy) => decode(Envelope, bytes, { lazy, aliasBuffer: true }).route,
    "change the route and pass it on": (lazy) =>
      encode(Envelope, Object.assign(decode(Envelope, bytes, { lazy }), { route: "b" })),
    "read the body": (lazy) => decode(Envelope, bytes, { lazy }).body,
  };
  const results = Object.entries(uses).map(([name, use]) => {
    const { lazy, eager } = race({ lazy: () => use(true), eager: () => use(false) }, 40);
    return [name, duration(lazy!), (eager! / lazy!).toFixed(2)];
  });
  printTable(
    `A lazy body of ${Math.round(bytes.length / 1024)} KiB: times as fast as with lazy: false`,
    ["use", "time", "gain"],
    results,
  );
}
