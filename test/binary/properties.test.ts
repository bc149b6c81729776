import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as es from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { clone, decode, encode, equals, merge, size } from "tagwire";
import { messageArbitrary } from "tagwire/testing";
import { expect, test } from "vitest";
import { CODECS, loadInEachCodec } from "../support/codecs.js";
import { protoc } from "../support/protoc.js";
import { messageNames, randomSchemas } from "../support/random-schema.js";
import { succeed } from "../support/workspace.js";

const schemas = randomSchemas(24, 1);
const names = messageNames(schemas);
const loaded = await loadInEachCodec(schemas);
const arbitraryOf = (name) => messageArbitrary(loaded.interpreted.messageType(name), { fastCheck: fc });

test("the three codecs write the same bytes, and read back the same message", () => {
  for (const name of names) {
    const check = (message) => {
      const [first, ...others] = CODECS.map((codec) => encode(loaded[codec].messageType(name), message));
      expect(others).toEqual([first, first]);
      for (const codec of CODECS) {
        const type = loaded[codec].messageType(name);
        expect(decode(type, first)).toStrictEqual(message);
        expect(size(type, message)).toBe(first.length);
      }
    };
    fc.assert(fc.property(arbitraryOf(name), check), { seed: 2, numRuns: 12 });
  }
});

test("merge gives what decoding one message after the other gives", () => {
  for (const name of names) {
    const check = (a, b) => {
      const type = loaded.generated.messageType(name);
      const joined = decode(type, Buffer.concat([encode(type, a), encode(type, b)]));
      expect(merge(type, clone(type, a), b)).toStrictEqual(joined);
      const sorted = (message) => Buffer.from(encode(type, message, { deterministic: true }));
      expect(equals(type, a, joined)).toBe(sorted(a).equals(sorted(joined)));
    };
    fc.assert(fc.property(arbitraryOf(name), arbitraryOf(name), check), { seed: 3, numRuns: 8 });
  }
});

test("protobuf-es reads our bytes with no unknown field, and writes the same message", () => {
  succeed(protoc(loaded.folder, ["--include_imports", "-oset.pb", ...Object.keys(schemas)]));
  const peer = es.createFileRegistry(
    es.fromBinary(FileDescriptorSetSchema, readFileSync(join(loaded.folder, "set.pb"))),
  );
  for (const name of names) {
    const type = loaded.compiled.messageType(name);
    const schema = peer.getMessage(name);
    // Left out, since protobuf-es loses them: the key `__proto__`, negative zero, and a leading U+FEFF.
    const isFair = (message) => !/__proto__|"-0"|\ufeff/.test(JSON.stringify(message, spelled));
    const check = (message) => {
      const theirs = es.fromBinary(schema, encode(type, message), { readUnknownFields: false });
      expect(decode(type, es.toBinary(schema, theirs))).toStrictEqual(message);
    };
    fc.assert(fc.property(arbitraryOf(name).filter(isFair), check), { seed: 4, numRuns: 8 });
  }
});

const spelled = (_, value) => (Object.is(value, -0) ? "-0" : typeof value === "bigint" ? `${value}` : value);

test("protoc reads our bytes, and writes the same ones", () => {
  for (const name of names.filter((_, index) => index % 3 === 0)) {
    const type = loaded.generated.messageType(name);
    const samples = fc.sample(arbitraryOf(name), { seed: 5, numRuns: 8 });
    const bytes = encode(
      type,
      samples.reduce((all, next) => merge(type, all, next)),
      { deterministic: true },
    );
    const file = `${name.split(".")[0]}.proto`;
    const text = succeed(protoc(loaded.folder, [`--decode=${name}`, file], bytes)).bytes;
    expect(
      succeed(protoc(loaded.folder, [`--encode=${name}`, "--deterministic_output", file], text)).bytes,
    ).toEqual(bytes);
  }
});
