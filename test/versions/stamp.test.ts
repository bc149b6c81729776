import fc from "fast-check";
import { decode, encode } from "tagwire";
import { defineVersions } from "tagwire/evolve";
import { decodeRawFields, encodeRawFields } from "tagwire/wire";
import { describe, expect, test } from "vitest";
import { errorOf, hex, outcome, toHex } from "../support/codecs.js";
import { protoc } from "../support/protoc.js";
import { succeed } from "../support/workspace.js";
import { history, message, pair, schema, V1, V2, V3, VERSIONS } from "./support.js";

const STAMP = "f8ffffff0f";

describe("format version 1", () => {
  test("is written as these bytes", () => {
    expect(toHex(history.encode(V2, { f: 42n }))).toBe(`${STAMP}02082a`);
    expect(toHex(history.encode(V1, {}))).toBe(`${STAMP}01`);
    expect(toHex(defineVersions([{ version: 300, type: V2 }], { stamp: 15 }).encode(V2, { f: 1n }))).toBe(
      "78ac020801",
    );
  });

  test.each([
    ["first", `${STAMP}02 082a 120161`],
    ["last", `082a 120161 ${STAMP}02`],
    ["between fields", `082a ${STAMP}02 120161`],
    ["twice", `${STAMP}02 082a 120161 ${STAMP}02`],
    ["as a padded varint", `082a 120161 ${STAMP}8200`],
    ["beside a zero, which is no stamp", `${STAMP}00 082a ${STAMP}02 120161`],
  ])("is read %s", (_, bytes) => {
    for (const options of [undefined, { discardUnknown: true }]) {
      expect(history.decode(V2, hex(bytes), options)).toStrictEqual({ f: 42n, who: "a" });
      expect(history.decode(V1, hex(bytes), options)).toStrictEqual({ f: "42", who: "a" });
    }
    expect(history.versionOf(hex(bytes))).toBe(2);
  });

  test.each([
    ["two versions", `${STAMP}02 082a ${STAMP}01`],
    ["two versions, the reader's last", `${STAMP}01 0a0131 ${STAMP}02`],
    ["another wire type", "faffffff0f0102"],
    ["a value past 31 bits", `${STAMP}8280808010`],
  ])("refuses %s", (_, bytes) => {
    for (const options of [undefined, { discardUnknown: true }]) {
      expect(errorOf(() => history.decode(V2, hex(bytes), options)).code).toBe("invalid_stamp");
    }
  });

  test("is an ordinary field to protoc", () => {
    const { folder } = schema("message M { int64 f = 1; }");
    const { stdout } = succeed(protoc(folder, ["--decode_raw"], history.encode(V2, { f: 42n })));
    expect(stdout).toBe("536870911: 2\n1: 42\n");
  });
});

test("a stamp is found wherever it is moved, and never inside a value", () => {
  const stampLike = fc.constantFrom(1, 2, 3, 9).map((version) => hex(`${STAMP}0${version}`));
  const Blob = message("bytes data = 1; M inner = 2; fixed64 wide = 3;");
  const Later = message("bytes data = 1; M inner = 2; fixed64 wide = 3; int32 version = 4;");
  const blobs = pair(Blob, Later, { up: () => ({ version: 1, inner: null }), down: () => ({ inner: null }) });
  const input = fc.record({
    data: fc.option(stampLike),
    inner: fc.option(fc.record({ $unknown: stampLike })),
    wide: fc.option(stampLike.map((bytes) => Buffer.concat([hex("0000"), bytes]).readBigUInt64LE())),
  });
  fc.assert(
    fc.property(input, fc.constantFrom(0, 1, 2), fc.nat(3), (value, version, place) => {
      const fields = decodeRawFields(encode(Blob, value));
      if (version) fields.splice(place, 0, { number: 536870911, wireType: 0, value: BigInt(version) });
      const result = blobs.decode(Later, encodeRawFields(fields));
      expect(result).toMatchObject({
        version: version === 2 ? 0 : 1,
        data: value.data ?? hex(""),
        wide: value.wide ?? 0n,
      });
      expect(result).not.toHaveProperty("$unknown");
    }),
    { seed: 7, numRuns: 500 },
  );
});

test("the fast path and the careful one agree on damaged input", () => {
  const piece = fc.constantFrom(
    `${STAMP}03`,
    `${STAMP}02`,
    "082a",
    "1a06",
    "1a02",
    "120161",
    "08",
    "4b",
    "4c",
    "1a08",
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 5 }), (pieces) => {
      const bytes = hex(pieces.join(""));
      const fast = outcome(() => history.decode(V3, bytes));
      const careful = outcome(() => history.decode(V3, history.translate(bytes, 3)));
      expect([fast.value, fast.error?.code]).toEqual([careful.value, careful.error?.code]);
    }),
    { seed: 7, numRuns: 1000 },
  );
});

test("writing again leaves one stamp, the right one", () => {
  const relayed = decode(V2, hex(`${STAMP}03 082a 4805`));
  expect(toHex(history.encode(V2, Object.freeze(relayed)))).toBe(`${STAMP}02082a4805`);
  expect(toHex(history.encode(V2, relayed, { version: 1 }))).toBe(`${STAMP}010a0234324805`);
  expect(toHex(history.decode(V2, hex(`082a ${STAMP}02 4805`)).$unknown)).toBe("4805");
});

describe("data with no stamp", () => {
  test("is the first version, or an error on request", () => {
    expect(history.decode(V2, encode(V1, { f: "7" }))).toEqual({ f: 7n, who: "" });
    const strict = defineVersions(VERSIONS, { unstamped: "error" });
    expect(errorOf(() => strict.decode(V1, encode(V1, { f: "7" }))).code).toBe("unstamped");
  });

  test("is an error if its wire types contradict the first version", () => {
    const stripped = encode(V2, { f: 42n });
    for (const type of [V1, V2]) {
      expect(errorOf(() => history.decode(type, stripped))).toMatchObject({
        code: "version_mismatch",
        path: "f",
      });
    }
    const Deep = message("M inner = 1; map<string, M> map = 2; repeated int32 list = 3;");
    const deep = defineVersions([{ version: 1, type: Deep }]);
    expect(errorOf(() => deep.decode(Deep, hex("0a02 0801"))).path).toBe("inner.inner");
    expect(errorOf(() => deep.decode(Deep, hex("1204 1202 0801"))).path).toBe("map.value.inner");
    expect(deep.decode(Deep, hex("1801 1a0102 4805")).list).toEqual([1, 2]);
  });
});

describe("a declared stamp", () => {
  const B = message("int64 f = 1; uint32 schema_version = 15;");
  const C = message("sint64 f = 1; optional int32 schema_version = 15;");
  const versions = [VERSIONS[0], { ...VERSIONS[1], type: B }, { version: 3, type: C }];
  const declared = defineVersions(versions, { stamp: "schema_version" });

  test("survives a relay that drops unknown fields", () => {
    const relayed = encode(B, decode(B, declared.encode(B, { f: 42n }), { discardUnknown: true }));
    expect(declared.decode(V1, relayed)).toStrictEqual({ f: "42", who: "" });
    expect(declared.decode(B, relayed)).toStrictEqual({ f: 42n, schemaVersion: 2 });
  });

  test("always holds the version of its type", () => {
    expect(toHex(declared.encode(B, { f: 1n, schemaVersion: 9 }))).toBe("78020801");
    expect(toHex(declared.encode(B, { f: 1n }, { version: 1 }))).toBe("78010a0131");
    expect(declared.decode(C, hex("0a0131"))).toStrictEqual({ f: 1n, schemaVersion: 3 });
    expect(declared.convert(B, B, {}).schemaVersion).toBe(2);
    expect(errorOf(() => declared.decode(B, hex("7802 7803"))).code).toBe("invalid_stamp");
  });
});

test("errors name the versions", () => {
  const future = hex(`${STAMP}09 082a`);
  expect(history.versionOf(future)).toBe(9);
  expect(errorOf(() => history.decode(V2, future))).toMatchObject({
    code: "unknown_version",
    message: "demo.M version 9 to version 2: version 9 is not known; the known versions are 1, 2, 3",
  });
  expect(errorOf(() => history.encode(V2, {}, { version: 9 })).code).toBe("unknown_version");
  expect(errorOf(() => history.decode(message(""), hex(""))).code).toBe("unknown_version");
  const bytes = history.encode(V2, { f: 42n });
  expect(errorOf(() => history.decode(V2, bytes, { maxBytes: 7 }))).toMatchObject({
    code: "too_large",
    from: 2,
  });
  expect(errorOf(() => history.encode(V2, { f: 42n }, { maxBytes: 7 })).code).toBe("too_large");
  expect(errorOf(() => history.decode(V2, bytes.subarray(0, 7)))).toMatchObject({
    code: "truncated",
    offset: 7,
  });
  expect(errorOf(() => history.encode(V2, { f: "x" }))).toMatchObject({ code: "invalid_type", path: "f" });
});
