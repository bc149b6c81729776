import fc from "fast-check";
import { checkRoundTrips } from "tagwire/testing";
import { expect, test } from "vitest";
import { errorOf } from "../support/codecs.js";
import { message, pair, schema, V1, V2, VERSIONS } from "./support.js";

const seed = 1;

test("prints the smallest counter-example", () => {
  const [A, B] = [message("uint32 n = 1; string who = 2;"), message("string n = 1; string who = 2;")];
  const history = pair(A, B, {
    up: ({ n }) => ({ n: String(Math.min(n, 99)) }),
    down: ({ n }) => ({ n: Number(n) }),
  });
  const error = errorOf(() =>
    checkRoundTrips(history, { seed, messages: { 1: fc.record({ n: fc.nat(), who: fc.string() }) } }),
  );
  expect(error).toMatchObject({ code: "round_trip_failed", from: 1, to: 2 });
  expect(error.message.split("\n").slice(1)).toEqual([
    "  version 1: { n: 100 }",
    '  version 2: { n: "99" }',
    "  version 1: { n: 99 }",
    'Fix the steps, or declare lossy: { up: ["n"] } on version 2.',
    "(seed 1)",
  ]);
});

test("reports a step that throws, and passes on the messages that programs write", () => {
  const history = pair(V1, V2, { ...VERSIONS[1], lossy: { up: ["f"] } });
  expect(errorOf(() => checkRoundTrips(history, { seed })).message).toMatch(
    /threw SyntaxError.*\[step_failed\]/,
  );
  const decimal = fc.record({ f: fc.integer().map(String), who: fc.string() });
  checkRoundTrips(pair(V1, V2, VERSIONS[1]), { seed, messages: { 1: decimal } });
});

test("a loss must be declared, in its direction and for its field", () => {
  const [A, B] = [message("int32 a = 1;"), message("int32 a = 1; bool b = 2; bool c = 3;")];
  const check = (lossy) => checkRoundTrips(pair(A, B, { lossy }), { seed });
  expect(errorOf(() => check({})).message).toMatch(/version 2: \{ [bc]: true \}/);
  expect(errorOf(() => check({ up: true })).code).toBe("round_trip_failed");
  expect(errorOf(() => check({ down: ["b"] })).message).toContain('lossy: { down: ["c"] }');
  check({ down: ["b", "c"] });
  check({ down: true });
});

test("a declared loss counts inside recursive and nested types", () => {
  const body = (extra) =>
    `message Tree { repeated Tree kids = 1; ${extra} } message Wood { map<int32, Tree> trees = 1; }`;
  const [a, b] = [schema(body("")), schema(body("bool tall = 2;"))];
  const trees = pair(a.Tree, b.Tree, { lossy: { down: ["tall"] } });
  checkRoundTrips(trees, { seed, runs: 50 });
  checkRoundTrips(pair(a.Wood, b.Wood, {}, { nested: [trees] }), { seed, runs: 50 });
  expect(errorOf(() => checkRoundTrips(pair(a.Wood, b.Wood), { seed })).message).toContain("tall: true");
});
