import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ServerInterceptingCall } from "@grpc/grpc-js";
import { encode } from "tagwire";
import {
  addService,
  createClient,
  listen,
  Metadata,
  Server,
  ServerCredentials,
  Status,
  serviceDefinition,
} from "tagwire/grpc";
import { expect, onTestFinished, test } from "vitest";
import { errorOf, hex } from "../support/codecs.js";
import { Echo, folder, Note, start } from "./echo.js";
import { connect, echoHandlers, failureOf, serve, textsOf } from "./support.js";

test("handlers may be an instance of a class", async () => {
  class Handlers {
    #text = "mine";
    sayOnce() {
      return { text: this.#text };
    }
  }
  expect((await (await start(new Handlers())).client.sayOnce({})).text).toBe("mine");
});

test("binary options apply on each side", async () => {
  const note = { $unknown: hex("f8 01 07") };
  expect((await (await start()).client.sayOnce(note)).$unknown).toEqual(note.$unknown);
  const discarding = { discardUnknown: true };
  expect((await (await start(echoHandlers, discarding)).client.sayOnce(note)).$unknown).toBeUndefined();
  expect((await (await start(echoHandlers, {}, discarding)).client.sayOnce(note)).$unknown).toBeUndefined();
});

test("a client's timeout gives way to a call's own", async () => {
  const sayOnce = (_, { deadline }) => ({
    count: deadline ? Math.round((deadline - Date.now()) / 3_600_000) : -1,
  });
  const { client } = await start({ sayOnce }, {}, { timeoutMs: 3_600_000 });
  const hours = async (options) => (await client.sayOnce({}, options)).count;
  expect([
    await hours(),
    await hours({ timeoutMs: 7_200_000 }),
    await hours({ timeoutMs: Infinity }),
  ]).toEqual([1n, 2n, -1n]);
  expect((await failureOf(hours({ deadline: new Date(0) }))).code).toBe(Status.DEADLINE_EXCEEDED);
});

test("a timeout longer than a timer can hold does not end the call", async () => {
  const { client } = await start({ sayOnce: (note) => sleep(20, note) });
  for (const timeoutMs of [2 ** 31, 2 ** 32, 1e300])
    await expect(client.sayOnce({}, { timeoutMs })).resolves.toBeDefined();
});

test("a caller's Metadata is left as it was", async () => {
  const metadata = new Metadata();
  await (await start()).client.sayOnce({}, { metadata, timeoutMs: 60_000, waitForReady: true });
  expect([metadata.toJSON(), metadata.getOptions()]).toEqual([{}, {}]);
});

test("waitForReady waits for a server on a socket, and other calls fail at once", async () => {
  const address = `unix:${join(folder, "s")}`;
  const client = createClient(Echo, connect(address));
  expect((await failureOf(client.sayOnce({}))).code).toBe(Status.UNAVAILABLE);
  const waiting = client.sayOnce({ text: "late" }, { waitForReady: true });
  const server = new Server();
  onTestFinished(() => server.forceShutdown());
  addService(server, Echo, echoHandlers);
  await listen(server, address, ServerCredentials.createInsecure());
  expect((await waiting).text).toBe("late");
});

test("a server's interceptors see messages", async () => {
  const seen = [];
  const interceptor = (_, call) =>
    new ServerInterceptingCall(call, {
      start: (next) => next({ onReceiveMessage: (note, pass) => pass(seen[seen.push(note) - 1]) }),
    });
  const address = await serve((server) => addService(server, Echo, echoHandlers), {
    interceptors: [interceptor],
  });
  await createClient(Echo, connect(address)).sayOnce({ text: "hi" });
  expect(await textsOf(seen)).toEqual(["hi"]);
});

test("behind a plain definition too, bytes that are cut short get a status and the server goes on", async () => {
  const handlers = { sayOnce: (call, respond) => respond(null, call.request) };
  const connection = connect(await serve((server) => server.addService(serviceDefinition(Echo), handlers)));
  const send = (bytes) =>
    new Promise((resolve) => {
      connection.makeUnaryRequest("/echo.Echo/SayOnce", Buffer.from, Buffer.from, bytes, resolve);
    });
  const bytes = encode(Note, { text: "hello" });
  expect((await send(bytes.subarray(0, 4))).code).toBe(Status.INTERNAL);
  expect(await send(bytes)).toBeNull();
});

test("wrong arguments are named", async () => {
  const { client } = await start();
  expect(errorOf(() => createClient(Echo, {})).message).toMatch(/new Client/);
  expect(errorOf(() => addService(new Server(), Echo, { sayOnce: 1 })).message).toMatch(/handler of sayOnce/);
  expect((await failureOf(client.join({ text: "a" }))).message).toMatch(/iterable of messages/);
  expect((await failureOf(client.sayOnce({}, { deadline: 5000 }))).message).toMatch(/Date/);
  expect((await failureOf(client.sayOnce({}, { timeoutMs: Number.NaN }))).message).toMatch(/timeoutMs/);
});
