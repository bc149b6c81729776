import { encode } from "tagwire";
import { compile, SchemaError } from "tagwire/compiler";
import { Registry } from "tagwire/reflect";
import { FileDescriptorSet } from "tagwire/wkt";
import { expect, test } from "vitest";
import { editions } from "../compiler/cases/editions.js";
import { linking } from "../compiler/cases/linking.js";
import { options } from "../compiler/cases/options.js";
import { rules } from "../compiler/cases/rules.js";
import { syntax } from "../compiler/cases/syntax.js";
import { expectSameSet, protocSet } from "../compiler/support.js";
import { outcome } from "../support/codecs.js";
import { mutateBytes, seededRandom } from "../support/mutate.js";
import { workspace, writeFiles } from "../support/workspace.js";
import { FUZZ_SEED, FUZZ_TIMEOUT, fuzzRuns } from "./runs.js";

const seeds = [...syntax, ...linking, ...rules, ...options, ...editions]
  .filter(
    ([verdict, source, others]) =>
      verdict === "ok" && typeof source === "string" && source.length < 1500 && !others,
  )
  .map(([, source]) => source);
const tokensOf = (source) => source.match(/\s*(?:[\w.]+|"[^"\n]*"|.)/gs) ?? [];

/** Most mutants change whole tokens, since those get past the parser. */
function* mutants(count) {
  const random = seededRandom(FUZZ_SEED);
  for (let run = 0; run < count; run++) {
    const [source, donor] = [seeds[random(seeds.length)], seeds[random(seeds.length)]];
    if (random(4) === 0) {
      yield mutateBytes(Buffer.from(source), Buffer.from(donor), random);
      continue;
    }
    const [tokens, spare] = [tokensOf(source), tokensOf(random(2) ? donor : source)];
    const from = random(spare.length + 1);
    tokens.splice(
      random(tokens.length + 1),
      random(2),
      ...spare.slice(from, from + [0, 1, 1, 1, 5][random(5)]),
    );
    yield Buffer.from(tokens.join(""));
  }
}

const compiled = (source) => outcome(() => compile({ "a.proto": source }, { includeSourceInfo: true }).files);

test("each .proto text gives diagnostics, or descriptors that load", { timeout: FUZZ_TIMEOUT }, () => {
  const counts = { accepted: 0, rejected: 0 };
  for (const source of mutants(fuzzRuns(1500))) {
    const { value: files, error } = compiled(source);
    counts[error ? "rejected" : "accepted"]++;
    const fault = error ?? outcome(() => new Registry().load(files)).error;
    if (fault && !(fault instanceof SchemaError))
      expect.fail(`${JSON.stringify(Buffer.from(source).toString("latin1"))}: ${fault.stack}`);
  }
  expect(Math.min(counts.accepted, counts.rejected)).toBeGreaterThan(50);
});

test("protoc gives the same verdict and bytes", { timeout: FUZZ_TIMEOUT }, () => {
  const folder = workspace();
  for (const source of mutants(Math.min(fuzzRuns(1500) / 25, 2000))) {
    writeFiles(folder, { "a.proto": source });
    const reference = protocSet(folder, ["--include_source_info", "a.proto"]);
    const { value: files, error } = compiled(source);
    const text = Buffer.from(source).toString("latin1");
    expect(error === undefined, `${text}\n${error ?? reference.stderr}`).toBe(reference.bytes !== undefined);
    if (files) expectSameSet(encode(FileDescriptorSet, { file: files.slice(-1) }), reference.bytes);
  }
});
