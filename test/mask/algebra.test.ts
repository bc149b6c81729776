import fc from "fast-check";
import { intersectMasks, maskCovers, normalizeMask, unionMasks } from "tagwire/mask";
import { expect, test } from "vitest";
import { errorOf } from "../support/codecs.js";

test("normal form", () => {
  expect(normalizeMask({ paths: ["b", "a.x", "a", "ab", "b"] })).toEqual(["a", "ab", "b"]);
  expect(normalizeMask(["m.k.x", "m.*.x", "n.*", "o.`plain`", "o.`a.b`"])).toEqual([
    "m.*.x",
    "n",
    "o.`a.b`",
    "o.plain",
  ]);
  expect(unionMasks(["a"], ["*"])).toEqual(["*"]);
  expect(unionMasks()).toEqual([]);
  expect(intersectMasks(["a", "b.x"], ["a.y", "b", "c"])).toEqual(["a.y", "b.x"]);
  expect(intersectMasks(["m.*.x"], ["m.k"], ["*"])).toEqual(["m.k.x"]);
});

test("a malformed or endless path is a coded error", () => {
  expect(errorOf(() => unionMasks(["a"], ["a..b"]))).toMatchObject({ code: "invalid_mask", path: "a..b" });
  const endless = [`${"a.".repeat(200_000)}a`];
  expect(errorOf(() => normalizeMask(endless)).code).toBe("max_depth");
  expect(errorOf(() => intersectMasks(endless, endless)).code).toBe("max_depth");
});

test("union and intersection are those of the places that the masks cover", () => {
  const names = ["a", "b", "c"];
  const places = names.flatMap((x) => names.flatMap((y) => names.map((z) => [x, y, z])));
  const covers = (path, place) =>
    path.split(".").every((segment, at) => segment === "*" || segment === place[at]);
  const covered = (mask) => places.filter((place) => mask.some((path) => covers(path, place)));
  const path = fc
    .array(fc.constantFrom("a", "b", "*"), { minLength: 1, maxLength: 3 })
    .map((parts) => parts.join("."));
  const masks = fc.array(path, { maxLength: 4 });
  fc.assert(
    fc.property(masks, masks, (a, b) => {
      const union = unionMasks(a, b);
      expect(covered(union)).toEqual(covered([...a, ...b]));
      expect(covered(intersectMasks(a, b))).toEqual(covered(a).filter((place) => covered(b).includes(place)));
      expect(places.filter((place) => maskCovers(a, place.join(".")))).toEqual(covered(a));
      for (const each of union)
        expect(covered(union.filter((other) => other !== each))).not.toEqual(covered(union));
    }),
    { seed: 1, numRuns: 500 },
  );
});
