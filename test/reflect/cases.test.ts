import { inspect } from "node:util";
import { clone, create, decode, encode } from "tagwire";
import { descriptorOf, formatPath, parsePath, reflect, typeOf, valueAt, walk } from "tagwire/reflect";
import { describe, expect, test } from "vitest";
import { CODECS, errorOf, hex, loadInEachCodec, toHex } from "../support/codecs.js";
import { buildShop, SOURCES } from "./shop.js";

const registries = { ...(await loadInEachCodec(SOURCES)), built: buildShop() };
const names = (descriptors) => descriptors.map(({ name }) => name);

describe.each([...CODECS, "built"])("%s", (origin) => {
  const registry = registries[origin];
  const [Order, Line, Legacy] = ["Order", "Order.Line", "Legacy"].map((name) =>
    registry.messageType(`shop.${name}`),
  );
  const [order, legacy] = [descriptorOf(Order), descriptorOf(Legacy)];
  const field = (name) => order.fieldByName(name) ?? legacy.fieldByName(name);
  const [note, marks, twin] = ["note", "marks", "twin"].map((name) => registry.extension(`shop.${name}`));

  describe("descriptors", () => {
    test("know their place, and lead back to their types", () => {
      const line = descriptorOf(Line);
      expect([line.name, line.fullName, line.index, line.file.name]).toEqual([
        "Line",
        "shop.Order.Line",
        0,
        "order.proto",
      ]);
      expect([line.parent === order, order.parent === order.file, field("parent").message === order]).toEqual(
        [true, true, true],
      );
      expect(typeOf(line)).toBe(Line);
      expect(descriptorOf(registry.enumType("shop.State")).values[1].fullName).toBe("shop.PAID");
      expect(descriptorOf(note)).toMatchObject({ kind: "extension", number: 100, textName: "[shop.note]" });
      expect(descriptorOf(note).containingMessage).toBe(legacy);
      const method = descriptorOf(registry.service("shop.Orders")).methodByName("WatchAll");
      expect([
        method.property,
        method.output === line,
        method.serverStreaming,
        method.clientStreaming,
      ]).toEqual(["watchAll", true, true, false]);
    });

    test("find a field by name, number, JSON name and property, and nothing inherited", () => {
      const found = [
        order.fieldByName("order_id"),
        order.fieldByNumber(1),
        order.fieldByJsonName("ID"),
        order.fieldByProperty("orderId"),
      ];
      expect(found.map(({ index }) => index)).toEqual([0, 0, 0, 0]);
      for (const name of ["constructor", "__proto__", "orderId"])
        expect(order.fieldByName(name)).toBeUndefined();
    });

    test.each([
      ["order_id", ""],
      ["count", "hasPresence hasOptionalKeyword oneof"],
      ["card", "hasPresence oneof realOneof"],
      ["parent", "hasPresence isDeprecated"],
      ["lines", "isList"],
      ["amounts", "isList isPacked"],
      ["by_name", "isMap"],
      ["id", "hasPresence isRequired"],
      ["size", "hasPresence hasOptionalKeyword hasDefault"],
      ["part", "hasPresence hasOptionalKeyword isDelimited"],
      ["codes", "isList isPacked"],
    ])("%s is: %s", (name, expected) => {
      const flags =
        "hasPresence hasOptionalKeyword oneof realOneof isList isMap isPacked isRequired isDelimited hasDefault isDeprecated";
      expect(
        flags
          .split(" ")
          .filter((flag) => field(name)[flag])
          .join(" "),
      ).toBe(expected);
    });

    test("show synthetic oneofs after real ones, and never proto3_optional", () => {
      expect(order.oneofs.map(({ name, isSynthetic }) => [name, isSynthetic])).toEqual([
        ["payment", false],
        ["_count", true],
      ]);
      expect(names(order.realOneofs)).toEqual(["payment"]);
      expect(Object.keys(field("count")).join()).not.toMatch(/proto3/i);
    });

    test("give defaults, ranges and options", () => {
      expect(field("size").defaultValue).toBe(field("size").enum.valueByName("LARGE"));
      expect(["late", "salt", "count", "lines"].map((name) => field(name).defaultValue)).toEqual([
        -5n,
        Uint8Array.of(1),
        0,
        undefined,
      ]);
      expect([legacy.reservedRanges, legacy.reservedNames, legacy.extensionRanges]).toEqual([
        [
          { first: 6, last: 6 },
          { first: 8, last: 9 },
        ],
        ["old"],
        [{ first: 100, last: 199 }],
      ]);
      expect([field("codes").options.packed, field("id").options]).toEqual([true, undefined]);
    });

    test("cannot be changed, and print as a schema", () => {
      for (const part of [order, order.fields, field("codes").options])
        expect(Object.isFrozen(part)).toBe(true);
      expect(inspect(descriptorOf(Line))).toBe("message shop.Order.Line {\n  string sku = 1;\n}");
      expect(inspect(field("states"))).toBe("field shop.Order.states { map<int64, shop.State> states = 9; }");
    });
  });

  describe("reflect", () => {
    test("reading what is unset gives defaults, and changes nothing", () => {
      const message = {};
      const view = reflect(Order, message);
      expect(["order_id", "count", "card", "state"].map((name) => view.get(name))).toEqual(["", 0, "", 0]);
      expect([[...view.get("lines")], [...view.get("by_name")], view.get("discount").get("value")]).toEqual([
        [],
        [],
        0,
      ]);
      const inner = view.get("legacy");
      expect([inner.get("size"), inner.get("late"), inner.get(note), inner.get("part").get(1)]).toEqual([
        2,
        -5n,
        "none",
        -Infinity,
      ]);
      for (const change of [
        () => inner.set("id", 1),
        () => inner.get("codes").add(1),
        () => inner.mutable("part"),
        () => inner.get(marks).add(1),
        () => inner.setUnknown(hex("0801")),
      ])
        expect(errorOf(change).code).toBe("read_only");
      expect([inner.isReadOnly, view.isReadOnly, view.setFields(), message]).toEqual([true, false, [], {}]);
    });

    test.each([
      ["order_id", "", false, ""],
      ["order_id", "a", true, "0a0161"],
      ["count", 0, true, "1000"],
      ["card", "", true, "1a00"],
      ["parent", {}, true, "2a00"],
      ["amounts", [], false, ""],
      ["amounts", [1, "2"], true, "3a020102"],
      ["states", { 1: 1 }, true, "4a0408011001"],
      ["discount", 0, true, "5200"],
      ["discount", { value: 3 }, true, "52020803"],
    ])("%s set to %j", (name, value, isSet, bytes) => {
      const view = reflect(Order);
      view.set(field(name), value);
      expect([view.has(name), toHex(encode(Order, view.message))]).toEqual([isSet, bytes]);
      const copy = reflect(Order);
      for (const [each, held] of view) copy.set(each, held);
      expect(copy.message).toStrictEqual(view.message);
      view.clear(name);
      expect(view.message).toStrictEqual(create(Order));
    });

    test("a oneof holds one member, and a synthetic one answers too", () => {
      const view = reflect(Order, create(Order, { payment: { case: "card", value: "1" } }));
      view.clear("voucher");
      expect([view.whichOneof("payment"), view.whichOneof("_count")].map((each) => each?.name)).toEqual([
        "card",
        undefined,
      ]);
      view.mutable("voucher").set("sku", "x");
      view.set("count", 0);
      expect(names(order.oneofs.map((oneof) => view.whichOneof(oneof)))).toEqual(["voucher", "count"]);
      expect(view.message.payment).toEqual({ case: "voucher", value: { sku: "x" } });
    });

    test("lists, maps and bare wrappers are changed through live views", () => {
      const message = {};
      const view = reflect(Order, message);
      const [lines, byName, states] = ["lines", "by_name", "states"].map((name) => view.mutable(name));
      for (const sku of "abc") lines.add({ sku });
      lines.get(0).set("sku", "z");
      lines.set(2, lines.get(0));
      lines.delete(1);
      byName.set("__proto__", { sku: "p" });
      states.set(-1, field("state").enum.values[1]);
      states.set("7", 0);
      view.mutable("odds").set(true, 0.5);
      view.mutable("discount").set("value", 4);
      expect([lines.size, lines.get(2), byName.keys(), byName.has("toString")]).toEqual([
        2,
        undefined,
        ["__proto__"],
        false,
      ]);
      expect([states.delete(7n), states.delete(7n), [...states], [...view.get("odds")]]).toEqual([
        true,
        false,
        [[-1n, 1]],
        [[true, 0.5]],
      ]);
      expect(message).toMatchObject({ lines: [{ sku: "z" }, { sku: "z" }], discount: 4 });
      expect(message.lines[0]).not.toBe(message.lines[1]);
    });

    test("extensions are fields, even while they are unknown", () => {
      const message = decode(Legacy, hex("0801 a80601 b206020807 e01205 f80101"));
      const view = reflect(Legacy, message, { registry });
      expect([view.has("[shop.marks]"), [...view.get(101)], view.get(twin).get("id")]).toEqual([
        true,
        [1],
        7,
      ]);
      expect([view.get(twin).isReadOnly, message.$extensions]).toEqual([true, undefined]);
      view.mutable(twin).set("id", 8);
      view.get(marks).add(2);
      expect(names(view.setFields())).toEqual(["id", "marks", "twin", "late"]);
      expect(toHex(encode(Legacy, message))).toBe("0801a80601a80602b206020808e01205f80101");
      expect(toHex(view.getUnknown())).toBe("f80101");
      view.setUnknown(null);
      view.clear(twin);
      view.get(marks).clear();
      expect(message).toStrictEqual(create(Legacy, { id: 1, late: 5 }));
    });

    test.each([
      [(view) => view.get("order"), "unknown_field", "order"],
      [(view) => view.set(field("id"), 1), "unknown_field", "id"],
      [(view) => view.set(note, "x"), "unknown_extension", "[shop.note]"],
      [(view) => view.has(order), "invalid_type", ""],
      [(view) => view.whichOneof("card"), "unknown_field", "card"],
      [(view) => view.set("count", 2 ** 31), "out_of_range", "count"],
      [(view) => view.set("lines", [{}, { sku: 1 }]), "invalid_type", "lines[1].sku"],
      [(view) => view.set("parent", reflect(Line)), "invalid_type", "parent"],
      [(view) => view.set("state", field("size").defaultValue), "invalid_type", "state"],
      [(view) => view.mutable("count"), "invalid_type", "count"],
      [(view) => view.get("amounts").add(-1), "out_of_range", "amounts[1]"],
      [(view) => view.get("amounts").set(1, 1), "out_of_range", "amounts"],
      [(view) => view.get("states").set("01", 1), "invalid_type", "states"],
      [(view) => view.get("by_name").set("k", null), "invalid_type", 'by_name["k"]'],
      [(view) => view.setUnknown(hex("08")), "truncated", "$unknown"],
    ])("%s fails with %s, and changes nothing", (action, code, path) => {
      const message = create(Order, { count: 1, amounts: [1] });
      const before = clone(Order, message);
      expect(errorOf(() => action(reflect(Order, message)))).toMatchObject({ code, path });
      expect(message).toStrictEqual(before);
    });
  });

  describe("walk and paths", () => {
    const sample = () =>
      create(
        Order,
        {
          count: 0,
          lines: [{ sku: "a" }, { sku: "b" }],
          byName: { 'a"]': {} },
          states: { "-3": 1 },
          legacy: { id: 1, $extensions: { "shop.marks": [9] }, $unknown: hex("f80101") },
          detail: { typeUrl: "x/shop.Order.Line", value: encode(Line, { sku: "c" }) },
        },
        { registry },
      );
    const visited = (message, verdict = () => {}, options = { registry }) => {
      const paths = [];
      walk(Order, message, (...args) => (paths.push(`${args[1]}`) ? verdict(...args) : 0), options);
      return paths.join(" ");
    };

    test("every value is visited with a path that leads back to it", () => {
      const message = sample();
      const check = (value, path) => {
        expect(parsePath(Order, formatPath(path), { registry }).map(({ kind }) => kind)).toEqual(
          path.map(({ kind }) => kind),
        );
        const found = valueAt(Order, message, formatPath(path), { registry });
        expect(found.message ?? found.size ?? found).toEqual(value.message ?? value.size ?? value);
      };
      expect(visited(message, check)).toBe(
        ' count lines lines[0] lines[0].sku lines[1] lines[1].sku by_name by_name["a\\"]"] states states[-3] legacy legacy.id ' +
          "legacy[shop.marks] legacy[shop.marks][0] legacy.$unknown detail detail.(shop.Order.Line) detail.(shop.Order.Line).sku",
      );
      expect(visited(message, undefined, {})).toMatch(/detail detail.type_url detail.value$/);
      expect([
        valueAt(Order, message, "lines[2].sku"),
        valueAt(Order, message, "parent.legacy.size"),
      ]).toEqual([undefined, 2]);
    });

    test("a visitor can skip, stop, and change values, inside an Any too", () => {
      expect(visited(sample(), (_, path) => ({ lines: "skip", by_name: "stop" })[path])).toBe(
        " count lines by_name",
      );
      const message = sample();
      visited(message, (value, path, parent) => {
        if (value.message?.sku === "a") parent.delete(path.at(-1).index);
        if (path.at(-1)?.field?.name === "sku") parent.set("sku", value.toUpperCase());
      });
      expect([message.lines, decode(Line, message.detail.value)]).toEqual([[{ sku: "B" }], { sku: "C" }]);
    });

    test("bad data is an error with its path", () => {
      const cyclic = {};
      cyclic.parent = cyclic;
      expect(errorOf(() => visited(cyclic, undefined, { maxDepth: 1 }))).toMatchObject({
        code: "max_depth",
        path: "parent.parent",
      });
      expect(errorOf(() => visited({ parent: { amounts: [1, "x"] } })).path).toBe("parent.amounts[1]");
      expect(errorOf(() => visited({ lines: [{ sku: 1 }] })).path).toBe("lines[0].sku");
    });

    test.each([
      ["lines.sku", "invalid_path", "lines"],
      ["lines[0].nope", "unknown_field", "lines[0].nope"],
      ["count.x", "invalid_path", "count"],
      ["by_name[1]", "invalid_path", "by_name"],
      ['states["1"]', "invalid_path", "states"],
      ["parent[0]", "invalid_path", "parent"],
      [".count", "invalid_path", ""],
      ["parent.", "invalid_path", "parent"],
      ["detail.(no.Such)", "unknown_type", "detail.(no.Such)"],
    ])("the path %s is refused", (text, code, path) => {
      expect(errorOf(() => parsePath(Order, text, { registry }))).toMatchObject({ code, path });
    });
  });
});
