import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { clone, create, decode, encode, equals } from "tagwire";
import { applyMask, diffMask, intersectMasks, patch, project, redact, unionMasks } from "tagwire/mask";
import { loadProtos } from "tagwire/node";
import { descriptorOf } from "tagwire/reflect";
import { diffMessages, messageArbitrary } from "tagwire/testing";
import { expect, test } from "vitest";
import { messageNames, randomSchemas } from "../support/random-schema.js";
import { workspace } from "../support/workspace.js";

// The strict equality of vitest takes a map's key "constructor" for its class, so these use Node's.

const schemas = randomSchemas(20, 5);
const load = (sources) => loadProtos([workspace(sources)]);
const registry = load(schemas);
const types = messageNames(schemas).map((name) => registry.messageType(name));

/** Runs `check` on each type with two messages and two masks. */
function forAll(seed, check) {
  for (const type of types) {
    const message = messageArbitrary(type, { fastCheck: fc, maxDepth: 2, maxLength: 2 });
    const mask = fc.subarray(pathsOf(descriptorOf(type), 2));
    const property = fc.property(message, message, mask, mask, (...values) => void check(type, ...values));
    fc.assert(property, { seed, numRuns: 10 });
  }
}

function pathsOf({ fields }, depth) {
  return fields.flatMap(({ name, message, isList, isMap }) => {
    const goesIn = depth > 1 && message && !isList && !isMap;
    return [name, ...(goesIn ? pathsOf(message, depth - 1).map((path) => `${name}.${path}`) : [])];
  });
}

test("applyMask(a, b, diffMask(a, b)) makes a equal b, and needs every path", () => {
  forAll(1, (type, a, other, mask) => {
    // A near copy of `a` differs deep down, as two unrelated messages seldom do.
    for (const b of [other, applyMask(type, clone(type, a), other, mask)]) {
      const paths = diffMask(type, a, b);
      deepStrictEqual(applyMask(type, clone(type, a), b, paths), b);
      expect(paths.length === 0).toBe(equals(type, a, b));
      expect(diffMessages(type, a, b) === "").toBe(paths.length === 0);
      for (const path of paths)
        expect(diffMask(type, applyMask(type, clone(type, a), b, [path]), b)).not.toContain(path);
    }
  });
});

test("project is applyMask on an empty message, and agrees with the algebra", () => {
  forAll(2, (type, message, _, x, y) => {
    const part = project(type, message, x);
    deepStrictEqual(applyMask(type, create(type), message, x), part);
    deepStrictEqual(applyMask(type, clone(type, part), message, y), project(type, message, unionMasks(x, y)));
    const common = intersectMasks(x, y);
    deepStrictEqual(project(type, part, common), project(type, message, common));
  });
});

test("patch leaves nothing of the source to copy", () => {
  forAll(3, (type, a, b) => {
    const patched = patch(type, clone(type, a), b);
    deepStrictEqual(patch(type, clone(type, patched), b), patched);
    deepStrictEqual(patch(type, create(type), b), b);
    deepStrictEqual(patch(type, clone(type, a), {}), a);
  });
});

test("redact leaves what a reader keeps whose schema lacks the redacted fields", () => {
  const FIELD = /(?:(?:optional|required|repeated) )?(?:map<.*?>|\S+) field_n(\d+) = \d+(?: \[(.*?)\])?;/g;
  const edit = (change) =>
    load(
      Object.fromEntries(
        Object.entries(schemas).map(([name, text]) => [
          name,
          text
            .replace(FIELD, (field, number, options) => (number % 3 ? field : change(field, options)))
            .replace(/oneof \w+ \{\s*\}/g, ""),
        ]),
      ),
    );
  const marked = edit((field, options) =>
    field.replace(/\]?;$/, `${options ? "," : " ["} debug_redact = true];`),
  );
  const without = edit(() => "");
  const options = { allowPartial: true, deterministic: true, discardUnknown: true };
  let changed = 0;
  forAll(4, (type, message) => {
    const [Marked, Without] = [marked, without].map((each) => each.messageType(type.typeName));
    const bytes = encode(type, message, options);
    const expected = encode(Without, decode(Without, bytes, options), options);
    const predicate = (field) => field.number % 3 === 0 && field.name.startsWith("field_n");
    for (const result of [redact(Marked, message), redact(type, message, { predicate })]) {
      expect(encode(type, result, { ...options, discardUnknown: false })).toEqual(expected);
    }
    if (expected.length < bytes.length) changed++;
  });
  expect(changed).toBeGreaterThan(200);
});
