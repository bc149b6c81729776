import { create, decode, encode, encodeInto, equals, size } from "tagwire";
import { loadProtos } from "tagwire/node";
import { Writer } from "tagwire/wire";
import { describe, expect, test } from "vitest";
import { CODECS, errorOf, hex, loadInEachCodec, toHex } from "../support/codecs.js";
import { SCHEMAS } from "./schemas.js";

const loaded = await loadInEachCodec(SCHEMAS);
const nested = (levels) => Array.from({ length: levels }).reduce((child) => ({ child }), {});

describe.each(CODECS)("%s codec", (codec) => {
  const [Node, Maps, Strict, Lists] = ["three.Node", "three.Maps", "two.Strict", "three.Lists"].map((name) =>
    loaded[codec].messageType(name),
  );

  test("messages are plain data with every property, in one order", () => {
    const message = decode(Node, hex("5a0101 2801 0801"));
    expect(Object.getPrototypeOf(message)).toBe(Object.prototype);
    expect(Object.getPrototypeOf(message.pick)).toBe(Object.prototype);
    expect(Object.keys(message).join()).toBe("id,child,children,name,pick,color,count,legacy,data,far");
    expect(equals(Node, structuredClone(message), { ...message })).toBe(true);
    expect(decode(Node, hex("")).children).not.toBe(message.children);
  });

  test("discardUnknown drops unknown fields at any depth, both ways", () => {
    const bytes = hex("12027801 7802");
    expect(decode(Node, bytes, { discardUnknown: true })).toStrictEqual(create(Node, { child: {} }));
    expect(toHex(encode(Node, decode(Node, bytes), { discardUnknown: true }))).toBe("1200");
  });

  test("bytes are copied unless aliasBuffer is set, and are never a Buffer", () => {
    const input = Buffer.from(hex("5a020102"));
    const [copied, aliased] = [decode(Node, input), decode(Node, input, { aliasBuffer: true })];
    input[2] = 9;
    expect(copied.data).toStrictEqual(hex("0102"));
    expect(aliased.data).toStrictEqual(hex("0902"));
  });

  test("allowPartial lets a required field be unset", () => {
    expect(errorOf(() => encode(Strict, { id: 1, more: [{}] }))).toMatchObject({
      code: "missing_required",
      path: "more[0].id",
    });
    const bytes = encode(Strict, { more: [{}] }, { allowPartial: true });
    expect(decode(Strict, bytes, { allowPartial: true })).toStrictEqual(create(Strict, { more: [{}] }));
    expect(size(Strict, { more: [{}] })).toBe(bytes.length);
  });

  test("a required field may arrive in a later part of a merged message", () => {
    expect(decode(Strict, hex("0801 1a09 0a0161 1200 12020802")).named.a.id).toBe(2);
  });

  test("deterministic sorts keys as protoc does", () => {
    const message = {
      byName: { "\u{10000}": 1, "\uffff": 1, b: 1, 10: 1, 9: 1 },
      byInt: { 2: true, "-1": true, "-10": true },
    };
    const read = (...keys) => keys.map((key) => toHex(encode(Maps, key))).join("");
    const names = ["10", "9", "b", "\uffff", "\u{10000}"].map((key) => ({ byName: { [key]: 1 } }));
    const numbers = [-10, -1, 2].map((key) => ({ byInt: { [key]: true } }));
    expect(toHex(encode(Maps, message, { deterministic: true }))).toBe(read(...names, ...numbers));
  });

  test("maxDepth counts levels below the root, in messages, skipped groups and cycles", () => {
    const bytes = encode(Node, nested(101), { maxDepth: 101 });
    expect(decode(Node, encode(Node, nested(100))).child).toBeDefined();
    expect(errorOf(() => decode(Node, bytes)).code).toBe("max_depth");
    expect(errorOf(() => encode(Node, nested(101))).code).toBe("max_depth");
    expect(errorOf(() => decode(Node, bytes, { maxDepth: 1 }))).toMatchObject({
      path: "child.child",
      offset: 6,
    });
    expect(errorOf(() => decode(Node, hex("7b".repeat(1e6)))).code).toBe("max_depth");
    const cycle = { children: [] };
    cycle.children.push(cycle, cycle);
    expect(errorOf(() => encode(Node, cycle)).code).toBe("max_depth");
  });

  test("a maxDepth past the call stack still gives max_depth", () => {
    const cycle = {};
    cycle.child = cycle;
    expect(errorOf(() => encode(Node, cycle, { maxDepth: Infinity })).code).toBe("max_depth");
    expect(errorOf(() => decode(Node, hex("7b".repeat(1e6)), { maxDepth: Infinity })).code).toBe("max_depth");
  });

  test("maxBytes bounds input and output", () => {
    const message = { name: "x".repeat(100_000) };
    const bytes = encode(Node, message, { maxBytes: 100_004 });
    expect(errorOf(() => encode(Node, message, { maxBytes: 100_003 })).code).toBe("too_large");
    expect(errorOf(() => decode(Node, bytes, { maxBytes: Number.NaN })).code).toBe("too_large");
    expect(errorOf(() => encode(Node, message, { maxBytes: 10 })).code).toBe("too_large");
    expect(errorOf(() => decode(Node, bytes, { maxBytes: 100_003 })).code).toBe("too_large");
  });

  test("encode gives an array that owns exactly its buffer", () => {
    for (const length of [0, 10, 1000, 100_000]) {
      const bytes = encode(Node, { data: new Uint8Array(length) });
      expect([bytes.constructor, bytes.byteOffset, bytes.buffer.byteLength]).toEqual([
        Uint8Array,
        0,
        bytes.length,
      ]);
    }
  });

  test("encodeInto writes only its own range, and nothing when there is no room", () => {
    const buffer = new Uint8Array(6).fill(0xee);
    expect(encodeInto(Node, { id: 300 }, buffer, 2)).toBe(3);
    expect(errorOf(() => encodeInto(Node, { id: 1 }, buffer, 5)).code).toBe("buffer_too_small");
    expect(toHex(buffer)).toBe("eeee08ac02ee");
  });

  test("encode stays right when a getter re-enters it, and after it has thrown", () => {
    let inner;
    const outer = {
      get id() {
        inner = encode(Node, { name: "inner" });
        return 1;
      },
      name: "outer",
    };
    expect(decode(Node, encode(Node, outer))).toMatchObject({ id: 1, name: "outer" });
    expect(decode(Node, inner).name).toBe("inner");
    const failing = {
      get id() {
        throw new Error("mine");
      },
      name: "secret",
    };
    expect(errorOf(() => encode(Node, failing)).message).toBe("mine");
    expect(toHex(encode(Node, { id: 1 }))).toBe("0801");
  });

  test("text of every length and kind survives at every place in a message", () => {
    for (const unit of ["a", "é", "€", "😀"]) {
      for (let length = 0; length < 140; length++) {
        const texts = [
          unit.repeat(length),
          `${"a".repeat(length)}${unit}aa`,
          `a${unit}${"a".repeat(length)}`,
        ];
        const bytes = encode(Lists, { fString: texts, fUint32: [1, 2, 3, 4] });
        expect(decode(Lists, bytes)).toMatchObject({ fString: texts, fUint32: [1, 2, 3, 4] });
        expect(Buffer.from(bytes).includes(texts[1])).toBe(true);
      }
    }
  });

  test("many strings are right whether or not one among them is ASCII", () => {
    const Texts = loadProtos(["three.proto"], {
      importPaths: [loaded.folder],
      codec: codec === "generated" ? "compiled" : codec,
    }).messageType("three.Lists");
    const ascii = Array.from({ length: 4000 }, (_, index) => `${index}-`.repeat(60).slice(0, index % 230));
    for (const fString of [ascii, ascii.with(1234, "naïve text, mostly ASCII"), ascii]) {
      const expected = fString.reduce((writer, text) => writer.tag(9, 2).string(text), new Writer()).finish();
      expect(Buffer.from(encode(Texts, { fString })).equals(expected)).toBe(true);
      expect(decode(Texts, expected).fString).toEqual(fString);
    }
  });

  test("a getter may re-enter a large message, and encodeInto may overwrite its own input", () => {
    const children = Array.from({ length: 500 }, (_, id) => ({ id, name: `the child with number ${id}` }));
    const reentering = {
      get id() {
        return encode(Node, { children: [...children].reverse() }).length;
      },
      children,
    };
    expect(
      equals(Node, decode(Node, encode(Node, reentering)), { id: size(Node, { children }), children }),
    ).toBe(true);
    const buffer = Uint8Array.from({ length: 400_000 }, (_, index) => index % 251);
    const data = buffer.slice(0, 300_000);
    const length = encodeInto(Node, { id: 1, data: buffer.subarray(0, 300_000) }, buffer);
    expect(Buffer.from(decode(Node, buffer.subarray(0, length)).data).equals(data)).toBe(true);
  });

  test("messages that outgrow the scratch memory are written whole", () => {
    for (const count of [3000, 32_767, 32_768, 100_000, 5]) {
      const message = {
        fDouble: Array(count).fill(0.5),
        fSint64: Array(count >> 4).fill(-(2n ** 60n)),
        fString: ["é".repeat(count)],
      };
      expect(equals(Lists, decode(Lists, encode(Lists, message)), message)).toBe(true);
    }
  });
});
