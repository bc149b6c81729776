import { clear, clone, create, decode, encode, equals, get, has, merge, set } from "tagwire";
import { describe, expect, test } from "vitest";
import { CODECS, errorOf, hex, loadInEachCodec } from "../support/codecs.js";
import { SCHEMAS } from "./schemas.js";

const loaded = await loadInEachCodec(SCHEMAS);

describe.each(CODECS)("%s codec", (codec) => {
  const [Node, Maps, Legacy, Explicit, Implicit] = [
    "three.Node",
    "three.Maps",
    "two.Legacy",
    "three.Explicit",
    "three.Implicit",
  ].map((name) => loaded[codec].messageType(name));

  test("has tells unset from zero only where the field has presence", () => {
    expect([has(Explicit, { fInt32: 0 }, "fInt32"), has(Explicit, { fInt32: null }, "fInt32")]).toEqual([
      true,
      false,
    ]);
    expect([has(Implicit, { fInt64: "0" }, "fInt64"), has(Implicit, { fDouble: -0 }, "fDouble")]).toEqual([
      false,
      true,
    ]);
    expect([has(Node, { children: [] }, "children"), has(Node, { count: 0 }, "count")]).toEqual([
      false,
      true,
    ]);
  });

  test("get gives defaults, and changes nothing", () => {
    const message = create(Legacy);
    const values = ["amount", "text", "size", "blob", "ratio"].map((property) =>
      get(Legacy, message, property),
    );
    expect(values).toEqual([7, 'a"b', 1, hex("01ff"), -Infinity]);
    values[3][0] = 9;
    expect(get(Legacy, message, "blob")).toEqual(hex("01ff"));
    expect(get(Legacy, message, "part")).toEqual({ x: undefined, inner: undefined });
    expect(get(Node, {}, "count")).toBe(0);
    expect(message).toStrictEqual(create(Legacy));
  });

  test("a oneof member goes by its own property", () => {
    const message = create(Node);
    set(Node, message, "text", "");
    expect([has(Node, message, "text"), has(Node, message, "number"), get(Node, message, "number")]).toEqual([
      true,
      false,
      0,
    ]);
    clear(Node, message, "number");
    expect(message.pick).toEqual({ case: "text", value: "" });
    set(Node, message, "text", null);
    expect(message).toStrictEqual(create(Node));
  });

  test("set checks and normalises, and a refused value changes nothing", () => {
    const message = create(Implicit, { fInt32: 1 });
    set(Implicit, message, "fInt64", "12");
    expect(errorOf(() => set(Implicit, message, "fInt32", 0.5))).toMatchObject({
      code: "invalid_type",
      path: "f_int32",
    });
    expect(message).toStrictEqual(create(Implicit, { fInt32: 1, fInt64: 12n }));
    for (const name of ["f_int32", "toString", "__proto__"]) {
      expect(errorOf(() => has(Implicit, message, name))).toMatchObject({
        code: "unknown_field",
        path: name,
      });
    }
  });

  test("clone shares nothing", () => {
    const original = create(Node, { children: [{ data: hex("01") }], $unknown: hex("7801") });
    const copy = clone(Node, original);
    expect(copy).toStrictEqual(original);
    copy.children[0].data[0] = 2;
    copy.$unknown[1] = 2;
    expect([original.children[0].data, original.$unknown]).toEqual([hex("01"), hex("7801")]);
  });

  test("merge keeps a wrapper from a zero, and leaves the target alone on a bad source", () => {
    const target = create(Node, { count: 5, children: [{}] });
    expect(merge(Node, target, { count: 0 }).count).toBe(5);
    expect(merge(Node, create(Node), { count: 0 }).count).toBe(0);
    expect(errorOf(() => merge(Node, target, { id: 1, name: 2 })).path).toBe("name");
    expect(target.id).toBe(0);
    expect(merge(Node, target, target).children).toHaveLength(2);
  });

  test.each(
    [
      [Explicit, { fInt32: 0 }, {}, false],
      [Implicit, { fInt32: 0 }, {}, true],
      [Implicit, { fDouble: Number.NaN }, { fDouble: Number.NaN }, true],
      [Explicit, { fDouble: 0 }, { fDouble: -0 }, false],
      [Implicit, { fFloat: 0.1 }, { fFloat: Math.fround(0.1) }, true],
      [Implicit, { fInt64: 1 }, { fInt64: "1" }, true],
      [Maps, { byName: { a: 1, b: 2 } }, { byName: { b: 2, a: 1 } }, true],
      [Maps, { byName: { a: 0 } }, { byName: { toString: 0 } }, false],
      [Node, { child: {} }, {}, false],
      [Node, { $unknown: hex("7801 7002") }, { $unknown: hex("7002 7801") }, true],
      [Node, { $unknown: hex("7801 7802") }, { $unknown: hex("7802 7801") }, false],
    ].map(([type, ...rest]) => [...rest, type]),
  )("equals(%o, %o) is %s", (a, b, expected, type) => {
    expect([equals(type, a, b), equals(type, b, a)]).toEqual([expected, expected]);
  });

  test("no input changes a prototype", () => {
    const input = JSON.parse('{"__proto__": {"id": 1}, "byName": {"__proto__": 1}}');
    for (const message of [
      create(Maps, input),
      merge(Maps, create(Maps), input),
      decode(Maps, encode(Maps, input)),
    ]) {
      expect(Object.getPrototypeOf(message)).toBe(Object.prototype);
      expect(Object.getPrototypeOf(message.byName)).toBe(Object.prototype);
      expect(Object.entries(message.byName)).toEqual([["__proto__", 1]]);
    }
  });
});
