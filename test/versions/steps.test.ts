import { decode, encode, getExtension, ProtobufError } from "tagwire";
import { defineVersions, VersionError } from "tagwire/evolve";
import { describe, expect, test } from "vitest";
import { errorOf, hex, toHex } from "../support/codecs.js";
import { history, message, pair, schema, V1, V2, V3 } from "./support.js";

describe("steps", () => {
  test("chain over any distance, up and down", () => {
    const messages = [
      [V1, { f: "42", who: "a,b" }],
      [V2, { f: 42n, who: "a,b" }],
      [V3, { f: 42n, who: ["a", "b"], note: hex("") }],
    ];
    for (const [from, written] of messages) {
      for (const [to, expected] of messages) {
        const version = history.versionOf(to);
        expect(history.decode(to, history.encode(from, written))).toStrictEqual(expected);
        expect(history.convert(from, to, Object.freeze(written))).toStrictEqual(expected);
        expect(history.encode(from, written, { version })).toEqual(history.encode(to, expected));
        expect(history.translate(history.encode(from, written), version)).toEqual(
          history.encode(to, expected),
        );
      }
    }
  });

  test("run on each message of a size-delimited stream", async () => {
    const bytes = Buffer.concat([
      history.encodeDelimited(V1, { f: "1" }),
      history.encodeDelimited(V3, { f: 2n }),
    ]);
    expect(toHex(bytes)).toBe("09f8ffffff0f010a0131" + "08f8ffffff0f030802");
    const numbers = [];
    for await (const { f } of history.decodeStream(V2, [bytes.subarray(0, 4), bytes.subarray(4)]))
      numbers.push(f);
    expect(numbers).toEqual([1n, 2n]);
  });

  test("a step that throws names the versions and keeps the cause", () => {
    const error = errorOf(() => history.decode(V3, history.encode(V1, { f: "many" })));
    expect(error).toBeInstanceOf(ProtobufError);
    expect(error).toBeInstanceOf(VersionError);
    expect(error).toMatchObject({ code: "step_failed", history: "demo.M", from: 1, to: 3 });
    expect(error.message).toMatch(
      /version 1 to version 3: the up step from version 1 to 2 threw SyntaxError.*many/,
    );
    expect(error.cause).toBeInstanceOf(SyntaxError);
  });

  test.each([
    ["nothing", () => undefined, ""],
    ["a promise", async () => ({ f: 1n }), ""],
    ["a value of the wrong type", () => ({ f: true }), "f"],
    ["a misspelt property", () => ({ f: 1n, woh: "" }), "woh"],
    [
      "by throwing what has no text",
      () => {
        throw Object.create(null);
      },
      "",
    ],
  ])("a step fails that returns %s", (_, up, path) => {
    expect(errorOf(() => pair(V1, V2, { up }).convert(V1, V2, {}))).toMatchObject({
      code: "step_failed",
      path,
    });
  });

  test("a step may spread its input, and unset a changed field", () => {
    const spread = pair(V3, V2, { up: (old) => ({ ...old, who: undefined }) });
    expect(spread.convert(V3, V2, { f: 1n, who: ["a"] })).toStrictEqual({ f: 1n, who: "" });
  });

  test("a required field that a step leaves unset is an error", () => {
    const [A, B] = [message("", "proto2"), message("required int32 a = 1;", "proto2")];
    expect(errorOf(() => pair(A, B).decode(B, hex("")))).toMatchObject({
      code: "missing_required",
      path: "a",
    });
    expect(pair(A, B).decode(B, hex(""), { allowPartial: true })).toEqual({});
  });

  test("versions may share a type, which then stands for the newest", () => {
    const scaled = pair(V2, V2, {
      up: (old) => ({ f: old.f * 100n }),
      down: (next) => ({ f: next.f / 100n }),
    });
    expect(scaled.decode(V2, encode(V2, { f: 2n })).f).toBe(200n);
    expect(decode(V2, scaled.encode(V2, { f: 300n }, { version: 1 })).f).toBe(3n);
  });
});

describe("what carries over", () => {
  test.each([
    ["a rename", "string a = 1;", "string b = 1;", { a: "x" }, { b: "x" }],
    [
      "swapped numbers",
      "int32 a = 1; int32 b = 2;",
      "int32 a = 2; int32 b = 1;",
      { a: 1, b: 2 },
      { a: 1, b: 2 },
    ],
    ["another encoding", "int32 a = 1;", "sfixed32 a = 1;", { a: -1 }, { a: -1 }],
    ["a wider type", "repeated uint32 a = 1;", "repeated int64 a = 1;", { a: [7] }, { a: [7n] }],
    ["a jstype", "int64 a = 1;", "int64 a = 1 [jstype = JS_STRING];", { a: 7n }, { a: "7" }],
    ["a wrapper", "google.protobuf.Int32Value a = 1;", "optional int32 a = 1;", { a: 0 }, { a: 0 }],
    ["a zero with no presence", "int32 a = 1;", "optional int32 a = 1;", { a: 0 }, { a: undefined }],
    [
      "a move into a oneof",
      "int32 a = 1;",
      "oneof o { int32 a = 1; }",
      { a: 1 },
      { o: { case: "a", value: 1 } },
    ],
    ["a removal", "int32 a = 1; int32 b = 2;", "int32 a = 1;", { a: 1, b: 2 }, { a: 1 }],
    ["an unset field that changed", "optional int32 a = 1;", "optional string a = 1;", {}, { a: undefined }],
    [
      "a map of messages that gained a field",
      "message N { int32 x = 1; } map<string, N> a = 1;",
      "message N { int32 x = 1; int32 y = 2; } map<string, N> a = 1;",
      { a: { ["__proto__"]: { x: 1 } } },
      { a: { ["__proto__"]: { x: 1, y: 0 } } },
    ],
  ])("%s", (_, older, newer, input, expected) => {
    const [A, B] = [message(older), message(newer)];
    expect(pair(A, B).convert(A, B, input)).toStrictEqual(expected);
  });

  test.each([
    ["another type", "string a = 1;", "int64 a = 1;", { a: "1" }],
    ["another type, even at zero", "string a = 1;", "int64 a = 1;", {}],
    ["another name and type", "string b = 1;", "int64 a = 1;", { b: "1" }],
    ["a narrower type", "int64 a = 1;", "int32 a = 1;", { a: 1n }],
    ["another sign", "int32 a = 1;", "uint32 a = 1;", { a: 1 }],
    ["a list", "int32 a = 1;", "repeated int32 a = 1;", { a: 1 }],
    ["other keys", "map<int32, bool> a = 1;", "map<string, bool> a = 1;", {}],
    ["a renumbered enum", "enum E { Z = 0; X = 1; } E a = 1;", "enum E { Z = 0; X = 2; } E a = 1;", { a: 1 }],
    [
      "a oneof member",
      "oneof o { string a = 1; }",
      "oneof o { int32 a = 1; }",
      { o: { case: "a", value: "" } },
    ],
    [
      "two fields that join a oneof",
      "int32 b = 2; int32 a = 1;",
      "oneof o { int32 a = 1; int32 b = 2; }",
      { a: 1, b: 2 },
    ],
    [
      "a change deep inside",
      "message N { N n = 1; string x = 2; } N a = 1;",
      "message N { N n = 1; bool x = 2; } N a = 1;",
      { a: {} },
    ],
    [
      "a swap inside",
      "message N { string x = 1; } N a = 1;",
      "message N { string y = 2; } N a = 1;",
      { a: {} },
    ],
    ["another default", "optional int32 a = 1 [default = 1];", "optional int32 a = 1;", {}, "proto2"],
  ])("is an error to leave out: %s", (_, older, newer, input, syntax) => {
    const [A, B] = [message(older, syntax), message(newer, syntax)];
    for (const steps of [{}, { up: () => ({}) }]) {
      const error = errorOf(() => pair(A, B, steps).convert(A, B, input));
      expect(error).toMatchObject({ code: "step_incomplete", path: "a", from: 1, to: 2 });
    }
  });

  test("a removal beside an addition needs a step", () => {
    const [A, B] = [message("string a = 1;"), message("int32 b = 2;")];
    expect(errorOf(() => pair(A, B).convert(A, B, { a: "1" })).code).toBe("step_incomplete");
    expect(pair(A, B, { up: ({ a }) => ({ b: Number(a) }) }).convert(A, B, { a: "1" })).toEqual({ b: 1 });
  });

  test("a number that a closed enum lacks is an error", () => {
    const A = message("enum E { X = 1; Y = 2; } repeated E a = 1;", "proto2");
    const B = message("enum E { X = 1; } repeated E a = 1;", "proto2");
    expect(errorOf(() => pair(A, B).convert(A, B, { a: [1, 2] }))).toMatchObject({
      code: "out_of_range",
      path: "a[1]",
    });
  });

  test("so is a string that is not UTF-8, once the field validates it", () => {
    const [A, B] = [message("optional string a = 1;", "proto2"), message("string a = 1;")];
    expect(pair(A, B).convert(A, B, { a: "😀" }).a).toBe("😀");
    expect(errorOf(() => pair(A, B).decode(B, hex("0a01ff")))).toMatchObject({
      code: "invalid_utf8",
      path: "a",
    });
  });

  test("unknown fields carry over, unless the target uses their number", () => {
    const bytes = history.encode(V1, { f: "1", $unknown: hex("4805") });
    expect(toHex(history.decode(V3, bytes).$unknown)).toBe("4805");
    const clash = history.encode(V1, { f: "1", $unknown: hex("1a0141") });
    expect(toHex(history.decode(V2, clash).$unknown)).toBe("1a0141");
    expect(errorOf(() => history.decode(V3, clash))).toMatchObject({
      code: "unknown_field_clash",
      path: "note",
    });
    const dropping = pair(V2, V3, { up: () => ({ who: [], $unknown: undefined }) });
    expect(dropping.convert(V2, V3, { $unknown: hex("1a0141") })).not.toHaveProperty("$unknown");
  });

  test("so do those inside messages", () => {
    const A = message("message N {} repeated N n = 1;");
    const B = message("message N { int32 x = 1; } repeated N n = 1;");
    expect(toHex(pair(A, B).decode(B, hex("0a02 1001")).n[0].$unknown)).toBe("1001");
    expect(errorOf(() => pair(A, B).decode(B, hex("0a00 0a02 0801"))).path).toBe("n[1].x");
  });

  test("extensions carry over", () => {
    const body = "message M { extensions 100 to 200; } extend M { optional int32 x = 100; }";
    const [a, b] = [schema(body, "proto2"), schema(body, "proto2")];
    const result = pair(a.M, b.M).decode(b.M, hex("a00607"), { registry: a.registry });
    expect(getExtension(b.M, result, b.registry.findExtension("demo.x"))).toBe(7);
  });
});

describe("nested types", () => {
  const order = (money) =>
    schema(`message Money { ${money} } message Line { Money price = 1; }
      message Order { Money total = 1; repeated Line lines = 2; map<string, Money> fees = 3; oneof o { Money tip = 4; } }`);
  const [a, b] = [order("string amount = 1;"), order("int32 amount = 1;")];
  const money = pair(a.Money, b.Money, {
    up: ({ amount }) => ({ amount: JSON.parse(amount) }),
    down: ({ amount }) => ({ amount: String(amount) }),
    lossy: { up: ["amount"] },
  });
  const orders = pair(a.Order, b.Order, {}, { nested: [money] });
  const sample = (of) => ({
    total: { amount: of(1) },
    lines: [{ price: { amount: of(2) } }],
    fees: { post: { amount: of(3) } },
    o: { case: "tip", value: { amount: of(4) } },
  });

  test("take their own history's steps wherever they stand", () => {
    expect(orders.decode(b.Order, orders.encode(a.Order, sample(String)))).toStrictEqual(sample(Number));
    expect(orders.decode(a.Order, orders.encode(b.Order, sample(Number)))).toStrictEqual(sample(String));
    expect(orders.losses(1, 2)).toEqual([{ history: "demo.Money", from: 1, to: 2, fields: ["amount"] }]);
    expect(orders.losses(2, 1)).toEqual([]);
  });

  test("fail with their path", () => {
    const error = errorOf(() => orders.convert(a.Order, b.Order, { lines: [{ price: { amount: "?" } }] }));
    expect(error).toMatchObject({ code: "step_failed", path: "lines[0].price" });
  });

  test("a recursive type takes its step at every level", () => {
    const [A, B] = [
      message("string x = 1; repeated M kids = 2;"),
      message("int32 x = 1; repeated M kids = 2;"),
    ];
    const trees = pair(A, B, { up: ({ x }) => ({ x: Number(x) }) });
    expect(trees.convert(A, B, { x: "1", kids: [{ x: "2" }] })).toEqual({ x: 1, kids: [{ x: 2, kids: [] }] });
    const cycle = { kids: [] };
    cycle.kids.push(cycle);
    expect(errorOf(() => trees.convert(A, B, cycle)).code).toBe("max_depth");
  });

  test("a nested history that no field uses is refused", () => {
    expect(errorOf(() => pair(V1, V2, {}, { nested: [money] })).code).toBe("invalid_history");
  });
});

test.each([
  [[], {}, /at least one/],
  [[{ version: 0, type: V1 }], {}, /from 1 to/],
  [
    [
      { version: 2, type: V1 },
      { version: 2, type: V2 },
    ],
    {},
    /must rise/,
  ],
  [[{ version: 1 }], {}, /needs a message type/],
  [[{ version: 1, type: V1, up: () => ({}) }], {}, /is the first/],
  [
    [
      { version: 1, type: V1 },
      { version: 2, type: V2, lossy: true },
    ],
    {},
    /must be like/,
  ],
  [
    [
      { version: 1, type: V1 },
      { version: 2, type: V2, lossy: { up: ["g"] } },
    ],
    {},
    /names g/,
  ],
  [[{ version: 1, type: V1 }], { unstamped: "last" }, /unstamped/],
  [[{ version: 1, type: V1 }], { stamp: 2 }, /who has the stamp's number/],
  [[{ version: 1, type: V1 }], { stamp: "who" }, /must be a uint32/],
  [[{ version: 1, type: V1 }], { stamp: "v" }, /no version has/],
  [[{ version: 1, type: V1 }], { stamp: 2 ** 29 }, /number from 1/],
])("a bad definition is refused (%#)", (versions, options, reason) => {
  expect(errorOf(() => defineVersions(versions, options))).toMatchObject({
    code: "invalid_history",
    reason: expect.stringMatching(reason),
  });
});
