import { proto } from "../cli/support.js";

export const address = (fields = "string city = 1;") =>
  proto(`package common;\nmessage Address { ${fields} }`);

/** `address.proto` is imported by the name that its package gives it, and `tag.proto` by another than its own. */
export const SCHEMAS = {
  "src/person.proto": proto(
    "message Person { string name = 1; common.Address home = 2; Tag tag = 3; google.protobuf.Duration nap = 4; }",
    "common/address.proto",
    "src/misc/tag.proto",
    "google/protobuf/duration.proto",
  ),
  "src/common/address.proto": address(),
  "src/misc/tag.proto": Buffer.from(`\ufeff${proto("message Tag { int64 id = 1; }")}`, "utf16le"),
};

/** JSON needs the descriptors, so it also shows that the modules agree on the names of their files. */
export const PROGRAM = `
  import { decode, encode } from "tagwire";
  import { toJsonString } from "tagwire/json";
  import { Person } from "./person.proto";
  const input = { name: "Ada", home: { city: "London", zip: 7 }, tag: { id: 1n }, nap: { seconds: 2n } };
  export const result = toJsonString(Person, decode(Person, encode(Person, input)));
`;
export const RESULT = '{"name":"Ada","home":{"city":"London"},"tag":{"id":"1"},"nap":"2s"}';
