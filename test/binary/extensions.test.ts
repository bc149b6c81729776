import {
  clearExtension,
  clone,
  create,
  decode,
  encode,
  equals,
  getExtension,
  hasExtension,
  merge,
  setExtension,
} from "tagwire";
import { describe, expect, test } from "vitest";
import { CODECS, errorOf, hex, loadInEachCodec, toHex } from "../support/codecs.js";
import { protoc } from "../support/protoc.js";
import { succeed } from "../support/workspace.js";
import { SCHEMAS } from "./schemas.js";

const loaded = await loadInEachCodec(SCHEMAS);
const fromProtoc = (type, text) =>
  succeed(protoc(loaded.folder, [`--encode=${type}`, "two.proto"], text)).bytes;
const FULL = fromProtoc(
  "two.Host",
  'before: 1 after: 2 [two.level]: 0 [two.ext_sizes]: [SMALL, LARGE] [two.detail] { amount: 4 } [two.note] { body: "n" }',
);

describe.each(CODECS)("%s codec", (codec) => {
  const registry = loaded[codec];
  const [Host, ItemSet, Legacy] = ["two.Host", "two.Set", "two.Legacy"].map((name) =>
    registry.messageType(name),
  );
  const [level, sizes, detail, note, item] = ["level", "ext_sizes", "detail", "note", "Item.item"].map(
    (name) => registry.extension(`two.${name}`),
  );

  test("extensions are written among the fields, in number order, as protoc writes them", () => {
    const message = create(Host, { before: 1, after: 2 });
    setExtension(Host, message, note, { body: "n" });
    setExtension(Host, message, detail, { amount: 4 });
    setExtension(Host, message, sizes, [1, 2]);
    setExtension(Host, message, level, 0);
    expect(encode(Host, message)).toEqual(FULL);
    expect(decode(Host, FULL, { registry })).toEqual(message);
    expect(clone(Host, message)).toEqual(message);
  });

  test("with no registry they stay unknown, where getExtension finds them", () => {
    const message = decode(Host, FULL);
    expect(message).not.toHaveProperty("$extensions");
    expect([getExtension(Host, message, level), getExtension(Host, message, sizes)]).toEqual([0, [1, 2]]);
    expect(getExtension(Host, message, detail).amount).toBe(4);
    expect(equals(Host, message, decode(Host, FULL, { registry }))).toBe(true);
    for (const extension of [level, sizes, detail, note]) clearExtension(Host, message, extension);
    expect(message).toStrictEqual(create(Host, { before: 1, after: 2 }));
    expect([hasExtension(Host, message, level), getExtension(Host, message, level)]).toEqual([false, 3]);
  });

  test("a new value replaces one that is still unknown", () => {
    const [replaced, merged] = [decode(Host, hex("a00605")), decode(Host, hex("a00605"))];
    setExtension(Host, replaced, level, 6);
    merge(Host, merged, replaced);
    expect([replaced, merged].map((message) => toHex(encode(Host, message)))).toEqual(["a00606", "a00606"]);
  });

  test("a closed enum's unknown number and a wrong wire type stay unknown", () => {
    const message = decode(Host, hex("aa06020109 a50601000000"), { registry });
    expect(message).toMatchObject({
      $extensions: { "two.ext_sizes": [1] },
      $unknown: hex("a80609 a50601000000"),
    });
  });

  test("errors name the extension", () => {
    expect(errorOf(() => decode(Host, hex("c23e0108"), { registry }))).toMatchObject({
      code: "truncated",
      path: "[two.detail].amount",
    });
    expect(errorOf(() => decode(Host, hex("d23e00"), { registry }))).toMatchObject({
      code: "missing_required",
      path: "[two.strict].id",
    });
    expect(errorOf(() => getExtension(Legacy, {}, level)).code).toBe("unknown_extension");
  });

  test("a MessageSet is written as protoc writes it, and read in either order", () => {
    const bytes = fromProtoc("two.Set", "[two.Item] { n: 5 }");
    const message = decode(ItemSet, bytes, { registry });
    expect(message.$extensions).toEqual({ "two.Item.item": { n: 5 } });
    expect(encode(ItemSet, message)).toEqual(bytes);
    expect(decode(ItemSet, hex("0b 1a020805 1080a8d6b907 0c"), { registry })).toEqual(message);
    expect(getExtension(ItemSet, decode(ItemSet, bytes), item)).toEqual({ n: 5 });
    expect(encode(ItemSet, decode(ItemSet, bytes))).toEqual(bytes);
  });
});
