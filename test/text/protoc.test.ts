import fc from "fast-check";
import { decode, encode, equals } from "tagwire";
import { loadProtos } from "tagwire/node";
import { messageArbitrary } from "tagwire/testing";
import { fromText, toText } from "tagwire/text";
import { describe, expect, test } from "vitest";
import { errorOf, hex, loadInEachCodec } from "../support/codecs.js";
import { protoc } from "../support/protoc.js";
import { messageNames, randomSchemas } from "../support/random-schema.js";
import { succeed, workspace } from "../support/workspace.js";
import { FILES, INVALID, SCHEMAS, VALID, WITH_UNKNOWN } from "./schemas.js";

const { folder, ...registries } = await loadInEachCodec(SCHEMAS);
const protocEncode = (text) => protoc(folder, ["--encode=two.All", ...FILES], text);
const protocDecode = (bytes) => succeed(protoc(folder, ["--decode=two.All", ...FILES], bytes)).stdout;
const eachRegistry = (check) => {
  for (const registry of Object.values(registries)) check(registry.messageType("two.All"), registry);
};
/** Knows the extensions, but no type for an Any, since protoc does not expand one. */
const extensionsOf = (registry) => ({
  findMessageType: () => undefined,
  findExtension: (name) => registry.findExtension(name),
  findExtensionByNumber: (extendee, number) => registry.findExtensionByNumber(extendee, number),
});

describe("agrees with protoc", () => {
  test.each(VALID)("on %j", (text) => {
    const { bytes } = succeed(protocEncode(text));
    const printed = protocDecode(bytes);
    eachRegistry((All, registry) => {
      const message = decode(All, bytes, { registry });
      expect(fromText(All, text, { registry })).toEqual(message);
      expect(toText(All, message, { registry: extensionsOf(registry) })).toBe(printed);
      expect(toText(All, decode(All, bytes), { registry: extensionsOf(registry) })).toBe(printed);
      for (const singleLine of [false, true])
        expect(fromText(All, toText(All, message, { registry, singleLine }), { registry })).toEqual(message);
    });
  });

  test.each(INVALID)("in refusing %j", (text, code, path, line, column) => {
    expect(protocEncode(text).status).toBe(1);
    eachRegistry((All, registry) => {
      expect(errorOf(() => fromText(All, text, { registry }))).toMatchObject({ code, path, line, column });
    });
  });

  test.each(WITH_UNKNOWN)("on the unknown fields in %s", (bytes) => {
    const printed = protocDecode(hex(bytes));
    eachRegistry((All, registry) => {
      expect(toText(All, decode(All, hex(bytes), { registry }), { printUnknown: true })).toBe(printed);
    });
  });
});

describe("random messages of random schemas", () => {
  const schemas = randomSchemas(12, 404);
  const names = messageNames(schemas);
  // One message holds them all, so that protoc runs only three times.
  const batch = `edition = "2023"; ${Object.keys(schemas)
    .map((file) => `import "${file}";`)
    .join(" ")}
    message Batch { ${names.map((name, index) => `repeated ${name} f${index} = ${index + 1};`).join(" ")} }
    message Blind {}`;
  const folder = workspace({ ...schemas, "batch.proto": batch });
  const registry = loadProtos(["batch.proto"], { importPaths: [folder] });
  const Batch = registry.messageType("Batch");
  const samples = names.map((name, seed) =>
    fc.sample(messageArbitrary(registry.messageType(name)), { numRuns: 25, seed }),
  );
  const message = Object.fromEntries(samples.map((list, index) => [`f${index}`, list]));
  const bytes = encode(Batch, message);
  const run = (flag, input) => succeed(protoc(folder, [flag, "batch.proto"], input));
  const lines = (text) => text.split("\n");

  test("print as in protoc", () => {
    expect(lines(toText(Batch, message))).toEqual(lines(run("--decode=Batch", bytes).stdout));
  });

  test("print as in protoc when every field is unknown", () => {
    const Blind = registry.messageType("Blind");
    const text = toText(Blind, decode(Blind, bytes), { printUnknown: true });
    expect(lines(text)).toEqual(lines(run("--decode=Blind", bytes).stdout));
  });

  test("read back, here and in protoc", () => {
    const text = toText(Batch, message, { singleLine: true });
    expect(equals(Batch, fromText(Batch, text), message)).toBe(true);
    expect(equals(Batch, decode(Batch, run("--encode=Batch", text).bytes), message)).toBe(true);
  });
});
