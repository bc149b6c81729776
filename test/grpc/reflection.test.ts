import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { loadPackageDefinition } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { ReflectionService } from "@grpc/reflection";
import { decode } from "tagwire";
import { addReflection, addService, createClient, fetchSchema, Status } from "tagwire/grpc";
import { descriptorOf, getOption } from "tagwire/reflect";
import { FileDescriptorProto } from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { errorOf, loadInEachCodec } from "../support/codecs.js";
import { ROOT, workspace } from "../support/workspace.js";
import { collect, connect, ECHO_SCHEMA, echoHandlers, failureOf, serve, textsOf } from "./support.js";

const registries = await loadInEachCodec({
  ...ECHO_SCHEMA,
  "store.proto": `
    syntax = "proto2";
    package store;
    import "google/protobuf/descriptor.proto";
    extend google.protobuf.FieldOptions { optional string audience = 50000; }
    // A remark for colleagues.
    message Item {
      optional string name = 1 [(audience) = "staff"];
      oneof size { int32 grams = 2; }
      extensions 100 to 200;
    }
    enum Colour { RED = 0; }
    service Store { rpc Get(Item) returns (Item); }`,
  "extra.proto": `
    syntax = "proto2";
    package extra;
    import "store.proto";
    extend store.Item { optional int32 stock = 101; optional int32 price = 100; }`,
});

function serveWithReflection(registry, pick = (server) => server) {
  const [Echo, Store] = [registry.service("echo.Echo"), registry.service("store.Store")];
  return serve((server) => {
    addService(server, Echo, echoHandlers);
    addReflection(pick(server), [Echo, Store], { registry });
  });
}

async function bufCurl(...args) {
  const buf = join(ROOT, "node_modules/@bufbuild/buf/bin/buf");
  const flags = ["curl", "--protocol=grpc", "--http2-prior-knowledge", ...args];
  const env = { ...process.env, BUF_CACHE_DIR: workspace(), NO_PROXY: "127.0.0.1" };
  return (await promisify(execFile)(process.execPath, [buf, ...flags], { env })).stdout;
}

describe("buf curl", () => {
  test.each([
    ["grpc-v1", "generated"],
    ["grpc-v1alpha", "compiled"],
  ])("calls and lists through %s, with %s types", async (protocol, codec) => {
    const url = `http://${await serveWithReflection(registries[codec])}`;
    const flag = `--reflect-protocol=${protocol}`;
    const note = { text: "hi", count: "0", sentAt: "2020-01-02T03:04:05Z" };
    expect(JSON.parse(await bufCurl(flag, "-d", JSON.stringify(note), `${url}/echo.Echo/SayOnce`))).toEqual(
      note,
    );
    const chat = await bufCurl(flag, "-d", '{"text":"a"} {"text":"b"}', `${url}/echo.Echo/Chat`);
    expect(chat.replace(/\s/g, "")).toBe('{"text":"A"}{"text":"B"}');
    expect((await bufCurl(flag, "--list-methods", url)).split("\n")).toEqual(
      expect.arrayContaining([
        "echo.Echo/Spell",
        "store.Store/Get",
        "grpc.reflection.v1.ServerReflection/ServerReflectionInfo",
      ]),
    );
  });
});

describe.each(["v1", "v1alpha"])("a client made from the published schema of %s", (version) => {
  const schema = join(
    ROOT,
    `node_modules/@grpc/reflection/build/proto/grpc/reflection/${version}/reflection.proto`,
  );
  const { ServerReflection } = loadPackageDefinition(loadSync(schema)).grpc.reflection[version];

  async function ask(...requests) {
    const call = connect(
      await serveWithReflection(registries.compiled),
      ServerReflection,
    ).serverReflectionInfo();
    for (const request of requests) call.write(request);
    call.end();
    return collect(call);
  }
  const filesIn = (response) =>
    response.fileDescriptorResponse.fileDescriptorProto.map((bytes) => decode(FileDescriptorProto, bytes));
  const namesIn = (response) => filesIn(response).map(({ name }) => name);

  test("gets a file with its imports, and each import once on a stream", async () => {
    const request = { host: "here", fileByFilename: "echo/echo.proto" };
    const [first, second] = await ask(request, request);
    expect(first).toMatchObject({ validHost: "here", originalRequest: request });
    expect(namesIn(first)).toEqual(["echo/echo.proto", "echo/note.proto", "google/protobuf/timestamp.proto"]);
    expect(namesIn(second)).toEqual(["echo/echo.proto"]);
  });

  test("finds every kind of symbol, and sees no comments", async () => {
    const symbols = ["Store", "Store.Get", "Item", "Item.name", "Item.size", "Colour", "RED", "audience"];
    const responses = await ask(...symbols.map((name) => ({ fileContainingSymbol: `store.${name}` })));
    expect(responses.map((response) => namesIn(response)[0])).toEqual(symbols.map(() => "store.proto"));
    expect(filesIn(responses[0])[0].sourceCodeInfo).toBeUndefined();
  });

  test("finds extensions", async () => {
    const [numbers, file] = await ask(
      { allExtensionNumbersOfType: "store.Item" },
      { fileContainingExtension: { containingType: "store.Item", extensionNumber: 101 } },
    );
    expect(numbers.allExtensionNumbersResponse).toEqual({
      baseTypeName: "store.Item",
      extensionNumber: [100, 101],
    });
    expect(namesIn(file)[0]).toBe("extra.proto");
  });

  test("gets an error for what is not there, and the stream goes on", async () => {
    const responses = await ask(
      { fileByFilename: "../missing.proto" },
      { fileContainingSymbol: "constructor" },
      { fileContainingExtension: { containingType: "store.Item", extensionNumber: 7 } },
      { allExtensionNumbersOfType: "store.Colour" },
      {},
      { listServices: "" },
    );
    const listed = responses.pop().listServicesResponse.service.map(({ name }) => name);
    expect(responses.map(({ errorResponse }) => Status[errorResponse.errorCode])).toEqual([
      ...Array(4).fill("NOT_FOUND"),
      "INVALID_ARGUMENT",
    ]);
    expect(listed).toEqual([
      "echo.Echo",
      "store.Store",
      "grpc.reflection.v1.ServerReflection",
      "grpc.reflection.v1alpha.ServerReflection",
    ]);
  });
});

describe("fetchSchema", () => {
  const onlyV1Alpha = (server) => ({
    addService(definition, handlers) {
      if (definition.serverReflectionInfo.path.includes("v1alpha")) server.addService(definition, handlers);
    },
  });

  test.each([
    ["v1", undefined],
    ["v1alpha", onlyV1Alpha],
  ])("gives services to call, custom options and extensions through %s", async (_, pick) => {
    const connection = connect(await serveWithReflection(registries.generated, pick));
    const { registry, services } = await fetchSchema(connection);
    expect(services.map(({ typeName }) => typeName)).toEqual(["echo.Echo", "store.Store"]);
    expect(await textsOf(createClient(services[0], connection).spell({ text: "ab" }))).toEqual(["a", "b"]);
    const name = descriptorOf(registry.messageType("store.Item")).fieldByName("name");
    expect(getOption(name, registry.extension("store.audience"))).toBe("staff");
    expect(registry.extensionsOf("store.Item").map(({ fullName }) => fullName)).toEqual([
      "extra.price",
      "extra.stock",
    ]);
  });

  test("reads a stock server's reflection", async () => {
    const definition = loadSync("echo/echo.proto", { includeDirs: [registries.folder] });
    const address = await serve((server) => {
      server.addService(definition["echo.Echo"], { sayOnce: (call, respond) => respond(null, call.request) });
      new ReflectionService(definition).addToServer(server);
    });
    const connection = connect(address);
    const { services } = await fetchSchema(connection);
    const note = { text: "hi", count: 0n, sentAt: { seconds: 5n }, tags: { a: 1 } };
    expect(await createClient(services[0], connection).sayOnce(note)).toMatchObject(note);
  });

  test("fails with UNIMPLEMENTED where there is no reflection", async () => {
    const error = await failureOf(fetchSchema(connect(await serve(() => {}))));
    expect(error.code).toBe(Status.UNIMPLEMENTED);
  });
});

test("addReflection refuses what is not a list of services", () => {
  expect(errorOf(() => addReflection({}, registries.compiled)).code).toBe("invalid_type");
});
