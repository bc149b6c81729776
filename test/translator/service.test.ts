import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadPackageDefinition } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { defineVersions } from "tagwire/evolve";
import {
  addService,
  Client,
  createClient,
  credentials,
  listen,
  Server,
  ServerCredentials,
  Status,
} from "tagwire/grpc";
import { loadProtos } from "tagwire/node";
import { createTranslatorClient, serveTranslator } from "tagwire/translator";
import { describe, expect, onTestFinished, test } from "vitest";
import { hex } from "../support/codecs.js";
import { ROOT, run, succeed, tagwire, workspace } from "../support/workspace.js";
import { history, historyModule, MODULE_SCHEMAS, V1, V2, V3, VERSIONS } from "../versions/support.js";
import { socketPath, startService } from "./support.js";

const PUBLISHED = "tagwire/translator/v1/translator.proto";
const old = defineVersions([VERSIONS[0]]);
const newer = history.encode(V2, { f: 42n, who: "a" });
const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );
const outcomes = (results) => results.map((result) => (result.ok ? result.value.f : result.error.code));

async function serve(options) {
  const server = await serveTranslator({ histories: [history], listen: `unix:${socketPath()}`, ...options });
  onTestFinished(() => server.close());
  return server;
}

function connect(address, options) {
  const client = createTranslatorClient({ address, ...options });
  onTestFinished(() => client.close());
  return client;
}

/** A client of a service that answers with `translate`. */
async function connectToMock(translate, options) {
  const server = new Server();
  const registry = loadProtos([PUBLISHED], { importPaths: [join(ROOT, "proto")] });
  addService(server, registry.service("tagwire.translator.v1.Translator"), { translate });
  const address = `unix:${socketPath()}`;
  await listen(server, address, ServerCredentials.createInsecure());
  onTestFinished(() => server.forceShutdown());
  return connect(address, options);
}

describe("the client", () => {
  test("calls out only for versions that it does not know", async () => {
    const sent = [];
    const client = await connectToMock(({ messages, targetVersion }) => {
      sent.push(messages);
      return {
        results: messages.map((bytes) => ({
          outcome: { case: "message", value: history.translate(bytes, targetVersion) },
        })),
      };
    });
    const messages = [history.encode(V1, { f: "1" }), newer, hex("0a0133"), history.encode(V3, { f: 4n })];
    const results = await client.decodeBatch(defineVersions(VERSIONS.slice(0, 2)), V1, messages);
    expect(outcomes(results)).toEqual(["1", "42", "3", "4"]);
    expect(sent).toEqual([[messages[3]]]);
  });

  test("one bad message fails neither its batch nor the service", async () => {
    const client = connect((await serve({ maxBytes: 100 })).address);
    const sized = (length) => history.encode(V2, { who: "w".repeat(length) });
    const results = await client.decodeBatch(old, V1, [
      newer,
      hex("f8ffffff0f09"),
      hex("f8ffffff0f02 1201ff"),
      newer.subarray(0, 7),
      sized(200),
      sized(17 << 20),
      "text",
      newer,
    ]);
    expect(outcomes(results)).toEqual([
      "42",
      "unknown_version",
      "invalid_utf8",
      "truncated",
      "too_large",
      "too_large",
      "invalid_type",
      "42",
    ]);
    expect(results[1].error).toMatchObject({ history: "demo.M", from: 9, to: 1 });
    expect(results[2].error.path).toBe("who");
    for (const { error } of results.slice(4, 6)) expect(error.message).toContain("version 2 to version 1");
    expect(await client.decode(old, V1, newer)).toStrictEqual({ f: "42", who: "a" });
  });

  test("reports a step that throws in the service", async () => {
    const down = () => {
      throw new Error("no way back");
    };
    const { address } = await serve({ histories: [defineVersions([VERSIONS[0], { ...VERSIONS[1], down }])] });
    expect(await failure(connect(address).decode(old, V1, newer))).toMatchObject({
      code: "step_failed",
      message: expect.stringContaining("from version 2 to 1 threw Error: no way back"),
    });
  });

  test("splits a large batch, and again if a limit on the way is lower", async () => {
    const client = connect((await serve()).address, {
      channelOptions: { "grpc.max_send_message_length": 5000 },
    });
    const numbers = Array.from({ length: 2500 }, (_, i) => String(i));
    expect(
      outcomes(
        await client.decodeBatch(
          old,
          V1,
          numbers.map((f) => history.encode(V2, { f })),
        ),
      ),
    ).toEqual(numbers);
  });

  test("refuses a service whose history is another", async () => {
    const client = connect((await serve()).address);
    const renamed = defineVersions([VERSIONS[0]], { name: "constructor" });
    expect((await failure(client.decode(renamed, V1, newer))).code).toBe("unknown_history");
    const restamped = defineVersions([VERSIONS[0]], { stamp: 15 });
    expect((await failure(client.decode(restamped, V1, hex("7802")))).code).toBe("invalid_stamp");
  });

  test.each([[[]], [[{}]], [[{ outcome: { case: "message", value: hex("0a0131") } }]]])(
    "refuses a wrong answer (%#)",
    async (results) => {
      const client = await connectToMock(() => ({ results }));
      expect((await failure(client.decode(old, V1, newer))).code).toBe("translator_failed");
    },
  );

  test("gives up on a service that stays down, and recovers when it is up", async () => {
    const address = `unix:${socketPath()}`;
    const client = connect(address);
    const results = await client.decodeBatch(old, V1, [hex("0a0131"), newer], { retries: 2 });
    expect(outcomes(results)).toEqual(["1", "translator_unavailable"]);
    expect(results[1].error.message).toContain(
      `version 2 to version 1: the translator at ${address} gave no answer in 3 attempts`,
    );
    const waiting = client.decode(old, V1, newer);
    await serve({ listen: address });
    expect((await waiting).f).toBe("42");
  });

  test("keeps its deadline, and can be cancelled", async () => {
    const client = await connectToMock(() => new Promise(() => {}), { timeoutMs: 50 });
    expect(await failure(client.decode(old, V1, newer))).toMatchObject({
      code: "translator_unavailable",
      cause: { code: Status.DEADLINE_EXCEEDED },
    });
    const signal = AbortSignal.timeout(20);
    expect(await failure(client.decode(old, V1, newer, { signal, timeoutMs: 60_000 }))).toBe(signal.reason);
  });
});

describe("the service", () => {
  test("answers a stock client made from the published schema", async () => {
    const { address } = await serve({ listen: "0" });
    expect(address).toMatch(/^127\.0\.0\.1:\d+$/);
    const { Translator } = loadPackageDefinition(loadSync(join(ROOT, "proto", PUBLISHED))).tagwire.translator
      .v1;
    const client = new Translator(address, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
    onTestFinished(() => client.close());
    const call = (method, request) =>
      new Promise((resolve) => client[method](request, (error, reply) => resolve(error ?? reply)));
    const request = { history: "demo.M", targetVersion: 1, messages: [hex("f8ffffff0f02082a")] };
    expect((await call("translate", request)).results[0].message.toString("hex")).toBe(
      "f8ffffff0f010a023432",
    );
    expect((await call("translate", { ...request, messages: Array(10_001).fill(hex("")) })).code).toBe(
      Status.RESOURCE_EXHAUSTED,
    );
    expect((await call("listHistories", {})).histories).toEqual([
      { name: "demo.M", versions: [1, 2, 3], stampField: 536870911 },
    ]);
  });

  test("has the standard health service", async () => {
    const server = await serve();
    const registry = loadProtos(["health.proto"], { importPaths: [join(ROOT, "src/translator")] });
    const connection = new Client(server.address, credentials.createInsecure());
    onTestFinished(() => connection.close());
    const health = createClient(registry.service("grpc.health.v1.Health"), connection);
    expect(await health.check({ service: "tagwire.translator.v1.Translator" })).toEqual({ status: 1 });
    expect((await failure(health.check({ service: "other" }))).code).toBe(Status.NOT_FOUND);
    const seen = [];
    for await (const { status } of health.watch({})) if (seen.push(status) === 1) server.close();
    expect(seen).toEqual([1, 2]);
  });

  test("takes over no file and no live socket", async () => {
    const path = socketPath();
    writeFileSync(path, "mine");
    expect((await failure(serve({ listen: `unix:${path}` }))).message).toContain("not a socket");
    expect(readFileSync(path, "utf8")).toBe("mine");
    const { address } = await serve();
    expect((await failure(serve({ listen: address }))).message).toContain("another process is listening");
    expect((await connect(address).decode(old, V1, newer)).f).toBe("42");
    expect((await failure(serve({ listen: `unix:${path}${"x".repeat(120)}` }))).code).toBe("invalid_address");
    expect((await failure(serve({ histories: [history, old] }))).code).toBe("invalid_history");
  });
});

describe("tagwire translator serve", () => {
  const cwd = workspace({
    ...MODULE_SCHEMAS,
    "history.js": historyModule(),
    "empty.js": "export const a = null;",
  });

  test("keeps its socket private, and removes it on SIGTERM", async () => {
    const path = socketPath();
    const { address, stop } = await startService(cwd, `--listen=unix:${path}`);
    expect(statSync(path).mode & 0o777).toBe(0o600);
    expect((await connect(address).decode(old, V1, newer)).f).toBe("42");
    expect(await stop("SIGTERM")).toBe(0);
    expect(existsSync(path)).toBe(false);
  });

  test.skipIf(!existsSync("/usr/bin/openssl"))(
    "speaks TLS, and can ask for a client's certificate",
    async () => {
      const request =
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem";
      succeed(run("/usr/bin/openssl", request.split(" "), { cwd }));
      const [cert, key] = ["cert.pem", "key.pem"].map((name) => readFileSync(join(cwd, name)));
      const { address } = await startService(
        cwd,
        "--listen=0",
        "--tls-cert=cert.pem",
        "--tls-key=key.pem",
        "--tls-client-ca=cert.pem",
      );
      const channelOptions = { "grpc.ssl_target_name_override": "localhost" };
      const read = (chosen) =>
        connect(address, { credentials: chosen, channelOptions, retries: 0 }).decode(old, V1, newer);
      expect((await read(credentials.createSsl(cert, key, cert))).f).toBe("42");
      for (const lesser of [credentials.createSsl(cert), credentials.createInsecure()]) {
        expect((await failure(read(lesser))).code).toBe("translator_unavailable");
      }
    },
  );

  test.each([
    [["--module=history.js", "--listen=0.0.0.0:0"], 2, /other machines can reach/],
    [["--module=history.js", "--listen=0", "--tls-cert=cert.pem"], 2, /needs both/],
    [["--module=empty.js", "--listen=0"], 1, /exports no result of defineVersions/],
  ])("refuses %s", (flags, status, reason) => {
    const result = tagwire(["translator", "serve", ...flags], { cwd, timeout: 30_000 });
    expect(result).toMatchObject({ status, stderr: expect.stringMatching(reason) });
  });
});
