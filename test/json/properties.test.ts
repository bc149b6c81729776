import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as es from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { decode, encode } from "tagwire";
import { fromJson, fromJsonString, toJson, toJsonString } from "tagwire/json";
import { messageArbitrary } from "tagwire/testing";
import { fromText, toText } from "tagwire/text";
import { expect, test } from "vitest";
import { fastPath } from "../../dist/json/fast/index.js";
import { CODECS, loadInEachCodec } from "../support/codecs.js";
import { protoc } from "../support/protoc.js";
import { messageNames, randomSchemas } from "../support/random-schema.js";
import { succeed } from "../support/workspace.js";

const schemas = randomSchemas(14, 11);
const names = messageNames(schemas);
const loaded = await loadInEachCodec(schemas);
const arbitraryOf = (name) => messageArbitrary(loaded.interpreted.messageType(name), { fastCheck: fc });
const anyOptions = fc.record({
  useProtoNames: fc.boolean(),
  enumsAsNumbers: fc.boolean(),
  emitDefaults: fc.boolean(),
});

test("a message survives binary, JSON and text in turn, in every codec", () => {
  for (const name of names) {
    const check = (message, options) => {
      const texts = CODECS.map((codec) => {
        const type = loaded[codec].messageType(name);
        const text = toJsonString(type, decode(type, encode(type, message)), options);
        expect(fromText(type, toText(type, fromJsonString(type, text)))).toStrictEqual(message);
        expect(fromJson(type, toJson(type, message, options))).toStrictEqual(message);
        return text;
      });
      expect(new Set(texts).size).toBe(1);
    };
    fc.assert(fc.property(arbitraryOf(name), anyOptions, check), { seed: 1, numRuns: 6 });
  }
});

// Giving up is invisible from outside, so this one test looks inside.
test("the specialised code gives up on no ordinary message, however it is spaced", () => {
  for (const name of names) {
    const type = loaded.generated.messageType(name);
    const check = (message, options) => {
      const reference = (indent) =>
        toJsonString(loaded.interpreted.messageType(name), message, { ...options, indent });
      expect(fastPath.print(type, message, 100, options)).toBe(reference(0));
      for (const indent of [0, 2])
        expect(fastPath.parse(type, reference(indent), 100, {})).toStrictEqual(message);
    };
    fc.assert(fc.property(arbitraryOf(name), anyOptions, check), { seed: 2, numRuns: 6 });
  }
});

test("protobuf-es writes the same JSON, and each reads the other's", () => {
  succeed(protoc(loaded.folder, ["--include_imports", "-oset.pb", ...Object.keys(schemas)]));
  const peer = es.createFileRegistry(
    es.fromBinary(FileDescriptorSetSchema, readFileSync(join(loaded.folder, "set.pb"))),
  );
  // It prints a float with a double's digits.
  const rounded = (text) =>
    JSON.parse(text, (_, value) => (typeof value === "number" ? Math.fround(value) : value));
  for (const name of names) {
    const type = loaded.compiled.messageType(name);
    const schema = peer.getMessage(name);
    // Left out, since protobuf-es loses them: the key `__proto__`, negative zero, and a leading U+FEFF.
    const isFair = (message) => !/__proto__|-0[,\]}]|\ufeff/.test(toJsonString(type, message));
    const check = (message) => {
      const ours = toJsonString(type, message);
      const theirs = es.toJsonString(schema, es.fromBinary(schema, encode(type, message)));
      expect(rounded(ours)).toEqual(rounded(theirs));
      expect(fromJsonString(type, theirs)).toStrictEqual(message);
      expect(decode(type, es.toBinary(schema, es.fromJsonString(schema, ours)))).toStrictEqual(message);
    };
    fc.assert(fc.property(arbitraryOf(name).filter(isFair), check), { seed: 3, numRuns: 6 });
  }
});

test("what is read from JSON passes through protoc as text and as binary unchanged", () => {
  for (const name of names.filter((_, index) => index % 2 === 0)) {
    const type = loaded.generated.messageType(name);
    const file = `${name.split(".")[0]}.proto`;
    const texts = fc
      .sample(arbitraryOf(name), { seed: 4, numRuns: 6 })
      .map((sample) => toJsonString(type, sample));
    const message = fromJsonString(type, texts.sort((a, b) => b.length - a.length)[0]);
    const { bytes } = succeed(protoc(loaded.folder, [`--encode=${name}`, file], toText(type, message)));
    expect(decode(type, bytes)).toStrictEqual(message);
    const { stdout } = succeed(protoc(loaded.folder, [`--decode=${name}`, file], encode(type, message)));
    expect(toJson(type, fromText(type, stdout))).toEqual(toJson(type, message));
  }
});
