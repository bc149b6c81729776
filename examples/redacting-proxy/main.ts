import { fileURLToPath } from "node:url";
import { encode } from "tagwire";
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
import { loadProtos } from "tagwire/node";
import { toText } from "tagwire/text";
import { redactingProxy } from "./proxy.js";

async function serveOnLoopback(server: Server): Promise<Client> {
  const port = await listen(server, "127.0.0.1:0", ServerCredentials.createInsecure());
  return new Client(`127.0.0.1:${port}`, credentials.createInsecure());
}

// A server that tells everything to whoever can reach it.
const registry = loadProtos([fileURLToPath(new URL("proto", import.meta.url))]);
const Directory = registry.service("staff.Directory");
const review = encode(registry.messageType("staff.Review"), { year: 2024, verdict: "promote" });
const alan = { name: "Alan", salary: 90, attachment: { typeUrl: "types/staff.Review", value: review } };
const employees = [{ name: "Grace", phone: "555-0100", salary: 120, reports: [alan] }, alan];

const server = new Server();
addService(server, Directory, {
  getEmployee({ name }) {
    const employee = employees.find((each) => each.name === name);
    if (employee === undefined) throw new RpcError(Status.NOT_FOUND, "nobody has that name");
    return employee;
  },
  listEmployees: () => employees,
});
addReflection(server, [Directory]);
const upstream = await serveOnLoopback(server);

// The proxy. A real one would take the role from a signed token or a client certificate.
const roles = new Map([
  ["token-1", "guest"],
  ["token-2", "manager"],
  ["token-3", "payroll"],
]);
const proxy = await redactingProxy({
  upstream,
  option: "access.visible_to",
  roleOf: ({ metadata }) => roles.get(String(metadata.get("authorization")[0])),
});
const connection = await serveOnLoopback(proxy);

// Its callers.
const client = createClient(Directory, connection);
const print = (employee: object) =>
  toText(registry.messageType("staff.Employee"), employee, { singleLine: true, registry });

for (const [authorization, role] of roles) {
  console.log(
    `${role}\n  ${print(await client.getEmployee!({ name: "Grace" }, { metadata: { authorization } }))}`,
  );
}
console.log("guest, as a stream");
for await (const employee of client.listEmployees!({}, { metadata: { authorization: "token-1" } })) {
  console.log(`  ${print(employee)}`);
}
await client.getEmployee!({ name: "Grace" }).catch((error) => console.log(`no token\n  ${error.message}`));

for (const each of [connection, upstream]) each.close();
for (const each of [proxy, server]) each.forceShutdown();
