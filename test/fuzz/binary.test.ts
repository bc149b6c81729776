import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { decode, encode, equals, ProtobufError } from "tagwire";
import { messageArbitrary } from "tagwire/testing";
import { expect, test } from "vitest";
import { SCHEMAS } from "../binary/schemas.js";
import { CODECS, hex, loadInEachCodec, outcome, toHex } from "../support/codecs.js";
import { mutateBytes, seededRandom } from "../support/mutate.js";
import { protoc } from "../support/protoc.js";
import { messageNames, randomSchemas } from "../support/random-schema.js";
import { FUZZ_SEED, FUZZ_TIMEOUT, fuzzRuns } from "./runs.js";

const schemas = randomSchemas(8, FUZZ_SEED);
const loaded = await loadInEachCodec({ ...SCHEMAS, ...schemas });
const seeds = [
  ...messageNames(schemas),
  "three.Lists",
  "three.Node",
  "three.Maps",
  "three.Forms",
  "two.Legacy",
  "two.Strict",
]
  .map((name) => {
    const type = loaded.interpreted.messageType(name);
    const messages = fc.sample(messageArbitrary(type, { maxDepth: 2, fastCheck: fc }), {
      seed: FUZZ_SEED,
      numRuns: 12,
    });
    return { name, inputs: messages.map((message) => encode(type, message)) };
  })
  .concat(
    { name: "two.Host", inputs: [hex("0801 a00600 aa06020102 c00c02 c23e020804 cb3e0a016ecc3e d23e020801")] },
    { name: "two.Set", inputs: [hex("0b 1080a8d6b907 1a020805 0c 0b 1005 1a00 0c")] },
  );

function* mutants(count) {
  const random = seededRandom(FUZZ_SEED);
  for (let run = 0; run < count; run++) {
    const { name, inputs } = seeds[random(seeds.length)];
    yield [name, mutateBytes(inputs[random(inputs.length)], inputs[random(inputs.length)], random)];
  }
}

test("each input gives a message or a coded error, the same in every codec, and a message round-trips", {
  timeout: FUZZ_TIMEOUT,
}, () => {
  const seen = new Set();
  for (const [name, bytes] of mutants(fuzzRuns(6000))) {
    const results = CODECS.map((codec) => {
      const registry = loaded[codec];
      const type = registry.messageType(name);
      const { value, error } = outcome(() => decode(type, bytes, { registry }));
      if (error)
        return error instanceof ProtobufError ? [error.code, error.path, error.offset] : ["uncoded", error];
      const written = encode(type, value);
      return [equals(type, decode(type, written, { registry }), value) ? "read" : "changed", value, written];
    });
    seen.add(results[0][0]);
    const isSound = !/uncoded|changed|invalid_data|too_large/.test(results[0][0]);
    if (isSound && results.every((result) => isDeepStrictEqual(result, results[0]))) continue;
    expect.fail(`${name} ${toHex(bytes)}: ${results.map(([verdict, detail]) => `${verdict} ${detail}`)}`);
  }
  expect([...seen]).toEqual(
    expect.arrayContaining(["read", "truncated", "invalid_utf8", "invalid_group", "invalid_tag"]),
  );
});

test("protoc accepts and rejects the same inputs", { timeout: FUZZ_TIMEOUT }, () => {
  for (const [name, bytes] of mutants(Math.min(fuzzRuns(6000) / 50, 4000))) {
    // protoc has no jstype, and only warns of a missing required field.
    if (name === "three.Forms") continue;
    const registry = loaded.compiled;
    const { error } = outcome(() =>
      decode(registry.messageType(name), bytes, { registry, allowPartial: true }),
    );
    // protoc drops the upper bits of a five-byte tag; the conformance suite demands an error.
    if (
      error?.code === "invalid_tag" &&
      bytes.subarray(error.offset, error.offset + 4).every((byte) => byte > 127)
    )
      continue;
    const { status } = protoc(loaded.folder, [`--decode=${name}`, `${name.split(".")[0]}.proto`], bytes);
    expect(status === 0, `${name} ${toHex(bytes)}: ${error}`).toBe(error === undefined);
  }
});
