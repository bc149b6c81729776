import { getEventListeners } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ServerInterceptingCall } from "@grpc/grpc-js";
import { encode, ProtobufError } from "tagwire";
import {
  addService,
  createClient,
  listen,
  Metadata,
  RpcError,
  Server,
  ServerCredentials,
  Status,
  serviceDefinition,
} from "tagwire/grpc";
import { loadProtos } from "tagwire/node";
import { describe, expect, onTestFinished, test } from "vitest";
import { errorOf, hex } from "../support/codecs.js";
import { workspace } from "../support/workspace.js";
import {
  collect,
  connect,
  deferred,
  ECHO_SCHEMA,
  echoHandlers,
  failureOf,
  serve,
  textsOf,
} from "./support.js";

const folder = workspace(ECHO_SCHEMA);
const registry = loadProtos(["echo/echo.proto"], { importPaths: [folder] });
const Echo = registry.service("echo.Echo");
const Note = registry.messageType("echo.Note");

async function start(handlers = echoHandlers, serverOptions = {}, clientOptions = {}) {
  const reported = [];
  const onError = (error, path) => reported.push({ error, path });
  const address = await serve((server) => addService(server, Echo, handlers, { onError, ...serverOptions }));
  return { client: createClient(Echo, connect(address), clientOptions), reported };
}

/** Makes a call of any kind with one request, and gives all the responses. */
const KINDS = {
  sayOnce: async (client, note, options) => [await client.sayOnce(note, options)],
  spell: (client, note, options) => collect(client.spell(note, options)),
  join: async (client, note, options) => [await client.join([note], options)],
  chat: (client, note, options) => collect(client.chat([note], options)),
};

const aborted = (signal) =>
  new Promise((resolve) => (signal.aborted ? resolve() : signal.addEventListener("abort", resolve))).then(
    () => signal.reason,
  );

async function* silentAfter(...notes) {
  yield* notes;
  await new Promise(() => {});
}

describe.each(Object.keys(KINDS))("%s", (key) => {
  const call = KINDS[key];
  const { name, serverStreaming } = Echo.methods[key];
  const reply = (note) => (serverStreaming ? [note] : note);

  test("carries headers and trailers both ways", async () => {
    const { client } = await start({
      [key](_, { metadata, sendHeaders, trailers, deadline, method }) {
        sendHeaders({ seen: metadata.get("tags"), "key-bin": metadata.get("key-bin") });
        trailers.set("about", `${method.name} ${deadline} ${metadata.get("absent").length}`);
        return reply({});
      },
    });
    const seen = {};
    await call(
      client,
      {},
      {
        metadata: { tags: "a", "key-bin": [Uint8Array.of(0, 255), Uint8Array.of(1)], absent: undefined },
        onHeaders: (headers) => Object.assign(seen, headers.toJSON()),
        onTrailers: (trailers) => Object.assign(seen, trailers.toJSON()),
      },
    );
    expect(seen).toMatchObject({
      seen: ["a"],
      "key-bin": [Buffer.of(0, 255), Buffer.of(1)],
      about: [`${name} undefined 0`],
    });
  });

  test("an RpcError sets the status, and adds to the trailers", async () => {
    const { client, reported } = await start({
      [key](_, { trailers }) {
        trailers.set("a", "1");
        throw new RpcError(Status.ABORTED, "try again", { metadata: { b: "2" } });
      },
    });
    const error = await failureOf(call(client, {}));
    expect(error).toMatchObject({
      code: Status.ABORTED,
      details: "try again",
      message: "ABORTED: try again",
    });
    expect(error.metadata.getMap()).toMatchObject({ a: "1", b: "2" });
    expect(reported).toEqual([]);
  });

  test.each([new Error("password=1234"), { code: 0 }, undefined])(
    "%s is reported, and not sent",
    async (thrown) => {
      const { client, reported } = await start({ [key]: () => Promise.reject(thrown) });
      expect(await failureOf(call(client, {}))).toMatchObject({
        code: Status.UNKNOWN,
        details: "the handler failed",
      });
      expect(reported).toEqual([{ error: thrown, path: `/echo.Echo/${name}` }]);
    },
  );

  test("a method with no handler is unimplemented", async () => {
    expect((await failureOf(call((await start({})).client, {}))).code).toBe(Status.UNIMPLEMENTED);
  });

  test("a deadline ends the call on both sides", async () => {
    const ended = deferred();
    const { client } = await start({
      close: () => ({}),
      [key]: async (_, { signal, deadline }) => ended.resolve({ deadline, reason: await aborted(signal) }),
    });
    await client.close({});
    const deadline = new Date(Date.now() + 500);
    const error = await failureOf(call(client, {}, { deadline, timeoutMs: 600_000 }));
    expect(error.code).toBe(Status.DEADLINE_EXCEEDED);
    expect((await ended).reason).toBeInstanceOf(RpcError);
    expect(Math.abs((await ended).deadline - deadline)).toBeLessThan(60_000);
  });

  test("a signal ends the call on both sides", async () => {
    const [controller, ended] = [new AbortController(), deferred()];
    const { client, reported } = await start({
      async [key](_, { signal }) {
        controller.abort("enough");
        await sleep(600_000, undefined, { signal }).finally(() => ended.resolve(signal.reason));
      },
    });
    const error = await failureOf(call(client, {}, { signal: controller.signal }));
    expect([error.code, error.cause]).toEqual([Status.CANCELLED, "enough"]);
    expect((await ended).code).toBe(Status.CANCELLED);
    expect((await failureOf(call(client, {}, { signal: controller.signal }))).cause).toBe("enough");
    expect(reported).toEqual([]);
  });

  test("a finished call leaves no listener on its signal, and does not abort the handler's", async () => {
    let context;
    const closed = deferred();
    const { client } = await start({
      [key](_, given) {
        (context = given).call.on("cancelled", closed.resolve);
        return reply({ text: `${given.signal.aborted}` });
      },
    });
    const { signal } = new AbortController();
    expect(await textsOf(await call(client, {}, { signal }))).toEqual(["false"]);
    await closed;
    expect([getEventListeners(signal, "abort"), context.signal.aborted]).toEqual([[], false]);
  });

  test("a request that does not decode gets a status with the cause, and the server goes on", async () => {
    const { client, reported } = await start();
    const notUtf8 = { $unknown: hex("0a 01 ff") };
    const error = await failureOf(call(client, notUtf8));
    expect(error.code).toBe(Status.INTERNAL);
    expect(error.details).toMatch(/not a valid echo\.Note: text: .*UTF-8/);
    expect(await call(client, { text: "a" })).toHaveLength(1);
    expect(reported).toEqual([]);
  });

  test("a request that does not encode throws the ProtobufError", async () => {
    const error = await failureOf(call((await start()).client, { count: 1.5 }));
    expect(error).toBeInstanceOf(ProtobufError);
    expect(error.path).toBe("count");
  });

  test.each([{ count: "many" }, undefined])(
    "the response %j is reported, and the call fails",
    async (response) => {
      const { client, reported } = await start({ [key]: () => reply(response) });
      expect([Status.INTERNAL, Status.UNKNOWN]).toContain((await failureOf(call(client, {}))).code);
      expect(reported.map(({ error }) => error.code)).toEqual(["invalid_type"]);
    },
  );

  test("a response that does not decode fails with its cause", async () => {
    const { client } = await start({ [key]: () => reply({ $unknown: hex("0a 01 ff") }) });
    const error = await failureOf(call(client, {}));
    expect([error.code, error.cause.code]).toEqual([Status.INTERNAL, "invalid_utf8"]);
  });
});

describe("streams", () => {
  test("responses come while requests are still open", async () => {
    const { client } = await start();
    let turn = deferred();
    async function* requests() {
      for (let text = "a"; text.length < 4; turn = deferred()) {
        yield { text };
        text = `${await turn}a`;
      }
    }
    const heard = [];
    for await (const { text } of client.chat(requests())) turn.resolve(heard[heard.push(text) - 1]);
    expect(heard).toEqual(["A", "AA", "AAA"]);
  });

  test("what was sent before an error arrives before it", async () => {
    const { client } = await start({
      *spell() {
        yield* [{ text: "a" }, { text: "b" }];
        throw new RpcError(Status.DATA_LOSS, "gone");
      },
    });
    const heard = [];
    const reading = async () => {
      for await (const { text } of client.spell({})) heard.push(await sleep(20, text));
    };
    expect((await failureOf(reading())).code).toBe(Status.DATA_LOSS);
    expect(heard).toEqual(["a", "b"]);
  });

  test("a reader that stops holds the source back, and one that leaves closes it", async () => {
    const closed = deferred();
    let made = 0;
    const { client } = await start({
      *spell() {
        try {
          for (; ; made++) yield { payload: new Uint8Array(100_000) };
        } finally {
          closed.resolve();
        }
      },
    });
    for await (const _ of client.spell({})) {
      await sleep(200);
      break;
    }
    await closed;
    expect(made).toBeLessThan(60);
  });

  test("a source may reuse one object", async () => {
    function* counting() {
      for (const note = { text: "" }; note.text.length < 3; note.text += "x") yield note;
    }
    const { client } = await start({ ...echoHandlers, spell: counting });
    expect(await textsOf(client.spell({}))).toEqual(["", "x", "xx"]);
    expect(await textsOf(client.chat(counting()))).toEqual(["", "X", "XX"]);
  });

  test("a server that answers early closes the client's source", async () => {
    const closed = deferred();
    const { client } = await start({
      async join(notes) {
        for await (const note of notes) return note;
      },
    });
    function* endless() {
      try {
        for (;;) yield { text: "first", payload: new Uint8Array(10_000) };
      } finally {
        closed.resolve();
      }
    }
    expect((await client.join(endless())).text).toBe("first");
    await closed;
    expect((await client.join(silentAfter({ text: "only" }))).text).toBe("only");
  });

  test("a source that fails cancels the call: the handler never sees a clean end", async () => {
    for (let round = 0; round < 10; round++) {
      const [received, ended] = [deferred(), deferred()];
      const { client } = await start({
        async join(notes) {
          const reading = async () => {
            for await (const _ of notes) received.resolve();
          };
          ended.resolve(await reading().catch((error) => error));
          return {};
        },
      });
      async function* failing() {
        yield {};
        await received;
        throw new Error("disk gone");
      }
      expect((await failureOf(client.join(failing()))).message).toBe("disk gone");
      expect((await ended)?.code).toBe(Status.CANCELLED);
    }
  });

  test("a bad request fails the call even if the handler catches the error", async () => {
    const { client } = await start({
      join: (notes) =>
        collect(notes).then(
          () => ({}),
          () => ({}),
        ),
    });
    expect((await failureOf(client.join([{}, { $unknown: hex("0a 01 ff") }]))).code).toBe(Status.INTERNAL);
  });

  test("empty streams and long ones", async () => {
    const { client } = await start();
    expect(await collect(client.chat([]))).toEqual([]);
    const texts = Array.from({ length: 1000 }, (_, index) => `${index}`);
    expect(await textsOf(client.chat(texts.map((text) => ({ text }))))).toEqual(texts);
  });
});

describe("setting up", () => {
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
    expect(errorOf(() => addService(new Server(), Echo, { sayOnce: 1 })).message).toMatch(
      /handler of sayOnce/,
    );
    expect((await failureOf(client.join({ text: "a" }))).message).toMatch(/iterable of messages/);
    expect((await failureOf(client.sayOnce({}, { deadline: 5000 }))).message).toMatch(/Date/);
    expect((await failureOf(client.sayOnce({}, { timeoutMs: Number.NaN }))).message).toMatch(/timeoutMs/);
  });
});
