import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { encode, equals, ProtobufError } from "tagwire";
import { fromJsonString, toJsonString } from "tagwire/json";
import { messageArbitrary } from "tagwire/testing";
import { expect, test } from "vitest";
import { loaded } from "../json/support.js";
import { CODECS, outcome } from "../support/codecs.js";
import { seededRandom } from "../support/mutate.js";
import { FUZZ_SEED, FUZZ_TIMEOUT, fuzzRuns } from "./runs.js";

const TOKEN = /"(?:[^"\\]|\\.)*"|[\w.+-]+|./gs;
const TELLING_CHARACTERS = [...'"\\,:{}[] \n\0-+.0eE=Z_éĢ😀', "\ud800"];
const TELLING_VALUES =
  `null true false 0 -0 -1 1.0 1e2 1e400 0.5 2147483648 4294967296 9223372036854775808 "" "1" "-0" "01"
  "NaN" "RED" "QQ" "\\ud800" "\\u0061" "__proto__" "@type" "value" "/j.All" "/google.protobuf.Empty" [] {} [null] [[]]`.split(
    /\s+/,
  );

const WRITTEN = {
  "j.Known": [
    '{"any":{"@type":"/j.All","text":"a","known":{"any":{"ints":[1],"@type":"/j.All"}}}}',
    '{"any":{"@type":"/google.protobuf.Duration","value":"1.5s"},"time":"2024-02-29T23:30:00.5+01:00"}',
  ],
  "old.Old": ['{"id":1,"[old.note]":"a","[old.sizes]":["LARGE",1]}'],
};

const seeds = ["j.All", "j.Known", "j.Hostile", "old.Old", "old.Clash", "named.Job"].flatMap((name) => {
  const type = loaded.interpreted.messageType(name);
  const arbitrary = messageArbitrary(type, { maxDepth: name === "j.All" ? 0 : 2, fastCheck: fc });
  const printed = fc
    .sample(arbitrary, { seed: FUZZ_SEED, numRuns: name === "j.All" || name === "j.Known" ? 40 : 4 })
    .map((message, index) =>
      toJsonString(type, message, { useProtoNames: index % 3 === 0, indent: index % 4 === 0 ? 1 : 0 }),
    );
  return [
    ...printed,
    ...Array(5)
      .fill(WRITTEN[name] ?? [])
      .flat(),
  ].map((text) => ({ name, tokens: text.match(TOKEN) }));
});

/** The text after one or two edits of its tokens or characters. */
function mutate(tokens, random) {
  const pick = (choices) => choices[random(choices.length)] ?? "";
  const edited = [...tokens];
  for (let edits = 1 + random(2); edits > 0; edits--) {
    const at = random(edited.length);
    const token = edited[at];
    const cut = random(token.length + 1);
    const kind = random(8);
    if (kind < 2) edited[at] = pick(TELLING_VALUES);
    else if (kind === 2) edited[at] = pick(tokens);
    else if (kind === 3) edited.splice(at, 0, ...edited.slice(at, at + 4));
    else if (kind === 4) edited[at] = token.slice(0, cut) + token.slice(cut + 1);
    else if (kind === 5) edited[at] = token.slice(0, cut) + random(10) + token.slice(cut + random(2));
    else edited[at] = token.slice(0, cut) + pick(TELLING_CHARACTERS) + token.slice(cut + random(2));
  }
  const text = edited.join("");
  return random(20) === 0 ? text.slice(0, random(text.length + 1)) : text;
}

test("each text gives a message or a coded error, the same in every codec, and a message round-trips", {
  timeout: FUZZ_TIMEOUT,
}, () => {
  const random = seededRandom(FUZZ_SEED);
  const seen = new Set();
  for (let run = 0; run < fuzzRuns(4000); run++) {
    const { name, tokens } = seeds[random(seeds.length)];
    const text = mutate(tokens, random);
    const given = { ignoreUnknownFields: random(3) === 0, maxDepth: random(8) === 0 ? random(4) : undefined };
    const results = CODECS.map((codec) => {
      const options = { ...given, registry: loaded[codec] };
      const type = options.registry.messageType(name);
      const { value, error } = outcome(() => fromJsonString(type, text, options));
      if (error) return [error instanceof ProtobufError ? error.code : "uncoded", error.message];
      const written = toJsonString(type, value, options);
      const isKept = equals(type, fromJsonString(type, written, options), value);
      return [isKept ? "read" : "changed", written, value, encode(type, value, options)];
    });
    const [[verdict]] = results;
    seen.add(verdict);
    // Another error may come first, but the verdict on the syntax is the engine's.
    const isJson = outcome(() => JSON.parse(text)).error === undefined;
    const isSound = !/uncoded|changed/.test(verdict) && verdict !== (isJson ? "invalid_json" : "read");
    if (isSound && results.every((result) => isDeepStrictEqual(result, results[0]))) continue;
    expect.fail(
      `${name} ${JSON.stringify([text, given])}: ${results.map((result) => result.slice(0, 2).join(" ")).join("\n")}`,
    );
  }
  expect([...seen]).toEqual(
    expect.arrayContaining([
      "read",
      "invalid_json",
      "duplicate_key",
      "out_of_range",
      "invalid_value",
      "max_depth",
    ]),
  );
});
