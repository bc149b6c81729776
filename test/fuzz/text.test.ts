import { decode, encode, equals, ProtobufError } from "tagwire";
import { loadProtos } from "tagwire/node";
import { fromText, toText } from "tagwire/text";
import { expect, test } from "vitest";
import { outcome } from "../support/codecs.js";
import { seededRandom } from "../support/mutate.js";
import { protoc } from "../support/protoc.js";
import { workspace } from "../support/workspace.js";
import { FILES, INVALID, SCHEMAS, VALID } from "../text/schemas.js";
import { FUZZ_SEED, FUZZ_TIMEOUT, fuzzRuns } from "./runs.js";

const folder = workspace(SCHEMAS);
const registry = loadProtos(FILES, { importPaths: [folder] });
const All = registry.messageType("two.All");
const options = { registry, allowPartial: true };

const tokensOf = (text) => text.match(/\w+|\s+|./gsu) ?? [];
const seeds = VALID.map(tokensOf);
const donors = [...VALID, ...INVALID.map(([text]) => text)].flatMap(tokensOf);

/** Valid texts after one or two edits to their tokens or characters. */
function* mutants(count) {
  const random = seededRandom(FUZZ_SEED);
  const pick = (list) => list[random(list.length)];
  for (let run = 0; run < count; run++) {
    const tokens = [...pick(seeds)];
    for (let edits = 1 + random(2); edits > 0; edits--) {
      const at = random(tokens.length + 1);
      const kind = random(5);
      if (kind === 0) tokens.splice(at, 1 + random(3));
      else if (kind === 1) tokens.splice(at, random(2), pick(donors));
      else if (kind === 2) tokens.splice(at, 0, " ", ...pick(seeds), " ");
      else if (kind === 3) tokens.splice(at, random(2), String.fromCharCode(random(128)));
      else tokens.push("\n", ...pick(seeds));
    }
    yield tokens.join("");
  }
}

test("each text gives a coded error with a position, or a message that round-trips", {
  timeout: FUZZ_TIMEOUT,
}, () => {
  const seen = new Set();
  for (const text of mutants(fuzzRuns(6000))) {
    const { value, error } = outcome(() => fromText(All, text, options));
    seen.add(error?.code);
    if (error) expect(error instanceof ProtobufError && error.line > 0 && error.column > 0, text).toBe(true);
    else {
      expect(equals(All, decode(All, encode(All, value, options), options), value), text).toBe(true);
      const printed = toText(All, value, options);
      expect(toText(All, fromText(All, printed, options), options), text).toBe(printed);
    }
  }
  expect(seen).toContain(undefined);
  expect(seen.size).toBeGreaterThan(10);
});

test("protoc takes the same texts, and reads the same messages", { timeout: FUZZ_TIMEOUT }, () => {
  for (const text of mutants(Math.min(fuzzRuns(6000) / 60, 2000))) {
    const { value, error } = outcome(() => fromText(All, text, options));
    const theirs = protoc(folder, ["--encode=two.All", ...FILES], text);
    // protoc has no 64-bit numbers held as JavaScript numbers.
    if (error?.message.includes("a safe integer")) continue;
    expect.soft(theirs.status === 0, `${JSON.stringify(text)}: ${error ?? theirs.stderr}`).toBe(!error);
    if (value && theirs.status === 0)
      expect
        .soft(toText(All, decode(All, theirs.bytes, options), options), text)
        .toBe(toText(All, value, options));
  }
});
