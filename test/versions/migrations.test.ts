import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { decode, encode } from "tagwire";
import { defineMigrations, replacementOf } from "tagwire/evolve";
import { descriptorOf } from "tagwire/reflect";
import { FieldOptions, FileDescriptorSet } from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { CODECS, errorOf, hex, loadInEachCodec, toHex } from "../support/codecs.js";
import { protoc } from "../support/protoc.js";
import { ROOT, succeed, tagwire } from "../support/workspace.js";
import { message, schema, source } from "./support.js";

const by = (rest = "", field = "b") => `[(tagwire.replaced_by) = { field: "${field}" ${rest} }]`;
const EXTRAS =
  "enum E { NONE = 0; ON = 1; OFF = 2; } message P { int32 x = 1; int32 y = 2; } message Q { sint32 x = 3; }";
const replacing = (older, newer, rest) => message(`${EXTRAS} ${older} a = 1 ${by(rest)}; ${newer} b = 2;`);

test("format version 1 of the option is these bytes, from protoc as from the built-in file", () => {
  const { folder } = schema(
    `message M { bool a = 1 ${by('phase: NEW function: "f" true_value: "T" false_value: "F"')}; bool b = 2; }`,
  );
  const shipped = createRequire(import.meta.url).resolve("tagwire/proto/tagwire/options.proto");
  expect(shipped).toBe(join(ROOT, "proto/tagwire/options.proto"));
  succeed(protoc(folder, [`-I${join(ROOT, "proto")}`, "-otheirs.binpb", "demo.proto"]));
  succeed(tagwire(["compile", "-I.", "-oours.binpb", "demo.proto"], { cwd: folder }));
  for (const name of ["theirs.binpb", "ours.binpb"]) {
    const { options } = decode(FileDescriptorSet, readFileSync(join(folder, name))).file[0].messageType[0]
      .field[0];
    expect(toHex(encode(FieldOptions, options))).toBe("daae9d030e0a016210031a01662201542a0146");
  }
});

describe("built-in conversions", () => {
  test.each([
    ["string", "int64", "", "-9007199254740993", -9007199254740993n],
    ["uint32", "string", "", 4294967295, "4294967295"],
    ["float", "string", "", Math.fround(0.1), "0.1"],
    ["string", "double", "", "-1.5e-7", -1.5e-7],
    ["int32", "int64", "", -5, -5n],
    ["int64", "double", "", 2n ** 60n, 2 ** 60],
    ["google.protobuf.Int32Value", "optional int32", "", 0, 0],
    ["optional string", "google.protobuf.StringValue", "", "", ""],
    ["repeated google.protobuf.BoolValue", "repeated bool", "", [{ value: false }], [false]],
    ["bool", "E", "", true, 1],
    ["bool", "E", 'true_value: "ON" false_value: "OFF"', false, 2],
    ["E", "bool", 'false_value: "OFF"', 2, false],
    ["string", "repeated string", "", "x", ["x"]],
    ["repeated string", "int32", "", ["3"], 3],
    ["P", "Q", "", { x: -1, y: 0 }, { x: -1 }],
  ])("%s to %s %s", (older, newer, rest, a, b) => {
    const M = replacing(older, newer, rest);
    const migrations = defineMigrations(M);
    const written = { old: { a }, both: { a, b }, new: { b } };
    for (const [phase, fields] of Object.entries(written)) {
      const bytes = migrations.encode(Object.freeze({ b }), { phase });
      expect(bytes).toEqual(encode(M, fields));
      expect(migrations.decode(bytes)).toStrictEqual(decode(M, encode(M, { b })));
    }
  });

  test.each([
    ["string", "int32", "12abc"],
    ["string", "int32", "007"],
    ["string", "int32", "2147483648"],
    ["string", "double", "9007199254740993"],
    ["string", "float", "1e-60"],
    ["int64", "double", 2n ** 53n + 1n],
    ["double", "int32", 1.5],
    ["int32", "uint64", -1],
    ["E", "bool", 2],
    ["repeated int32", "int32", [1, 2]],
    ["P", "Q", { y: 1 }],
  ])("%s to %s loses nothing (%#)", (older, newer, value) => {
    const failure = { code: "migration_failed" };
    expect(errorOf(() => defineMigrations(replacing(older, newer)).upgrade({ a: value }))).toMatchObject({
      ...failure,
      path: "a",
    });
    const reverse = defineMigrations(replacing(newer, older));
    expect(errorOf(() => reverse.encode({ b: value }))).toMatchObject({ ...failure, path: "b" });
    expect(reverse.decode(reverse.encode({ b: value }, { phase: "new" })).b).toMatchObject(value);
  });
});

let loaded;
test.each(CODECS)("reads and writes reach any depth (%s)", async (codec) => {
  loaded ??= await loadInEachCodec({
    "deep.proto": source(
      `message Leaf { optional string a = 1 ${by("phase: OLD")}; optional int32 b = 2; }
       message M { optional M next = 1; repeated Leaf list = 2; map<string, Leaf> map = 3; oneof o { Leaf one = 4; } extensions 9; }
       extend M { optional Leaf more = 9; }`,
      "proto2",
    ),
  });
  const registry = loaded[codec];
  const M = registry.messageType("demo.M");
  const tree = (leaf) => ({
    next: {
      list: [leaf],
      map: { k: leaf },
      o: { case: "one", value: leaf },
      $extensions: { "demo.more": leaf },
    },
  });
  const migrations = defineMigrations(M);
  const old = encode(M, tree({ a: "7" }), { registry });
  expect(migrations.decode(old, { registry })).toEqual(
    decode(M, encode(M, tree({ b: 7 }), { registry }), { registry }),
  );
  expect(migrations.encode(tree({ b: 7 }), { registry })).toEqual(old);
  expect(errorOf(() => migrations.upgrade(tree({ a: "x" }), { registry })).path).toBe("next.list[0].a");
});

test("a lazy field is migrated too", () => {
  const M = message(
    `message Leaf { string a = 1 ${by("phase: NEW")}; int32 b = 2; } Leaf leaf = 1 [lazy = true];`,
  );
  const migrations = defineMigrations(M);
  const old = encode(M, { leaf: { a: "7" } });
  expect(toHex(encode(M, migrations.decode(old)))).toBe("0a021007");
  expect(toHex(migrations.encode(decode(M, old)))).toBe("0a021007");
});

test("the phase comes from the call, the definition or the schema", () => {
  const M = replacing("string", "int32", "phase: OLD");
  expect(replacementOf(descriptorOf(M).fields[0])).toMatchObject({ phase: "old", newField: { name: "b" } });
  expect(replacementOf(descriptorOf(M).fields[1])).toBeUndefined();
  expect(defineMigrations(M).prepare({ b: 1 })).toEqual({ a: "1", b: 0 });
  const both = defineMigrations(M, { phase: { "demo.M.a": "both" } });
  expect(both.prepare({ b: 1 })).toEqual({ a: "1", b: 1 });
  expect(both.prepare({ a: "1" }, { phase: "new" })).toEqual({ a: "", b: 1 });
  expect(errorOf(() => both.encode({}, { phase: "next" })).code).toBe("invalid_type");
  expect(errorOf(() => defineMigrations(M, { phase: { a: "new" } })).code).toBe("invalid_migration");
});

test("an old program's edit is not lost", () => {
  const M = replacing("string", "int32");
  const Old = message("string a = 1;");
  const edited = encode(Old, { ...decode(Old, defineMigrations(M).encode({ b: 1 })), a: "2" });
  expect(defineMigrations(M).decode(edited)).toEqual({ a: "", b: 2 });
  expect(defineMigrations(M, { onConflict: "new" }).decode(edited)).toEqual({ a: "", b: 1 });
  expect(errorOf(() => defineMigrations(M, { onConflict: "error" }).decode(edited)).code).toBe(
    "migration_conflict",
  );
});

test("a named function converts, and may round for old readers", () => {
  const M = replacing("int32", "int64", 'function: "millis"');
  const millis = { up: (seconds) => BigInt(seconds) * 1000n, down: (ms) => Number(ms / 1000n) };
  const migrations = defineMigrations(M, { functions: { millis } });
  expect(migrations.decode(hex("0802")).b).toBe(2000n);
  expect(migrations.prepare({ b: 2500n })).toEqual({ a: 2, b: 2500n });
  expect(migrations.decode(migrations.encode({ b: 2500n })).b).toBe(2500n);
  const broken = defineMigrations(M, { functions: { millis: { ...millis, up: () => true } } });
  expect(errorOf(() => broken.decode(hex("0802"))).message).toMatch(
    /^a: cannot be converted to b with millis: expected/,
  );
});

test("replacements chain, and work inside a oneof", () => {
  const Chain = message(`int32 b = 2 ${by("", "c")}; string a = 1 ${by()}; repeated int64 c = 3;`);
  expect(defineMigrations(Chain).upgrade({ a: "4" })).toEqual({ a: "", b: 0, c: [4n] });
  expect(defineMigrations(Chain).prepare({ c: [4n] })).toEqual({ a: "4", b: 4, c: [4n] });
  const migrations = defineMigrations(message(`oneof o { string a = 1 ${by("phase: OLD")}; int32 b = 2; }`));
  expect(migrations.decode(migrations.encode({ o: { case: "b", value: 0 } }))).toEqual({
    o: { case: "b", value: 0 },
  });
  expect(errorOf(() => migrations.encode({ o: { case: "b", value: 0 } }, { phase: "both" })).code).toBe(
    "migration_conflict",
  );
});

test.each([
  [`string a = 1 ${by()};`, /has no field "b"/],
  [`string b = 1 ${by()};`, /lead back/],
  [`string a = 1 ${by()}; string c = 3 ${by()}; string b = 2;`, /also replaces/],
  [`string a = 1 ${by()}; bytes b = 2;`, /no built-in conversion/],
  [`string a = 1 ${by('function: "constructor"')}; bytes b = 2;`, /needs constructor/],
  [`${EXTRAS} bool a = 1 ${by('true_value: "YES"')}; E b = 2;`, /has no value YES/],
  [`oneof o { string a = 1 ${by()}; int32 b = 2; }`, /cannot hold both/],
  [
    `message P { string x = 1; } message Q { int32 x = 1; } P a = 1 ${by()}; Q b = 2;`,
    /changes from string to int32/,
  ],
])("a migration that cannot work is refused at once (%#)", (fields, reason) => {
  expect(errorOf(() => defineMigrations(message(fields)))).toMatchObject({
    code: "invalid_migration",
    reason: expect.stringMatching(reason),
  });
});
