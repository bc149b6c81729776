import { Client, credentials, listen, Server, ServerCredentials } from "tagwire/grpc";
import { onTestFinished } from "vitest";

export const ECHO_SCHEMA = {
  "echo/note.proto": `
    syntax = "proto3";
    package echo;
    import "google/protobuf/timestamp.proto";
    message Note {
      string text = 1;
      optional int64 count = 2;
      bytes payload = 3;
      google.protobuf.Timestamp sent_at = 4;
      map<string, int32> tags = 5;
    }`,
  "echo/echo.proto": `
    syntax = "proto3";
    package echo;
    import "echo/note.proto";
    service Echo {
      rpc SayOnce(Note) returns (Note);
      rpc Spell(Note) returns (stream Note);
      rpc Join(stream Note) returns (Note);
      rpc Chat(stream Note) returns (stream Note);
      rpc Close(Note) returns (Note);
    }`,
};

export const echoHandlers = {
  sayOnce: (note) => note,
  *spell({ text }) {
    for (const letter of text) yield { text: letter };
  },
  async join(notes) {
    return { text: (await textsOf(notes)).join("") };
  },
  async *chat(notes) {
    for await (const { text } of notes) yield { text: text.toUpperCase() };
  },
};

/** Starts a server on loopback for the length of the test, and gives its address. */
export async function serve(setUp, options) {
  const server = new Server(options);
  setUp(server);
  const port = await listen(server, "127.0.0.1:0", ServerCredentials.createInsecure());
  onTestFinished(() => server.forceShutdown());
  return `127.0.0.1:${port}`;
}

/** A connection for the length of the test. It never goes through a proxy that the environment names. */
export function connect(address, Constructor = Client) {
  const connection = new Constructor(address, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
  onTestFinished(() => connection.close());
  return connection;
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const textsOf = async (notes) => (await collect(notes)).map(({ text }) => text);

/** What a promise rejects with. */
export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error("the call succeeded")),
    (error) => error,
  );

export function deferred() {
  let resolve;
  const promise = new Promise((settle) => (resolve = settle));
  return Object.assign(promise, { resolve });
}
