import { once } from "node:events";
import { loadPackageDefinition, makeClientConstructor } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import {
  addService,
  createClient,
  credentials,
  Metadata,
  RpcError,
  Status,
  serviceDefinition,
} from "tagwire/grpc";
import { describe, expect, test } from "vitest";
import { CODECS, errorOf, loadInEachCodec } from "../support/codecs.js";
import { connect, ECHO_SCHEMA, echoHandlers, failureOf, serve, textsOf } from "./support.js";

const registries = await loadInEachCodec(ECHO_SCHEMA);
const StockEcho = loadPackageDefinition(
  loadSync("echo/echo.proto", { includeDirs: [registries.folder], longs: String }),
).echo.Echo;

/** The four kinds of call, as plain grpc-js serves them. */
const callbackHandlers = {
  sayOnce(call, respond) {
    if (call.request.text !== "fail") return respond(null, call.request);
    respond({ code: Status.NOT_FOUND, details: "no such note", metadata: call.metadata });
  },
  spell(call) {
    for (const text of call.request.text) call.write({ text });
    call.end();
  },
  join: async (call, respond) =>
    respond(null, { text: (await textsOf(call.iterator({ destroyOnReturn: false }))).join("") }),
  chat(call) {
    call.on("data", ({ text }) => call.write({ text: text.toUpperCase() })).on("end", () => call.end());
  },
};

const answer = (start) =>
  new Promise((resolve, reject) => start((error, response) => (error ? reject(error) : resolve(response))));

async function expectEchoThroughCallbacks(client) {
  const note = await answer((done) => client.sayOnce({ text: "é", count: "-9007199254740993" }, done));
  expect([note.text, String(note.count)]).toEqual(["é", "-9007199254740993"]);
  expect(await textsOf(client.spell({ text: "abc" }))).toEqual(["a", "b", "c"]);
  const joined = await answer((done) => {
    const call = client.join(done);
    call.write({ text: "a" });
    call.end({ text: "b" });
  });
  expect(joined.text).toBe("ab");
  const chat = client.chat();
  chat.write({ text: "a" });
  expect((await once(chat, "data"))[0].text).toBe("A");
  chat.end();
  expect((await once(chat, "status"))[0].code).toBe(Status.OK);
}

describe.each(CODECS)("%s", (codec) => {
  const Echo = registries[codec].service("echo.Echo");

  test("the definition has lowerCamelCase keys, and the paths and kinds of proto-loader's", () => {
    const definition = serviceDefinition(Echo);
    const shape = ({ path, requestStream, responseStream }) => ({ path, requestStream, responseStream });
    expect(Object.keys(definition)).toEqual(["sayOnce", "spell", "join", "chat", "close"]);
    expect(Object.values(definition).map(shape)).toEqual(Object.values(StockEcho.service).map(shape));
  });

  test("a stock client calls typed handlers", async () => {
    const address = await serve((server) => addService(server, Echo, echoHandlers));
    await expectEchoThroughCallbacks(connectStock(address, StockEcho));
  });

  test("a stock client calls callback handlers behind the definition", async () => {
    const address = await serve((server) => server.addService(serviceDefinition(Echo), callbackHandlers));
    await expectEchoThroughCallbacks(connectStock(address, StockEcho));
  });

  test("a callback client made from the definition calls a stock server", async () => {
    const address = await serve((server) => server.addService(StockEcho.service, callbackHandlers));
    await expectEchoThroughCallbacks(
      connectStock(address, makeClientConstructor(serviceDefinition(Echo), "Echo")),
    );
  });

  test("the typed client calls a stock server", async () => {
    const address = await serve((server) => server.addService(StockEcho.service, callbackHandlers));
    const client = createClient(Echo, connect(address));
    const note = {
      text: "é",
      count: 0n,
      payload: Uint8Array.of(0, 255),
      sentAt: { seconds: 2n ** 60n, nanos: 1 },
      tags: { a: 0 },
    };
    expect(await client.sayOnce(note)).toStrictEqual(note);
    expect((await client.sayOnce({})).count).toBeUndefined();
    expect(await textsOf(client.spell({ text: "abc" }))).toEqual(["a", "b", "c"]);
    expect((await client.join([{ text: "a" }, { text: "b" }])).text).toBe("ab");
    expect(await textsOf(client.chat(client.spell({ text: "xy" })))).toEqual(["X", "Y"]);

    const error = await failureOf(client.sayOnce({ text: "fail" }, { metadata: { id: "7" } }));
    expect(error).toBeInstanceOf(RpcError);
    expect([error.code, error.details, error.metadata.get("id")]).toEqual([
      Status.NOT_FOUND,
      "no such note",
      ["7"],
    ]);
  });
});

test("a stock client sees the status and trailers of an RpcError", async () => {
  const sayOnce = (_, { metadata }) => {
    throw new RpcError(Status.PERMISSION_DENIED, "nö, 100%", { metadata: { user: metadata.get("user") } });
  };
  const address = await serve((server) =>
    addService(server, registries.generated.service("echo.Echo"), { sayOnce }),
  );
  const metadata = new Metadata();
  metadata.set("user", "ada");
  const error = await failureOf(
    answer((done) => connectStock(address, StockEcho).sayOnce({}, metadata, done)),
  );
  expect([error.code, error.details, error.metadata.get("user")]).toEqual([
    Status.PERMISSION_DENIED,
    "nö, 100%",
    ["ada"],
  ]);
});

test("what is not a service is refused", () => {
  expect(errorOf(() => serviceDefinition(registries.generated.messageType("echo.Note"))).code).toBe(
    "invalid_type",
  );
  expect(errorOf(() => serviceDefinition(undefined)).code).toBe("invalid_type");
});

/** In a stock client, the method `Close` hides the `close` of the connection. */
function connectStock(address, Constructor) {
  return new Constructor(address, credentials.createInsecure(), {
    channelOverride: connect(address).getChannel(),
  });
}
