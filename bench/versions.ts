// What a version history adds to decoding, and what the translation service adds to a bare gRPC call.
// Run it on an idle machine: `npm run bench:versions`. With `decode` or `service`, only that part runs.

import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Client, credentials, Server, ServerCredentials } from "@grpc/grpc-js";
import { decode, encode } from "tagwire";
import { defineVersions } from "tagwire/evolve";
import { listen } from "tagwire/grpc";
import { loadProtos } from "tagwire/node";
import { createTranslatorClient, serveTranslator } from "tagwire/translator";

const PROCESSES = 5;
const SECONDS = 2;
const ECHO_PATH = "/bench.Echo/Echo";

const schema = (idType: string) => `syntax = "proto3"; package bench;
  message Order { ${idType} id = 1; string customer = 2; string address = 3; uint32 placed = 4; repeated Line lines = 5; }
  message Line { string sku = 1; uint32 count = 2; double price = 3; }`;

function load(folder: string) {
  const typeIn = (file: string) => loadProtos([file], { importPaths: [folder] }).messageType("bench.Order");
  const [V1, V2] = [typeIn("v1.proto"), typeIn("v2.proto")];
  const history = defineVersions([
    { version: 1, type: V1 },
    {
      version: 2,
      type: V2,
      up: ({ id }) => ({ id: BigInt(id as string) }),
      down: ({ id }) => ({ id: String(id) }),
    },
  ]);
  return { V1, V2, history, old: defineVersions([{ version: 1, type: V1 }]) };
}

const order = (lines: number) => ({
  id: 9_007_199_254n,
  customer: "Ada Lovelace",
  // With no lines, one long string fills the message: the quickest to decode, so the hardest case for the ratio.
  address: "12 St James's Square, London SW1Y 4JH, England".repeat(lines === 0 ? 4 : 1),
  placed: 1_700_000_000,
  lines: Array.from({ length: lines }, (_, i) => ({
    sku: `SKU-${10_000 + i}-A`,
    count: i + 1,
    price: 9.95 + i,
  })),
});

function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)]!;
}

/** Nanoseconds for each way to decode one message. The ways take turns, so that drift hits all alike. */
function timeDecoding(folder: string, lines: number) {
  const { V2, history } = load(folder);
  const plain = encode(V2, order(lines));
  const first = history.encode(V2, order(lines));
  const last = Uint8Array.from([...plain, ...first.subarray(0, first.length - plain.length)]);
  const repeats = Math.ceil(100_000 / plain.length);
  const ways = [() => decode(V2, plain), () => history.decode(V2, first), () => history.decode(V2, last)];
  const samples = ways.map((): number[] => []);
  for (let round = 0; round < 800; round++) {
    for (const [index, way] of ways.entries()) {
      const start = performance.now();
      for (let i = 0; i < repeats; i++) if (way().placed === 0) throw new Error("wrong result");
      if (round >= 200) samples[index]!.push(((performance.now() - start) * 1e6) / repeats);
    }
  }
  return { bytes: plain.length, times: samples.map((each) => quantile(each, 0.5)) };
}

/** Runs this script in a fresh process, and gives the first thing that it reports. */
async function start<Report>(...args: string[]) {
  const child = fork(fileURLToPath(import.meta.url), args);
  const exited = once(child, "exit");
  const failed = exited.then(() => Promise.reject(new Error(`${args[0]} ended early`)));
  const [report] = await Promise.race([once(child, "message"), failed]);
  return { report: report as Report, stop: () => (child.kill() ? exited : undefined) };
}

async function benchDecoding(folder: string): Promise<void> {
  console.log(
    `\nDecoding the reader's own version, as a ratio to plain decode: median (worst) of ${PROCESSES} processes`,
  );
  const rows = [];
  for (const lines of [0, 5, 40, 400]) {
    const runs: ReturnType<typeof timeDecoding>[] = [];
    for (let i = 0; i < PROCESSES; i++) {
      const { report, stop } = await start<(typeof runs)[0]>("--time", folder, String(lines));
      runs.push(report);
      await stop();
    }
    const ratio = (index: number) => {
      const ratios = runs.map(({ times }) => times[index]! / times[0]!);
      return `${quantile(ratios, 0.5).toFixed(2)} (${Math.max(...ratios).toFixed(2)})`;
    };
    const plain = Math.round(
      quantile(
        runs.map(({ times }) => times[0]!),
        0.5,
      ),
    );
    rows.push({
      bytes: runs[0]!.bytes,
      fields: 4 + 4 * lines,
      "plain, ns": plain,
      "stamp first": ratio(1),
      "stamp moved last": ratio(2),
    });
  }
  console.table(rows);
}

async function serveEcho(address: string): Promise<void> {
  const same = (bytes: Buffer) => bytes;
  const codec = {
    requestSerialize: same,
    requestDeserialize: same,
    responseSerialize: same,
    responseDeserialize: same,
  };
  const server = new Server({ "grpc.enable_channelz": 0 });
  server.addService(
    { echo: { path: ECHO_PATH, requestStream: false, responseStream: false, ...codec } },
    {
      echo: (call: { request: Buffer }, respond: (error: null, bytes: Buffer) => void) =>
        respond(null, call.request),
    },
  );
  await listen(server, address, ServerCredentials.createInsecure());
}

/** Keeps `width` calls in flight, first to warm up and then to measure. */
async function drive(call: () => Promise<unknown>, width: number, batch: number) {
  const pass = async () => {
    const latencies: number[] = [];
    const begin = performance.now();
    const loop = async () => {
      for (let start: number; (start = performance.now()) < begin + SECONDS * 1000; ) {
        await call();
        latencies.push((performance.now() - start) * 1000);
      }
    };
    await Promise.all(Array.from({ length: width }, loop));
    return {
      "messages/s": Math.round((latencies.length * batch * 1000) / (performance.now() - begin)),
      "p50, µs": Math.round(quantile(latencies, 0.5)),
      "p99, µs": Math.round(quantile(latencies, 0.99)),
    };
  };
  await pass();
  return pass();
}

async function benchService(folder: string): Promise<void> {
  const { V1, V2, history, old } = load(folder);
  const message = history.encode(V2, order(5));
  const [echoAddress, address] = [`unix:${folder}/echo`, `unix:${folder}/translator`];
  const servers = [await start("--echo", echoAddress), await start("--translator", folder, address)];
  const bare = new Client(echoAddress, credentials.createInsecure(), {
    "grpc.enable_channelz": 0,
    "grpc.enable_retries": 0,
  });
  const translator = createTranslatorClient({ address });
  try {
    const rows = [];
    for (const [width, batch] of [
      [1, 1],
      [32, 1],
      [4, 100],
    ] as const) {
      const messages = Array.from({ length: batch }, () => message);
      const payload = Buffer.concat(messages);
      const echo = () =>
        new Promise((resolve, reject) => {
          const same = (bytes: Buffer) => bytes;
          bare.makeUnaryRequest(ECHO_PATH, same, same, payload, (error, reply) =>
            error ? reject(error) : resolve(reply),
          );
        });
      const translate = async () => {
        for (const result of await translator.decodeBatch(old, V1, messages))
          if (!result.ok) throw result.error;
      };
      for (const [name, call] of Object.entries({ echo, translator: translate })) {
        rows.push({ service: name, "in flight": width, batch, ...(await drive(call, width, batch)) });
      }
    }
    console.log(
      `\nMessages of ${message.length} bytes through another process, on a Unix socket; latency is of a whole call`,
    );
    console.table(rows);
  } finally {
    bare.close();
    translator.close();
    for (const { stop } of servers) await stop();
  }
}

const [mode, first = "", second = ""] = process.argv.slice(2);
if (mode === "--time") process.send!(timeDecoding(first, Number(second)));
else if (mode === "--echo" || mode === "--translator") {
  await (mode === "--echo"
    ? serveEcho(first)
    : serveTranslator({ histories: [load(first).history], listen: second }));
  process.once("disconnect", () => process.exit()).send!("ready");
} else {
  const folder = mkdtempSync(join(tmpdir(), "tagwire-"));
  writeFileSync(join(folder, "v1.proto"), schema("string"));
  writeFileSync(join(folder, "v2.proto"), schema("int64"));
  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
  try {
    if (mode !== "service") await benchDecoding(folder);
    if (mode !== "decode") await benchService(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
