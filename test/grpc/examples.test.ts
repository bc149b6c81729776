import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  addReflection,
  addService,
  createClient,
  listen,
  RpcError,
  ServerCredentials,
  Status,
} from "tagwire/grpc";
import { loadProtos } from "tagwire/node";
import { describe, expect, onTestFinished, test } from "vitest";
import { redactingProxy } from "../../examples/redacting-proxy/proxy.js";
import { hex } from "../support/codecs.js";
import { checkProgram } from "../support/typescript.js";
import { CLI, ROOT, run, succeed, workspace } from "../support/workspace.js";
import { collect, connect, deferred, failureOf, serve } from "./support.js";

const PROGRAMS = { tagwire: CLI, tsx: join(ROOT, "node_modules/tsx/dist/cli.mjs") };

test.each(["partial-updates", "redacting-proxy"])(
  "examples/%s compiles, and prints what its README shows",
  (name) => {
    const folder = workspace();
    cpSync(join(ROOT, "examples", name), folder, { recursive: true });
    const readme = readFileSync(join(folder, "README.md"), "utf8");
    const outputs = Array.from(readme.matchAll(/^npx (\w+) (.*)$/gm), ([, program, args]) =>
      succeed(run(process.execPath, [PROGRAMS[program], ...args.split(" ")], { cwd: folder })),
    );
    expect(outputs.at(-1).stdout).toBe(/```text\n([^`]+)```/.exec(readme)[1]);
    expect(checkProgram(folder).errors).toEqual([]);
  },
);

describe("the redacting proxy, before a schema that it has never seen", () => {
  const source = `
    syntax = "proto3";
    import "google/protobuf/descriptor.proto";
    extend google.protobuf.FieldOptions { repeated string readers = 50000; }
    message Row { string open = 1; string secret = 2 [(readers) = "admin"]; map<string, Row> rows = 3; }
    service Table {
      rpc Get(Row) returns (Row);
      rpc Last(stream Row) returns (Row);
      rpc Mirror(stream Row) returns (stream Row);
    }`;
  const Table = loadProtos(["table.proto"], { importPaths: [workspace({ "table.proto": source })] }).service(
    "Table",
  );

  async function throughProxy(handlers, option = "readers") {
    const address = await serve((server) => {
      addService(server, Table, handlers);
      addReflection(server, [Table]);
    });
    const proxy = await redactingProxy({ upstream: connect(address), option, roleOf: () => "guest" });
    onTestFinished(() => proxy.forceShutdown());
    const port = await listen(proxy, "127.0.0.1:0", ServerCredentials.createInsecure());
    return createClient(Table, connect(`127.0.0.1:${port}`));
  }

  test("cleans streams in both directions of hidden and unknown fields", async () => {
    const client = await throughProxy({
      last: async (rows) => (await collect(rows)).at(-1),
      mirror: (rows) => rows,
    });
    const row = { open: "a", secret: "b", rows: { inner: { secret: "c" } }, $unknown: hex("22 01 64") };
    const cleaned = { open: "a", secret: "", rows: { inner: { open: "", secret: "", rows: {} } } };
    expect(await client.last([{}, row])).toStrictEqual(cleaned);
    expect(await collect(client.mirror([row, row]))).toStrictEqual([cleaned, cleaned]);
  });

  test("passes on the code of an error, and nothing else", async () => {
    const fail = () => {
      throw new RpcError(Status.NOT_FOUND, "hunter2", { metadata: { hint: "hunter2" } });
    };
    const client = await throughProxy({ get: fail, mirror: fail });
    for (const error of [await failureOf(client.get({})), await failureOf(collect(client.mirror([])))]) {
      expect(error.code).toBe(Status.NOT_FOUND);
      expect(JSON.stringify(error)).not.toContain("hunter2");
    }
  });

  test("passes on deadlines and cancellation", async () => {
    const [controller, ended] = [new AbortController(), deferred()];
    const client = await throughProxy({
      get(_, { signal, deadline }) {
        signal.addEventListener("abort", () => ended.resolve(deadline));
        controller.abort();
        return ended.then(() => ({}));
      },
    });
    await failureOf(client.get({}, { signal: controller.signal, timeoutMs: 600_000 }));
    expect(await ended).toBeInstanceOf(Date);
  });

  test("does not start with an option that the schema lacks", async () => {
    expect((await failureOf(throughProxy({}, "reader"))).code).toBe("unknown_type");
  });
});
