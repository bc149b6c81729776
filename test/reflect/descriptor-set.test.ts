import { decode, encode } from "tagwire";
import { compile } from "tagwire/compiler";
import { descriptorOf, loadDescriptorSet, Registry, toDescriptorProto, toProtoText } from "tagwire/reflect";
import { FileDescriptorSet } from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { errorOf, hex } from "../support/codecs.js";

const load = (file, options) => loadDescriptorSet(encode(FileDescriptorSet, { file }), options);
const file = (content, name = "a.proto") => [{ name, ...content }];
const message = (content, more = {}) => file({ messageType: [{ name: "M", ...content }], ...more });
const int = (name, number, more = {}) => ({ name, number, type: 5, ...more });
const entry = (key) => ({
  name: "E",
  options: { mapEntry: true },
  field: [int("key", 1, { type: key }), int("value", 2)],
});
const optional = { oneofIndex: 0, proto3Optional: true };

// biome-ignore format: a table
test.each([
  ["no file name", [{}], "invalid_descriptor", ""],
  ["an unknown syntax", file({ syntax: "proto4" }), "unsupported_edition", ""],
  ["a bad package", file({ package: "a..b" }), "invalid_descriptor", ""],
  ["a missing import", file({ dependency: ["b.proto"] }), "missing_import", ""],
  ["a file that imports itself", file({ dependency: ["a.proto"] }), "import_cycle", ""],
  ["a public import past the list", file({ publicDependency: [0] }), "invalid_descriptor", ""],
  ["two files of one name", [...file({}), ...file({ package: "b" })], "duplicate_name", ""],
  ["one type in two files", [...message({}), ...file({ messageType: [{ name: "M" }] }, "b.proto")], "duplicate_name", "M"],
  ["a bad name", message({ field: [int("a b", 1)] }), "invalid_descriptor", "M"],
  ["one name twice", message({ field: [int("a", 1), int("a", 2)] }), "duplicate_name", "M.a"],
  ["one number twice", message({ field: [int("a", 1), int("b", 1)] }), "duplicate_number", "M.b"],
  ["field number 0", message({ field: [int("a", 0)] }), "invalid_descriptor", "M.a"],
  ["a field with no type", message({ field: [{ name: "a", number: 1 }] }), "invalid_descriptor", "M.a"],
  ["a missing type", message({ field: [int("a", 1, { type: 11, typeName: ".N" })] }), "unknown_type", "M.a"],
  ["a message as an enum", message({ field: [int("a", 1, { type: 14, typeName: ".M" })] }), "invalid_descriptor", "M.a"],
  ["a bad default", message({ field: [int("a", 1, { defaultValue: "2147483648" })] }), "invalid_descriptor", "M.a"],
  ["a missing oneof", message({ field: [int("a", 1, { oneofIndex: 0 })] }), "invalid_descriptor", "M.a"],
  ["an empty oneof", message({ oneofDecl: [{ name: "o" }] }), "invalid_descriptor", "M.o"],
  ["a synthetic oneof before a real one", message({ field: [int("a", 1, optional), int("b", 2, { oneofIndex: 1 })], oneofDecl: [{ name: "_a" }, { name: "o" }] }, { syntax: "proto3" }), "invalid_descriptor", "M._a"],
  ["a float as a map's key", message({ nestedType: [entry(2)] }), "invalid_descriptor", "M.E"],
  ["a single map entry", message({ nestedType: [entry(5)], field: [int("a", 1, { type: 11, typeName: "E" })] }), "invalid_descriptor", "M.a"],
  ["a field in an extension range", message({ field: [int("a", 1)], extensionRange: [{ start: 1, end: 5 }] }), "invalid_descriptor", "M"],
  ["an extension outside the ranges", message({}, { extension: [int("x", 1, { extendee: ".M" })] }), "invalid_descriptor", "x"],
  ["an enum with no value", file({ enumType: [{ name: "E" }] }), "invalid_descriptor", "E"],
])("%s is a coded error", (_, files, code, path) => {
  expect(errorOf(() => load(files))).toMatchObject({ name: "ProtobufError", code, path });
});

test("data that is no descriptor set, and a value that is no type, are coded errors", () => {
  expect(errorOf(() => loadDescriptorSet(hex("0a05"))).code).toBe("truncated");
  expect(errorOf(() => loadDescriptorSet(hex("1001"))).code).toBe("invalid_descriptor");
  const loop = { kind: "message" };
  loop.source = { source: loop };
  for (const value of [null, {}, { kind: "extension" }, { kind: "generated" }, loop])
    expect(errorOf(() => descriptorOf(value)).code).toBe("invalid_type");
});

test("files may come in any order, and a long chain of imports loads", () => {
  const chain = Array.from({ length: 20_000 }, (_, at) => ({
    name: `${at}.proto`,
    dependency: at < 19_999 ? [`${at + 1}.proto`] : [],
  }));
  expect(load(chain).files[0].name).toBe("19999.proto");
});

test("comments and spans come from source info", () => {
  const { files } = compile(
    { "a.proto": 'syntax = "proto3";\n\n// Apart.\n\n// Before.\nmessage M {\n  bool a = 1; // After.\n}' },
    { includeSourceInfo: true },
  );
  const found = load(files).findDescriptor("M");
  expect(found.comments).toEqual({ leading: " Before.\n", trailing: undefined, detached: [" Apart.\n"] });
  expect(found.fields[0].comments.trailing).toBe(" After.\n");
  expect(found.fields[0].span).toEqual({ line: 7, column: 3, endLine: 7, endColumn: 14 });
});

describe.each(["compiled", "interpreted"])("placeholders, %s", (codec) => {
  const sources = {
    "gone.proto": `syntax = "proto2"; package gone;
      message Body { optional string text = 1; optional Body next = 2; extensions 100 to 200; }
      enum Mood { CALM = 1; CROSS = 2; }`,
    "a.proto": `syntax = "proto2"; import "gone.proto";
      message M {
        optional gone.Body body = 1; optional gone.Mood mood = 2 [default = CROSS];
        repeated gone.Mood moods = 3 [packed = true]; map<string, gone.Body> bodies = 4;
      }
      extend gone.Body { optional int32 extra = 100; }
      service S { rpc Call(gone.Body) returns (M); }`,
  };
  const { files } = compile(sources);
  const registry = load(files.slice(1), { allowUnresolvable: true, codec });
  const { fields, file: linked } = registry.findDescriptor("M");

  test("stand for a missing import or type", () => {
    const missing = [
      linked.imports[0],
      fields[0].message,
      fields[1].enum,
      linked.services[0].methods[0].input,
    ];
    expect(missing.map((each) => [each.isPlaceholder, each.fullName || each.name])).toEqual(
      ["gone.proto", "gone.Body", "gone.Mood", "gone.Body"].map((name) => [true, name]),
    );
    expect([linked.isPlaceholder, registry.findDescriptor("gone.Body")]).toEqual([false, undefined]);
  });

  test("pass their data through intact", () => {
    const whole = new Registry().load(files).messageType("M");
    const body = { text: "a", next: { text: "b" }, $extensions: { extra: 1 } };
    const bytes = encode(whole, { body, mood: 1, moods: [2, 1], bodies: { k: body } });
    const partial = registry.messageType("M");
    expect(encode(partial, decode(partial, bytes))).toEqual(bytes);
  });

  test("leave the file as it was, as a proto and as text", () => {
    expect(toDescriptorProto(linked)).toEqual(files[1]);
    expect(compile({ ...sources, "a.proto": toProtoText(linked) }).files).toEqual(files);
  });
});

test.each([{ codec: "interpret" }, { int64: "long" }])("refuses the misspelt option %j", (options) => {
  const error = errorOf(() => load(message({}), options));
  expect(error).toMatchObject({ code: "invalid_type" });
  expect(() => new Registry().load([], options)).toThrow(Object.keys(options)[0]);
});
