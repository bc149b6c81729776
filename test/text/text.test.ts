import { create, decode, encode } from "tagwire";
import { loadProtos } from "tagwire/node";
import { fromText, toText } from "tagwire/text";
import { Duration } from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { errorOf, hex } from "../support/codecs.js";
import { workspace } from "../support/workspace.js";
import { FILES, SCHEMAS } from "./schemas.js";

const registry = loadProtos(FILES, { importPaths: [workspace(SCHEMAS)] });
const All = registry.messageType("two.All");
const Plain = registry.messageType("three.Plain");
const line = (type, message, options) => toText(type, message, { singleLine: true, ...options });

describe("toText", () => {
  test("prints a set zero, and no zero that has no presence", () => {
    expect(toText(Plain, { count: 0, age: 0, name: "", ratio: -0 })).toBe("age: 0\nratio: -0\n");
    expect(line(Plain, { kind: 7, items: [{}, { kind: 1 }] })).toBe(
      "kind: 7 items { } items { kind: KIND_LARGE }",
    );
  });

  test("takes lenient input, and names the path of a bad value", () => {
    expect(line(Duration, { seconds: "5", nanos: null, extra: 1 })).toBe("seconds: 5");
    expect(errorOf(() => toText(Plain, { items: [{ count: "1" }] }))).toMatchObject({
      code: "invalid_type",
      path: "items[0].count",
    });
    const cycle = {};
    cycle.self = cycle;
    expect(errorOf(() => toText(All, cycle)).code).toBe("max_depth");
    expect(errorOf(() => toText(All, cycle, { maxDepth: Infinity })).code).toBe("max_depth");
  });

  test("writes a lone surrogate as encode does", () => {
    expect(line(Plain, { name: "\udcff" })).toBe(String.raw`name: "\357\277\275"`);
    expect(line(All, { text: "\udcff" })).toBe(String.raw`text: "\377"`);
  });

  test("leaves unknown fields out unless asked", () => {
    const message = decode(Plain, hex("1001 f80102"));
    expect(toText(Plain, message)).toBe("count: 1\n");
    expect(toText(Plain, message, { printUnknown: true })).toBe("count: 1\n31: 2\n");
  });

  test("expands an Any only if the result reads back", () => {
    const any = (typeUrl, bytes) => line(Plain, { any: { typeUrl, value: hex(bytes) } }, { registry });
    expect(any("a.b/c/three.Plain", "1001")).toBe("any { [a.b/c/three.Plain] { count: 1 } }");
    expect(any("x/three.Plain", "10")).toBe(String.raw`any { type_url: "x/three.Plain" value: "\020" }`);
    for (const typeUrl of [
      "x/nope",
      "three.Plain",
      "x/two.Needy",
      "x] { } } name: 1 #/three.Plain",
      "/three.Plain",
    ])
      expect(any(typeUrl, "")).toBe(`any { type_url: "${typeUrl}" }`);
  });

  test("counts each Any towards maxDepth", () => {
    let message = {};
    for (let i = 0; i < 51; i++)
      message = { any: { typeUrl: "x/three.Plain", value: encode(Plain, message) } };
    expect(errorOf(() => toText(Plain, message, { registry })).code).toBe("max_depth");
    const text = toText(Plain, message, { registry, maxDepth: 102 });
    expect(errorOf(() => fromText(Plain, text, { registry })).code).toBe("max_depth");
    expect(fromText(Plain, text, { registry, maxDepth: 102 })).toEqual(create(Plain, message));
  });
});

describe("fromText", () => {
  test("gives every property, and keeps presence", () => {
    expect(fromText(Plain, "age: 0")).toStrictEqual(create(Plain, { age: 0 }));
    expect(fromText(All, "wrapped {}").wrapped).toBe(0);
  });

  test("keeps the last entry for a key, and __proto__ as data", () => {
    const { labels } = fromText(
      Plain,
      `labels [{ key: "__proto__" value: "a" }, { key: "__proto__" value: "b" }]`,
    );
    expect(Object.entries(labels)).toEqual([["__proto__", "b"]]);
    expect(Object.getPrototypeOf(labels)).toBe(Object.prototype);
  });

  test("passes over a byte-order mark and CRLF, in positions too", () => {
    expect(fromText(Plain, "\ufeffcount: 1 # one\r\nage: 2\r\n")).toEqual(
      create(Plain, { count: 1, age: 2 }),
    );
    expect(errorOf(() => fromText(Plain, "\ufeffx: 1"))).toMatchObject({ line: 1, column: 1 });
  });

  test.each([
    ["cuont: 1", "count"],
    ["displayNameOfUser: ''", "display_name_of_user"],
    ["kind: KIND_LARG", "KIND_LARGE"],
    ["kind: large", "KIND_LARGE"],
  ])("suggests a name for %j", (text, meant) => {
    expect(errorOf(() => fromText(Plain, text)).message).toContain(`did you mean "${meant}"?`);
  });

  test.each([
    [Plain, String.raw`name: "\377"`, "invalid_utf8", "name"],
    [Plain, String.raw`labels { key: "\300" }`, "invalid_utf8", "labels.key"],
    [Plain, "count: 1 count: 2", "duplicate_key", "count"],
    [All, "small: 9007199254740992", "out_of_range", "small"],
    [All, "[two.extra]: 1", "unknown_extension", ""],
    [Plain, "any { [x/three.Plain] {} }", "unknown_type", "any"],
    [Plain, new Uint8Array(1), "invalid_type", ""],
  ])("refuses case %#", (type, text, code, path) => {
    expect(errorOf(() => fromText(type, text))).toMatchObject({ code, path });
  });

  test("skips unknown names of any shape when asked", () => {
    const text = `x: [1, "a"] y { [a.b] < 5: -inf > } [no.such]: 1 7: 1 count: 3`;
    expect(fromText(Plain, text, { ignoreUnknownFields: true })).toEqual(create(Plain, { count: 3 }));
  });

  test("reads printed unknown fields back when asked", () => {
    const message = decode(
      Plain,
      hex("1001 f80102 fd0101000000 f9010100000000000000 fa01026100 fa01020801 3a03f80103"),
    );
    const text = toText(Plain, message, { printUnknown: true });
    expect(fromText(Plain, text, { readUnknown: true })).toEqual(message);
    for (const bad of ["0: 1", "536870912: 1", "20: -1", "20: 1.5", "20 { a: 1 }"])
      expect(errorOf(() => fromText(Plain, bad, { readUnknown: true })).line).toBe(1);
  });

  test("limits depth, in skipped fields too, and never overflows the stack", () => {
    const nested = (name, levels) => `${name}{`.repeat(levels) + "}".repeat(levels);
    expect(fromText(All, nested("self", 100)).self).toBeDefined();
    for (const name of ["self", "old", "5"]) {
      for (const maxDepth of [undefined, Infinity]) {
        const text = nested(name, maxDepth ? 50_000 : 101);
        expect(errorOf(() => fromText(All, text, { maxDepth, readUnknown: true })).code).toBe("max_depth");
      }
    }
  });
});

test("a missing required field is an error both ways, unless allowPartial", () => {
  for (const [text, path] of [
    ["needy { id: 1 more {} }", "needy.more[0].id"],
    [`needs { key: "k" }`, `needs["k"].id`],
  ]) {
    expect(errorOf(() => fromText(All, text))).toMatchObject({ code: "missing_required", path, line: 1 });
    const partial = fromText(All, text, { allowPartial: true });
    expect(errorOf(() => toText(All, partial))).toMatchObject({ code: "missing_required", path });
    expect(fromText(All, toText(All, partial, { allowPartial: true }), { allowPartial: true })).toEqual(
      partial,
    );
  }
});
