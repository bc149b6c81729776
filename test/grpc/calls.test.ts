import { getEventListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { ProtobufError } from "tagwire";
import { RpcError, Status } from "tagwire/grpc";
import { describe, expect, test } from "vitest";
import { hex } from "../support/codecs.js";
import { Echo, start } from "./echo.js";
import { collect, deferred, failureOf, textsOf } from "./support.js";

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
