// Inputs whose shape could make a careless parser quadratic. As a script, measures one case at one scale.

import { decode, decodeStream, encode, encodeDelimited, type MessageType } from "tagwire";
import { compile } from "tagwire/compiler";
import { fromJsonString, toJsonString } from "tagwire/json";
import { Registry } from "tagwire/reflect";
import { fromText, toText } from "tagwire/text";

const load = (sources: Record<string, string>) => new Registry().load(compile(sources).files);
const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const lines = (count: number, make: (index: number) => string) => times(count, make).join("\n");
const repeated = (hex: string, count: number) => Buffer.from(hex.repeat(count), "hex");

const Node: MessageType<Record<string, unknown>> = load({
  "a.proto": `syntax = "proto3";
    message Node { repeated int32 numbers = 1; Node child = 2; map<string, int32> counts = 3; string text = 4; Node later = 5 [lazy = true]; }`,
}).messageType("Node");

const relay = (bytes: Uint8Array) => () => encode(Node, decode(Node, bytes));

function inEveryFormat(message: Record<string, unknown>): () => unknown {
  return () => [
    decode(Node, encode(Node, message)),
    fromJsonString(Node, toJsonString(Node, message)),
    fromText(Node, toText(Node, message)),
  ];
}

/** Each makes its input at a scale of 1 or 10, and returns the work to measure. */
export const SCALING_CASES: Record<string, (scale: number) => () => unknown> = {
  "packed runs of one field": (scale) => relay(repeated("0a020102", 100_000 * scale)),
  "unknown fields": (scale) => relay(repeated("78010800", 200_000 * scale)),
  "merges into one submessage": (scale) => relay(repeated("120408017801", 100_000 * scale)),
  "map entries, in all three formats": (scale) =>
    inEveryFormat({ counts: Object.fromEntries(times(20_000 * scale, (index) => [`key${index}`, index])) }),
  "a long string, in all three formats": (scale) =>
    inEveryFormat({ text: 'some "téxt"\n'.repeat(50_000 * scale) }),
  "nested lazy fields, all read": (scale) => {
    const level = { numbers: times(20_000, (index) => index) };
    const bytes = encode(
      Node,
      times(9 * scale, () => level).reduce((later, own) => ({ ...own, later })),
    );
    return () => encode(Node, decode(Node, bytes), { deterministic: true });
  },
  "one-byte stream chunks": (scale) => {
    const bytes = encodeDelimited(Node, { text: "x".repeat(50_000 * scale) });
    function* chunks() {
      for (let at = 0; at < bytes.length; at++) yield bytes.subarray(at, at + 1);
    }
    return () => decodeStream(Node, chunks()).next();
  },
  "schema files": (scale) => {
    const file = (index: number) =>
      `syntax = "proto3"; ${index ? `import "${index >> 1}.proto";` : ""} message M${index} { M${index >> 1} parent = 1; }`;
    const sources = Object.fromEntries(times(1000 * scale, (index) => [`${index}.proto`, file(index)]));
    return () => load(sources);
  },
  "schema fields": (scale) => {
    const source = `syntax = "proto3"; message M {\n${lines(1500 * scale, (index) => `string f${index} = ${index + 1};`)}}`;
    return () => encode(load({ "a.proto": source }).messageType("M"), {});
  },
  "schema options": (scale) => {
    const count = 1500 * scale;
    const source = `syntax = "proto2"; import "google/protobuf/descriptor.proto";
      extend google.protobuf.FileOptions {\n${lines(count, (index) => `optional int32 o${index} = ${50_000 + index};`)}}
      ${lines(count, (index) => `option (o${index}) = ${index};`)}`;
    return () => load({ "a.proto": source });
  },
};

if (process.argv[1] === import.meta.filename) {
  const make = SCALING_CASES[process.argv[2]!]!;
  const work = make(Number(process.argv[3]));
  const before = process.memoryUsage.rss();
  let [milliseconds, peakBytes] = [Infinity, 0];
  for (let run = 0; run < 4; run++) {
    const start = performance.now();
    await work();
    milliseconds = Math.min(milliseconds, performance.now() - start);
    peakBytes ||= process.resourceUsage().maxRSS * 1024 - before;
  }
  console.log(JSON.stringify({ milliseconds, peakBytes }));
}
