import { expect, test } from "vitest";
import { checkProgram } from "../support/typescript.js";
import { succeed, tagwire, workspace } from "../support/workspace.js";
import { ECHO_SCHEMA } from "./support.js";

const PROGRAM = `
import { makeClientConstructor, type ServerUnaryCall, type sendUnaryData } from "@grpc/grpc-js";
import type { ServiceType } from "tagwire";
import { addReflection, addService, type Client, createClient, type Server, type ServiceHandlers, serviceDefinition } from "tagwire/grpc";
import { Echo } from "./echo/echo_pb.js";
import type { Note } from "./echo/note_pb.js";

declare const server: Server;
declare const connection: Client;
declare const Loaded: ServiceType;

addService(server, Echo, {
  sayOnce: async ({ count }) => ({ count: (count ?? 0n) + 1n }),
  spell: ({ text }) => [...text].map((text) => ({ text })),
  async join(notes) {
    for await (const note of notes) return note;
    return {};
  },
  chat: (notes) => notes,
});
addReflection(server, [Echo, Loaded]);
// @ts-expect-error: no such method
addService(server, Echo, { shout: () => ({}) });
// @ts-expect-error: the wrong type of value
addService(server, Echo, { sayOnce: () => ({ text: 1 }) });
// @ts-expect-error: one response where a stream is due
addService(server, Echo, { spell: () => ({ text: "a" }) });
// @ts-expect-error: the requests are a stream
addService(server, Echo, { join: (note) => ({ text: note.text }) });
// @ts-expect-error: methods are missing
const some: ServiceHandlers<typeof Echo> = { sayOnce: (note) => note };

const client = createClient(Echo, connection);
const one: Note = await client.sayOnce({ count: 1 });
const joined: Promise<Note> = client.join([{ text: "a" }, one]);
const stream: AsyncIterable<Note> = client.chat(client.spell({}));
// @ts-expect-error: no such field
client.sayOnce({ txet: "a" });
// @ts-expect-error: one request where a stream is due
client.join({ text: "a" });
// @ts-expect-error: a stream is no promise
client.spell({}).then;

const definition = serviceDefinition(Echo);
const decoded: Note = definition.sayOnce.responseDeserialize(definition.sayOnce.requestSerialize({ text: "a" }));
server.addService(definition, {
  sayOnce: (call: ServerUnaryCall<Note, Note>, respond: sendUnaryData<Note>) => respond(null, call.request),
});
server.addService(serviceDefinition(Loaded), {});
makeClientConstructor(definition, "Echo");

addService(server, Loaded, { anything: (request) => ({ text: request.text }) });
const dynamic: unknown = (await createClient(Loaded, connection).anything!({})).text;
`;

test("handlers and clients are typed by the generated service", () => {
  const folder = workspace({ ...ECHO_SCHEMA, "program.ts": PROGRAM });
  succeed(tagwire(["generate", "-I.", "--out=.", "echo"], { cwd: folder }));
  expect(checkProgram(folder).errors).toEqual([]);
});
