import { create } from "tagwire";
import {
  addReflection,
  addService,
  Client,
  createClient,
  credentials,
  listen,
  RpcError,
  Server,
  ServerCredentials,
  Status,
} from "tagwire/grpc";
import { diffMask } from "tagwire/mask";
import { toText } from "tagwire/text";
import { Profile, Profiles } from "./gen/profiles_pb.js";
import { profileHandlers } from "./service.js";

const id = "ada";
const ada = create(Profile, {
  id,
  revision: 1,
  displayName: "Ada",
  age: 36,
  address: { street: "1 Mill Lane", city: "London" },
});

const server = new Server();
addService(server, Profiles, profileHandlers(new Map([[id, ada]])));
addReflection(server, [Profiles]);
const port = await listen(server, "127.0.0.1:0", ServerCredentials.createInsecure());

const connection = new Client(`127.0.0.1:${port}`, credentials.createInsecure());
const client = createClient(Profiles, connection, { timeoutMs: 30_000 });

async function show(title: string, call: Promise<Profile>): Promise<void> {
  try {
    console.log(`${title}\n  ${toText(Profile, await call, { singleLine: true })}`);
  } catch (error) {
    if (!(error instanceof RpcError)) throw error;
    console.log(`${title}\n  ${Status[error.code]}`);
  }
}

const update = (profile: Partial<Profile>, paths: string[]) =>
  client.updateProfile({ profile: { ...profile, id }, updateMask: { paths } });

await show("Read two fields", client.getProfile({ id, readMask: { paths: ["age", "address.city"] } }));
await show(
  "Change one nested field",
  update({ address: { street: "ignored", city: "Paris" } }, ["address.city"]),
);
await show("With no mask, zero is a value", client.updateProfile({ profile: { id, age: 0 } }));
await show("A masked field that is unset is cleared", update({}, ["age", "address"]));

const before = await client.getProfile({ id });
const edited = { ...before, displayName: "Ada L.", labels: { team: "engines" } };
await show("Send only what an edit changed", update(edited, diffMask(Profile, before, edited)));
await show("Send that edit again", update(edited, diffMask(Profile, before, edited)));
await show("Name a field that does not exist", update({}, ["address.town"]));

connection.close();
server.forceShutdown();
