import fc from "fast-check";
import { clone, create } from "tagwire";
import { fromJson, toJson } from "tagwire/json";
import { applyMask, applyMergePatch, fromMergePatch } from "tagwire/mask";
import { loadProtos } from "tagwire/node";
import { Struct } from "tagwire/wkt";
import { expect, test } from "vitest";
import { errorOf } from "../support/codecs.js";
import { workspace } from "../support/workspace.js";
import { SCHEMAS } from "./schemas.js";

const registry = loadProtos([workspace(SCHEMAS)]);
const User = registry.messageType("m.User");
const options = { registry };

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** RFC 7396 on plain JSON. */
function reference(target, patch) {
  if (!isObject(patch)) return patch;
  const members = new Map(isObject(target) ? Object.entries(target) : []);
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) members.delete(name);
    else members.set(name, reference(members.get(name), value));
  }
  return Object.fromEntries(members);
}

const TARGET = {
  displayName: "Ada",
  age: 36,
  home: { city: "Oslo", line2: "a" },
  tags: ["a"],
  labels: { a: "1", "b.c": "2" },
  places: { work: { city: "Rome", line2: "b" } },
  email: "e",
  score: 5,
  seenAt: "2020-01-01T00:00:00.500Z",
  legacy: { id: 1, "[m.note]": "n" },
  meta: { a: { b: 1, c: 2 } },
  role: "ADMIN",
};

test.each([
  [{}, []],
  [
    { age: 0, displayName: null, score: null, hits: "9007199254740993" },
    ["age", "display_name", "score", "visits"],
  ],
  [{ home: { city: null }, manager: { home: { line2: "z" } } }, ["home.city", "manager.home.line_2"]],
  [{ home: null, tags: [], labels: null }, ["home", "labels", "tags"]],
  [
    { labels: { "b.c": null, d: "" }, places: { work: { city: "Bern" } } },
    ["labels.`b.c`", "labels.d", "places.work.city"],
  ],
  [{ email: null, post: { city: "Bern" } }, ["email", "post.city"]],
  [{ seenAt: "2021-01-01T00:00:00Z" }, ["seen_at"]],
  [{ legacy: { "[m.note]": null, "[m.nested]": { id: 0 } } }, ["legacy.[m.nested].id", "legacy.[m.note]"]],
  [{ meta: { a: { b: null }, d: [null] } }, ["meta.fields.a.struct_value.fields.b", "meta.fields.d"]],
])("%j", (patch, paths) => {
  const target = fromJson(User, TARGET, options);
  const expected = fromJson(User, reference(TARGET, patch), options);
  const { message, mask } = fromMergePatch(User, patch, options);
  expect(mask).toEqual(paths);
  expect(applyMask(User, clone(User, target), message, mask)).toEqual(expected);
  expect(applyMergePatch(User, target, patch, options)).toEqual(expected);
});

test("an empty object makes a missing message, and leaves one that is there", () => {
  const patch = { home: {}, manager: {}, places: { work: {}, gym: {} }, labels: {} };
  expect(applyMergePatch(User, fromJson(User, TARGET, options), patch)).toEqual(
    fromJson(User, reference(TARGET, patch), options),
  );
});

test("on a Struct it is RFC 7396 for any JSON", () => {
  const key = fc.constantFrom("a", "b", "", "*", "x.`y", "__proto__", "[z]");
  const { object } = fc.letrec((tie) => ({
    object: fc.array(fc.tuple(key, tie("value")), { maxLength: 4 }).map(Object.fromEntries),
    value: fc.oneof({ maxDepth: 3 }, fc.constantFrom(null, 0, "", true, [null, { a: null }]), tie("object")),
  }));
  fc.assert(
    fc.property(object, object, (target, patch) => {
      expect(toJson(Struct, applyMergePatch(Struct, fromJson(Struct, target), patch))).toEqual(
        reference(target, patch),
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("what is ignored is left alone, and required fields may be missing", () => {
  const lenient = { ignoreUnknownFields: true };
  const patch = { role: "OWNER", nope: null };
  expect(fromMergePatch(User, patch, lenient).mask).toEqual([]);
  expect(applyMergePatch(User, create(User, { role: 1 }), patch, lenient).role).toBe(1);
  expect(fromMergePatch(registry.messageType("m.Strict"), { id: 1 }).mask).toEqual(["id"]);
});

test("a bad patch is named, and changes nothing", () => {
  const cycle = {};
  cycle.manager = cycle;
  for (const [patch, expected] of [
    [
      { age: 1, home: { nope: null } },
      { code: "unknown_field", path: "home.nope" },
    ],
    [{ age: 1, tags: {} }, { path: "tags" }],
    [{ age: 1, byId: { x: null } }, { path: "by_id[x]" }],
    [
      { displayName: null, display_name: "a" },
      { code: "duplicate_key", path: "display_name" },
    ],
    ['{"age":1}', { code: "invalid_type" }],
    [null, { code: "invalid_type" }],
    [cycle, { code: "max_depth" }],
  ]) {
    const target = create(User);
    expect(errorOf(() => applyMergePatch(User, target, patch))).toMatchObject(expected);
    expect(target).toEqual(create(User));
  }
});
