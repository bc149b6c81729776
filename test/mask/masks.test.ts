import { create, decode, encode, getExtension, hasExtension, merge, set } from "tagwire";
import {
  applyMask,
  checkMask,
  diffMask,
  fromNullable,
  maskFromNumbers,
  patch,
  project,
  toNullable,
} from "tagwire/mask";
import { describe, expect, test } from "vitest";
import { CODECS, errorOf, hex, loadInEachCodec } from "../support/codecs.js";
import { SCHEMAS } from "./schemas.js";

const registries = await loadInEachCodec(SCHEMAS);

const [oslo, rome] = [{ city: "Oslo", line2: "a" }, { city: "Rome" }];
const email = { case: "email", value: "e" };
const post = (value) => ({ case: "post", value });
const extended = (values) => ({ legacy: { $extensions: values } });
const proto = (value) => JSON.parse(`{"__proto__":"${value}"}`);
const UNKNOWN = hex("f80701");

/** Message, mask, result. */
const PROJECTIONS = [
  [{ age: 0, displayName: "a" }, ["age"], { age: 0 }],
  [{ age: 1 }, [], {}],
  [{ age: 1, $unknown: UNKNOWN }, ["*"], { age: 1, $unknown: UNKNOWN }],
  [{ age: 1, $unknown: UNKNOWN }, undefined, { age: 1, $unknown: UNKNOWN }],
  [{ age: 1, $unknown: UNKNOWN }, { paths: ["age"] }, { age: 1 }],
  [{ home: oslo }, ["home.line_2", "manager.age"], { home: { line2: "a" } }],
  [{ home: oslo }, ["home.city", "home"], { home: oslo }],
  [{ home: rome }, ["home.line_2"], { home: {} }],
  [{ past: [oslo, {}] }, ["past.*.city"], { past: [{ city: "Oslo" }, {}] }],
  [
    { places: { a: oslo, b: oslo } },
    ["places.*.city", "places.b.line_2"],
    { places: { a: { city: "Oslo" }, b: oslo } },
  ],
  [
    { labels: { "a.`": "1", "*": "2", "": "3", b: "4" } },
    ["labels.`a.```", "labels.`*`", "labels.``", "labels.c"],
    { labels: { "a.`": "1", "*": "2", "": "3" } },
  ],
  [{ contact: email }, ["post"], {}],
  [{ score: 0 }, ["score.value"], { score: 0 }],
  [extended({ "m.note": "n", "m.token": "t" }), ["legacy.[m.note]"], extended({ "m.note": "n" })],
];

/** Target, source, mask, result, options. */
const UPDATES = [
  [{ age: 1, displayName: "a" }, { age: 0 }, ["age"], { age: 0, displayName: "a" }],
  [{ age: 1, displayName: "a", tags: ["a"], home: oslo }, {}, ["age", "display_name", "tags", "home"], {}],
  [{ age: 1 }, { age: 2 }, [], { age: 1 }],
  [{ age: 1, home: oslo }, { home: rome }, undefined, { age: 1, home: { city: "Rome", line2: "a" } }],
  [{ home: oslo }, { home: rome }, ["home"], { home: rome }],
  [{ home: oslo }, { home: rome }, ["home"], { home: { city: "Rome", line2: "a" } }, { mergeMessages: true }],
  [{ home: oslo, age: 1 }, {}, ["home", "age"], { home: oslo }, { mergeMessages: true }],
  [
    { score: 5, seenAt: { nanos: 1 } },
    { score: 0, seenAt: { seconds: 1 } },
    ["score", "seen_at"],
    { score: 0, seenAt: { seconds: 1 } },
    { mergeMessages: true },
  ],
  [{ home: oslo }, {}, ["home.city", "manager.age"], { home: { line2: "a" } }],
  [{}, { home: oslo }, ["home.city"], { home: { city: "Oslo" } }],
  [
    { tags: ["a"], labels: { a: "1" } },
    { tags: ["b"], labels: { b: "2" } },
    ["tags", "labels"],
    { tags: ["b"], labels: { b: "2" } },
  ],
  [
    { tags: ["a"], labels: { a: "1" } },
    { tags: ["b"], labels: { b: "2" } },
    ["tags", "labels"],
    { tags: ["a", "b"], labels: { a: "1", b: "2" } },
    { mergeLists: true, mergeMaps: true },
  ],
  [
    { labels: { a: "1", b: "2" } },
    { labels: { c: "", d: "4" } },
    ["labels.a", "labels.c", "labels.toString"],
    { labels: { b: "2", c: "" } },
  ],
  [{}, { labels: proto("x") }, ["labels.__proto__"], { labels: proto("x") }],
  [
    { places: { a: oslo } },
    { places: { a: rome } },
    ["places.a.city", "places.__proto__.city"],
    { places: { a: { city: "Rome", line2: "a" } } },
  ],
  [{ contact: email }, {}, ["post", "post.city"], { contact: email }],
  [{ contact: email }, { contact: post(oslo) }, ["post.city"], { contact: post({ city: "Oslo" }) }],
  [{ contact: post(oslo) }, { contact: email }, ["email", "post.city"], { contact: email }],
  [{ contact: post(oslo) }, { contact: email }, ["email", "post"], { contact: email }],
  [{ age: 1, $unknown: UNKNOWN }, { role: 1 }, ["*"], { role: 1 }],
  [{ age: 1 }, { $unknown: UNKNOWN }, ["*"], { $unknown: UNKNOWN }],
  [{ age: 1, $unknown: UNKNOWN }, {}, ["age"], { $unknown: UNKNOWN }],
  [
    extended({ "m.note": "n", "m.token": "t" }),
    extended({ "m.nested": { id: 1 } }),
    ["legacy.[m.note]", "legacy.[m.nested].id"],
    extended({ "m.token": "t", "m.nested": { id: 1 } }),
  ],
];

/** Target, source, result, options. */
const PATCHES = [
  [
    { age: 1, displayName: "a", score: 5 },
    { age: 0, displayName: "", score: 0 },
    { age: 0, displayName: "a", score: 0 },
  ],
  [
    { manager: { age: 1, home: oslo } },
    { age: null, manager: { home: rome } },
    { manager: { age: 1, home: { city: "Rome", line2: "a" } } },
  ],
  [{ home: oslo }, { home: {}, manager: {} }, { home: oslo, manager: {} }],
  [
    { tags: ["a"], past: [oslo], labels: { a: "1" } },
    { tags: ["b"], past: [], labels: { b: "2" } },
    { tags: ["b"], past: [oslo], labels: { b: "2" } },
  ],
  [
    { tags: ["a"], labels: { a: "1" } },
    { tags: ["b"], labels: { b: "2" } },
    { tags: ["a", "b"], labels: { a: "1", b: "2" } },
    { mergeLists: true, mergeMaps: true },
  ],
  [{ seenAt: { seconds: 1, nanos: 5 } }, { seenAt: { seconds: 2 } }, { seenAt: { seconds: 2 } }],
  [{ contact: post(oslo) }, { contact: email }, { contact: email }],
  [{ contact: post(oslo) }, { contact: post(rome) }, { contact: post({ city: "Rome", line2: "a" }) }],
  [
    extended({ "m.scores": [1], "m.nested": { id: 1 } }),
    extended({ "m.scores": [2], "m.nested": { grade: 0 } }),
    extended({ "m.scores": [2], "m.nested": { id: 1, grade: 0 } }),
  ],
  [{ $unknown: UNKNOWN }, { $unknown: hex("f80702") }, { $unknown: hex("f80701 f80702") }],
];

/** Two messages, and the paths at which they differ. */
const DIFFERENCES = [
  [{ displayName: "", tags: [], visits: 1 }, { visits: "1", $unknown: UNKNOWN }, []],
  [{ age: 0, score: 0, home: {} }, {}, ["age", "home", "score"]],
  [{ manager: { home: oslo } }, { manager: { home: rome } }, ["manager.home.city", "manager.home.line_2"]],
  [{ past: [oslo], labels: { a: "1" } }, { past: [rome], labels: { a: "2" } }, ["past", "labels"]],
  [{ contact: email }, { contact: post({}) }, ["email", "post"]],
  [{ seenAt: { seconds: 1 } }, { seenAt: { seconds: 2 } }, ["seen_at"]],
  [{ legacy: { id: 7 } }, extended({ "m.note": "" }), ["legacy.id", "legacy.[m.note]"]],
];

/** Path, code, part of the reason. */
const BAD_PATHS = [
  ["nope", "unknown_field", 'm.User has no field "nope"'],
  ["home.cty", "unknown_field", 'did you mean "city"'],
  ["displayName", "unknown_field", 'write "display_name"'],
  ["hits", "unknown_field", 'write "visits"'],
  ["contact", "unknown_field", "name one of email, post, pin"],
  ["constructor", "unknown_field", "no field"],
  ["__proto__.polluted", "unknown_field", "no field"],
  ["*.age", "unknown_field", "no field"],
  ["score.nope", "unknown_field", "Int32Value"],
  ["", "invalid_mask", "empty name"],
  ["home.", "invalid_mask", "empty name"],
  ["home..city", "invalid_mask", "empty name"],
  ["age,role", "invalid_mask", 'unexpected ","'],
  ["past[0]", "invalid_mask", 'unexpected "["'],
  ["labels.`a", "invalid_mask", "not closed"],
  ["age.value", "invalid_mask", "holds no message"],
  ["past.city", "invalid_mask", "is a list"],
  ["by_id.one", "invalid_mask", "decimal integer"],
  ["legacy.[m.nope]", "unknown_extension", "no such extension"],
  ["[m.note]", "unknown_extension", "no extensions"],
  [`${"manager.".repeat(100_000)}age`, "max_depth", "deeper"],
];

describe.each(CODECS)("%s", (codec) => {
  const registry = registries[codec];
  const type = (name) => registry.messageType(`m.${name}`);
  const [User, Legacy] = [type("User"), type("Legacy")];
  const user = (init) => create(User, init, { registry });

  test.each(PROJECTIONS)("project %#", (message, mask, result) => {
    expect(project(User, message, mask, { registry })).toEqual(user(result));
  });

  test.each(UPDATES)("applyMask %#", (before, source, mask, result, options) => {
    const target = user(before);
    expect(applyMask(User, target, source, mask, { ...options, registry })).toBe(target);
    expect(target).toEqual(user(result));
    expect(Object.keys(target)).toEqual(Object.keys(user(result)));
  });

  test.each(PATCHES)("patch %#", (before, source, result, options) => {
    expect(patch(User, user(before), source, { ...options, registry })).toEqual(user(result));
  });

  test.each(DIFFERENCES)("diffMask %#", (a, b, paths) => {
    expect(diffMask(User, a, b, { registry })).toEqual(paths);
    expect(diffMask(User, b, a, { registry })).toEqual(paths);
  });

  test("a bad path is named, and changes nothing", () => {
    for (const [path, code, reason] of BAD_PATHS) {
      const target = user({ age: 1 });
      const expected = { code, path, reason: expect.stringContaining(reason) };
      expect(errorOf(() => applyMask(User, target, {}, ["age", path]))).toMatchObject(expected);
      expect(errorOf(() => project(User, target, ["*", path]))).toMatchObject(expected);
      expect(target).toEqual(user({ age: 1 }));
    }
    for (const mask of ["age", [1], {}, new Set(["age"])]) {
      expect(errorOf(() => project(User, {}, mask)).code).toBe("invalid_type");
    }
    expect(errorOf(() => applyMask(User, user({}), {}, ["past.*.city"])).code).toBe("invalid_mask");
    expect(checkMask(User, ["past.*.city", "home.city", "home"])).toEqual(["home", "past.*.city"]);
  });

  test("a bad value on either side changes nothing", () => {
    const mask = ["age", "home.city"];
    for (const [before, source, path] of [
      [{ age: 1 }, { age: 2, home: { city: 5 } }, "home.city"],
      [{ age: 1, home: 5 }, { age: 2, home: rome }, "home"],
    ]) {
      const target = { ...before };
      expect(errorOf(() => applyMask(User, target, source, mask))).toMatchObject({
        code: "invalid_type",
        path,
      });
      expect(errorOf(() => patch(User, target, source))).toMatchObject({ code: "invalid_type", path });
      expect(target).toEqual(before);
    }
  });

  test("results share nothing with the source", () => {
    const init = () => ({ home: oslo, past: [oslo], photo: hex("01") });
    const source = user(init());
    const mask = ["home", "past", "photo"];
    for (const result of [
      project(User, source, mask),
      applyMask(User, user({}), source, mask),
      patch(User, user({}), source),
    ]) {
      result.home.city = result.past[0].city = "x";
      result.photo[0] = 9;
    }
    expect(source).toEqual(user(init()));
  });

  test("a cycle is an error", () => {
    const cycle = {};
    cycle.manager = cycle;
    expect(errorOf(() => diffMask(User, cycle, cycle)).code).toBe("max_depth");
    expect(errorOf(() => project(User, cycle, ["manager"])).code).toBe("max_depth");
    expect(errorOf(() => patch(User, user({}), cycle)).code).toBe("max_depth");
  });

  test("an extension that is still unknown bytes counts as set", () => {
    const note = registry.extension("m.note");
    const decoded = create(Legacy, { $extensions: { "m.note": "n" } }, { registry });
    const undecoded = () => decode(Legacy, encode(Legacy, decoded));
    expect(diffMask(Legacy, decoded, undecoded())).toEqual([]);
    expect(diffMask(Legacy, {}, undecoded(), { registry })).toEqual(["[m.note]"]);
    expect(project(Legacy, undecoded(), ["[m.note]"])).toEqual(decoded);
    expect(hasExtension(Legacy, applyMask(Legacy, undecoded(), {}, ["[m.note]"]), note)).toBe(false);
    const patched = patch(Legacy, undecoded(), { $extensions: { "m.note": "new" } });
    expect(getExtension(Legacy, decode(Legacy, encode(Legacy, patched)), note)).toBe("new");
  });

  test("a wrapper's zero overwrites in patch, and not in merge", () => {
    expect(merge(User, user({ score: 5 }), { score: 0 }).score).toBe(5);
    expect(patch(User, user({ score: 5 }), { score: 0 }).score).toBe(0);
  });

  test("masks from field numbers", () => {
    expect(maskFromNumbers(User, [1, [4, 2], 5, [5, 1], [18, 100]], { registry })).toEqual([
      "display_name",
      "home.line_2",
      "past",
      "past.*.city",
      "legacy.[m.note]",
    ]);
    expect(errorOf(() => maskFromNumbers(User, [[4, 9]]))).toMatchObject({
      code: "unknown_field",
      path: "4.9",
    });
    expect(errorOf(() => maskFromNumbers(User, [[1, 1]])).code).toBe("unknown_field");
    for (const bad of [[[]], ["1"], 1])
      expect(errorOf(() => maskFromNumbers(User, bad)).code).toBe("invalid_type");
  });

  test.each([
    ["NullableInt", 0, "1000"],
    ["NullableInt", null, "0800"],
    ["NullableRole", 0, "0800"],
    ["NullableRole", null, "1000"],
    ["NullableAddress", { city: "", line2: "", doorCode: "" }, "1200"],
  ])("%s holds %j", (name, value, bytes) => {
    expect(encode(type(name), toNullable(type(name), value))).toEqual(hex(bytes));
    expect(fromNullable(type(name), decode(type(name), hex(bytes)))).toEqual(value);
  });

  test("a nullable that is missing or empty is undefined, and other types are refused", () => {
    const NullableInt = type("NullableInt");
    expect([
      toNullable(NullableInt, undefined),
      fromNullable(NullableInt, undefined),
      fromNullable(NullableInt, {}),
    ]).toEqual([undefined, undefined, undefined]);
    expect(errorOf(() => toNullable(NullableInt, "1"))).toMatchObject({
      code: "invalid_type",
      path: "value",
    });
    expect(errorOf(() => toNullable(User, undefined)).message).toContain("m.User is not nullable");
    expect(errorOf(() => fromNullable(registry.messageType("google.protobuf.Value"), {})).code).toBe(
      "invalid_type",
    );
  });

  test("set with null clears", () => {
    const message = user({ age: 0, displayName: "a", contact: email });
    for (const property of ["age", "displayName", "email"]) set(User, message, property, null);
    expect(message).toEqual(user({}));
  });
});
