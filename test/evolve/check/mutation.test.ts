import fc from "fast-check";
import { checkCompatibility } from "tagwire/evolve";
import { messageArbitrary } from "tagwire/testing";
import { fromText } from "tagwire/text";
import { expect, test } from "vitest";
import { outcome } from "../../support/codecs.js";
import { randomSchemas } from "../../support/random-schema.js";
import { schemaChange } from "./mutations.js";
import { breakOf } from "./oracle.js";
import { load } from "./support.js";

const encodings = ["binary", "json", "text"];
const seed = Number(process.env.TAGWIRE_SEED ?? 6);
const numRuns = Number(process.env.TAGWIRE_RUNS ?? 60);

test("whenever random data shows a break, the checker reported one, and its rejections are real", () => {
  const shown = { rejected: 0, misread: 0 };
  const property = fc.property(schemaChange, (texts) => {
    const [old, next] = [load(texts.old), outcome(() => load(texts.next)).value];
    fc.pre(next !== undefined);
    const { verdicts, findings } = checkCompatibility(old, next, { encodings, types: ["s.M0"] });
    for (const [direction, from, to] of [
      ["backward", old, next],
      ["forward", next, old],
    ]) {
      const [writer, reader] = [from.messageType("s.M0"), to.messageType("s.M0")];
      for (const { encoding, effect, witness } of findings.filter((each) => each.direction === direction)) {
        const [own, other] = [from.messageType(witness.type), to.messageType(witness.readerType)];
        const seen = breakOf(encoding, own, other, fromText(own, witness.text));
        expect(seen === "rejected", `${encoding} ${direction} ${witness.text}`).toBe(effect === "rejected");
      }
      for (const message of fc.sample(messageArbitrary(writer, { maxDepth: 2, maxLength: 2 }), {
        seed,
        numRuns: 8,
      })) {
        for (const encoding of encodings) {
          const effect = breakOf(encoding, writer, reader, message);
          if (!effect) continue;
          shown[effect]++;
          expect(["rejected", "misread"], `${encoding} ${direction} is ${effect}`).toContain(
            verdicts[encoding][direction],
          );
        }
      }
    }
  });
  fc.assert(property, { seed, numRuns, endOnFailure: true });
  expect(Math.min(shown.rejected, shown.misread)).toBeGreaterThan(numRuns);
}, 1_200_000);

test("a schema against itself reports nothing, whatever the order of its fields", () => {
  const schemas = randomSchemas(15, seed);
  const reordered = Object.entries(schemas).map(([name, text]) => [
    name,
    text.replace(/(?:^ {2}.*\n)+/gm, (lines) =>
      lines
        .split(/(?<=\n)/)
        .reverse()
        .join(""),
    ),
  ]);
  expect(Object.fromEntries(reordered)).not.toEqual(schemas);
  for (const next of [schemas, Object.fromEntries(reordered)]) {
    const report = checkCompatibility(load(schemas), load(next), { encodings });
    expect(report).toMatchObject({ failed: false, rollout: "any", findings: [], relays: [], warnings: [] });
  }
});
