import { protoc } from "../support/protoc.js";
import { succeed } from "../support/workspace.js";

const SCHEMA = `syntax = "proto3";
package demo;
import "google/protobuf/timestamp.proto";
message Person {
  string name = 1;
  optional int32 age = 2;
  int64 id = 3;
  repeated float scores = 4;
  map<string, bytes> keys = 5;
  google.protobuf.Timestamp born = 6;
  repeated string notes = 7;
}`;

/** Long enough for each platform's own text routines, which short strings never reach. */
const NOTES = ["plain ".repeat(40), "\ufeffwide é 世界 🙂 ".repeat(40)];
const TEXT = `name: "Zoë" age: 0 id: -9007199254740993 scores: [0.1, 2] keys { key: "k" value: "\\377" }
  born { seconds: 1 } notes: ${JSON.stringify(NOTES)}`;
const JSON_FORM = {
  name: "Zoë",
  age: 0,
  id: "-9007199254740993",
  scores: [0.1, 2],
  keys: { k: "/w==" },
  born: "1970-01-01T00:00:01Z",
  notes: NOTES,
};

/** A program that takes a message through every format, as a generated type and as one compiled on the spot. */
export const TOUR_FILES = {
  "person.proto": SCHEMA,
  "tour.js": `
    import { decode, encode } from "tagwire";
    import { compile } from "tagwire/compiler";
    import { fromJsonString, toJson, toJsonString } from "tagwire/json";
    import { loadDescriptorSet } from "tagwire/reflect";
    import { fromText, toText } from "tagwire/text";
    import { FileDescriptorSet } from "tagwire/wkt";
    import { Person } from "./gen/person_pb.js";

    function throughFormats(type) {
      const bytes = encode(type, fromText(type, ${JSON.stringify(TEXT)}));
      const message = fromJsonString(type, toJsonString(type, fromText(type, toText(type, decode(type, bytes)))));
      let error;
      try {
        decode(type, bytes.subarray(0, -1));
      } catch ({ code }) {
        error = code;
      }
      return { bytes: [...encode(type, message)], json: toJson(type, message), error };
    }

    export function tour(options) {
      const { files } = compile({ "person.proto": ${JSON.stringify(SCHEMA)} });
      const registry = loadDescriptorSet(encode(FileDescriptorSet, { file: files }), options);
      return JSON.stringify([Person, registry.messageType("demo.Person")].map(throughFormats));
    }`,
  "print-tour.js": 'import { tour } from "./tour.js"; console.log(tour());',
};

/** What the tour must give, with the bytes from protoc. */
export function expectedTour(folder) {
  const { bytes } = succeed(protoc(folder, ["--encode=demo.Person", "person.proto"], TEXT));
  const each = { bytes: [...bytes], json: JSON_FORM, error: "truncated" };
  return [each, each];
}
