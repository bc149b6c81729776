import { symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { decode, encode, ProtobufError } from "tagwire";
import { compile, SchemaError } from "tagwire/compiler";
import { loadProtos } from "tagwire/node";
import { descriptorOf } from "tagwire/reflect";
import { FileDescriptorSet } from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { errorOf, outcome } from "../support/codecs.js";
import { workspace } from "../support/workspace.js";
import { options } from "./cases/options.js";
import { proto3, repeat } from "./cases/schema.js";
import { expectSameSet, protocSet } from "./support.js";

const namesOf = (files) => files.map(({ name }) => name);
const [, EVERY_CONSTRUCT] = options[0];

describe("compile", () => {
  test("asks a function for each file once, and gives imports first", () => {
    const sources = {
      "a.proto": 'import "b.proto"; import "c.proto";',
      "b.proto": 'import "c.proto";',
      "c.proto": "",
    };
    const asked = [];
    const { files } = compile(["a.proto", "c.proto", "a.proto"], {
      sources: (name) => asked.push(name) && sources[name],
    });
    expect(namesOf(files)).toEqual(["c.proto", "b.proto", "a.proto"]);
    expect(asked).toEqual(["a.proto", "b.proto", "c.proto"]);
    expect(files.every(({ sourceCodeInfo }) => sourceCodeInfo === undefined)).toBe(true);
  });

  test("gives the messages that decoding its bytes gives", () => {
    const { files } = compile({ "a.proto": EVERY_CONSTRUCT }, { includeSourceInfo: true });
    expect(files).toStrictEqual(decode(FileDescriptorSet, encode(FileDescriptorSet, { file: files })).file);
  });

  test("has protoc's own files built in", () => {
    const names = ["descriptor", "api", "json_options", "java_features", "compiler/plugin"].map(
      (name) => `google/protobuf/${name}.proto`,
    );
    for (const retainOptions of [false, true]) {
      const flags = ["--include_imports", ...(retainOptions ? ["--retain_options"] : []), ...names];
      const { files } = compile(names, { retainOptions });
      expectSameSet(encode(FileDescriptorSet, { file: files }), protocSet(workspace(), flags).bytes);
    }
  });

  test("reads UTF-16 like UTF-8, and names UTF-32", () => {
    const text = proto3("// é😀\nmessage M {}");
    const run = (source) => compile({ "a.proto": source }, { includeSourceInfo: true }).files;
    for (const mark of ["", "\ufeff"]) {
      expect(run(Buffer.from(mark + text, "utf16le"))).toEqual(run(text));
      expect(run(Buffer.from(mark + text, "utf16le").swap16())).toEqual(run(text));
      const utf32 = Uint32Array.from(mark + text, (char) => char.codePointAt(0));
      expect(() => run(new Uint8Array(utf32.buffer))).toThrow("UTF-32");
      expect(() => run(Buffer.from(utf32.buffer).swap32())).toThrow("UTF-32");
    }
  });

  test("refuses arguments of the wrong type", () => {
    for (const files of ["a.proto", [1], { "a.proto": 1 }])
      expect(errorOf(() => compile(files)).code).toBe("invalid_type");
  });

  test("comments go where protoc puts them, wherever they are", () => {
    const tokens =
      `syntax = "proto3" ; message M { ; int32 a = 1 ; oneof o { bool b = 2 ; } option deprecated = true ; }
      ; service S { rpc R ( M ) returns ( M ) { } }`.split(/\s+/);
    const blank = fc.constantFrom(
      " ",
      "\t",
      "\n",
      "\n\n",
      "\r\n",
      "// a\n",
      "//\n",
      "/* é */",
      "/**/",
      "/* b\n * c\n */",
    );
    const gaps = fc.array(fc.array(blank, { maxLength: 4 }), {
      minLength: tokens.length + 1,
      maxLength: tokens.length + 1,
    });
    const sources = Object.fromEntries(
      fc.sample(gaps, { seed: 1, numRuns: 300 }).map((sample, n) => {
        const text = sample.map((gap, i) => `${gap.join("")} ${tokens[i] ?? ""}`).join("");
        return [
          `${n}.proto`,
          text.replace(" M", ` M${n}`).replaceAll(/ M\b/g, ` M${n}`).replace(" S", ` S${n}`),
        ];
      }),
    );
    const { files } = compile(sources, { includeSourceInfo: true });
    const { bytes } = protocSet(workspace(sources), ["--include_source_info", ...Object.keys(sources)]);
    expectSameSet(encode(FileDescriptorSet, { file: files }), bytes);
  });
});

describe("descriptors as input", () => {
  const link = (file) => compile(["a.proto"], { descriptors: [{ name: "a.proto", ...file }] }).files[0];
  const withMessage = (message, syntax = "proto3") => ({ syntax, messageType: [{ name: "M", ...message }] });
  const bool = (name, number, more = {}) => ({ name, number, type: 8, ...more });

  test("are completed in a copy, options included", () => {
    const option = { name: [{ namePart: "deprecated", isExtension: false }], identifierValue: "true" };
    const file = withMessage({
      field: [{ name: "a_b", number: 1, typeName: "M" }],
      options: { uninterpretedOption: [option] },
    });
    const before = structuredClone(file);
    expect(link(file)).toEqual(
      compile({ "a.proto": proto3("message M { option deprecated = true; M a_b = 1; }") }).files[0],
    );
    expect(file).toEqual(before);
  });

  test("with all their options give what their text gives", () => {
    for (const [result, source, others] of options.filter(([result]) => result === "ok")) {
      const sources = { "a.proto": source, ...others };
      const descriptors = compile(["a.proto"], { sources, retainOptions: true }).files;
      expect(compile(["a.proto"], { descriptors }).files.at(-1), `${result}: ${source}`).toEqual(
        compile(["a.proto"], { sources }).files.at(-1),
      );
    }
  });

  test("must give each field a type, and each value its right type", () => {
    for (const field of [{ name: "a", number: 1 }, bool("a", "one")]) {
      expect(errorOf(() => link(withMessage({ field: [field] }))).diagnostics).toMatchObject([
        { code: "invalid_descriptor" },
      ]);
    }
  });

  test.each([
    ["invalid_name", withMessage({ name: "a.b" })],
    ["invalid_name", { package: "a..b" }],
    ["unknown_edition", { syntax: "proto4" }],
    ["unknown_edition", { syntax: "editions" }],
    ["duplicate_number", withMessage({ field: [bool("a", 1), bool("b", 1)] })],
    ["invalid_default", withMessage({ field: [bool("a", 1, { defaultValue: "yes" })] }, "proto2")],
    ["invalid_default", withMessage({ field: [bool("a", 1, { type: 12, defaultValue: "\\q" })] }, "proto2")],
    ["invalid_descriptor", { publicDependency: [0] }],
    ["invalid_descriptor", withMessage({ field: [bool("a", 1, { typeName: "M" })] })],
    ["invalid_descriptor", withMessage({ field: [bool("a", 1, { oneofIndex: 0 })] })],
    ["invalid_descriptor", withMessage({ field: [bool("a", 1, { proto3Optional: true })] })],
    [
      "invalid_descriptor",
      withMessage({
        field: [bool("a", 1, { oneofIndex: 0 }), bool("b", 2), bool("c", 3, { oneofIndex: 0 })],
        oneofDecl: [{ name: "o" }],
      }),
    ],
    [
      "invalid_descriptor",
      withMessage({
        field: [bool("a", 1, { oneofIndex: 0, proto3Optional: true }), bool("b", 2, { oneofIndex: 1 })],
        oneofDecl: [{ name: "_a" }, { name: "o" }],
      }),
    ],
  ])("%s: %j", (code, file) => {
    const { diagnostics } = errorOf(() => link(file));
    expect(diagnostics).toMatchObject([{ code, file: "a.proto", line: undefined }]);
    const folder = workspace({
      "in.binpb": encode(FileDescriptorSet, { file: [{ name: "a.proto", ...file }] }),
    });
    expect(protocSet(folder, ["--descriptor_set_in=in.binpb", "a.proto"]).bytes).toBeUndefined();
  });
});

describe("bad and large input", () => {
  const compiles = (source) => {
    const { error } = outcome(() => compile({ "a.proto": source }, { includeSourceInfo: true }));
    if (error && !(error instanceof SchemaError)) throw error;
    return !error;
  };

  test("a file cut anywhere, or with a piece cut out, compiles or gives diagnostics", () => {
    const source = EVERY_CONSTRUCT.replace(/\s+import.*|\s*extend.*/g, "").replace(
      /\(\.?[\w.]*o[A-Z]\w+\)/g,
      "features.x",
    );
    const accepted = Array.from(source, (_, length) => compiles(source.slice(0, length)));
    expect(accepted.filter(Boolean).length).toBeLessThan(source.length / 4);
    const cut = fc.tuple(fc.nat(EVERY_CONSTRUCT.length), fc.nat(30));
    for (const [at, length] of fc.sample(cut, { seed: 1, numRuns: 200 })) {
      compiles(EVERY_CONSTRUCT.slice(0, at) + EVERY_CONSTRUCT.slice(at + length));
    }
  });

  test.each([
    "message M {",
    "message M { optional group G = 1 {",
    "option (a) = { a {",
    "option a = { a: [",
    "{",
    "option (a",
  ])("%j repeated does not overflow the stack", (piece) =>
    expect(compiles(piece.repeat(20_000))).toBe(false),
  );

  test("nor does a long chain of imports, or a long cycle", () => {
    const chain = (last) => (name) => (Number(name) < 10_000 ? `import "${Number(name) + 1}";` : last);
    expect(compile(["0"], { sources: chain("") }).files).toHaveLength(10_001);
    expect(errorOf(() => compile(["0"], { sources: chain('import "0";') })).diagnostics).toMatchObject([
      { code: "import_cycle" },
    ]);
  });

  test("every one of many errors is reported", () => {
    const source = proto3(`message M { ${repeat(5000, (i) => `Nope${i} f${i} = 1;`).replaceAll("\n", "")} }`);
    const { diagnostics, message } = errorOf(() => compile({ "a.proto": source }));
    expect(diagnostics).toHaveLength(9999);
    expect(message).toMatch(/and 9979 more$/);
  });
});

describe("loadProtos", () => {
  const FILES = {
    "proto/shop/order.proto": proto3(
      'package shop; import "shop/item.proto";\n// An order.\nmessage Order { Item item = 1; }',
    ),
    "proto/shop/item.proto": proto3("package shop; message Item { optional int32 count = 1; }"),
    "proto/node_modules/bad.proto": "bad",
    "proto/.hidden/bad.proto": "bad",
    "other/shop/item.proto": proto3("package other;"),
    "empty/readme.txt": "",
  };
  const folder = workspace(FILES);
  const at = (name) => join(folder, name);
  symlinkSync(at("proto"), at("proto/shop/loop"), "junction");

  test.each([
    ["a name", ["shop/order.proto"], [at("proto")]],
    ["a path", [at("proto/shop/order.proto")], [at("empty"), at("proto")]],
    ["a folder", [at("proto")], [at("proto")]],
    ["a folder that is its own import path", [at("proto")], undefined],
    ["a prefix", ["shop/order.proto"], [`shop=${at("proto/shop")}`]],
  ])("takes %s, and keeps comments", (_, inputs, importPaths) => {
    const registry = loadProtos(inputs, { importPaths });
    const Order = registry.messageType("shop.Order");
    expect(namesOf(registry.files)).toEqual(["shop/item.proto", "shop/order.proto"]);
    expect(decode(Order, encode(Order, { item: { count: 0 } }))).toEqual({ item: { count: 0 } });
    expect(JSON.stringify(descriptorOf(Order).comments)).toContain("An order.");
  });

  test("takes the name of a folder, and of a built-in file", () => {
    const registry = loadProtos(["shop", "google/protobuf/empty.proto"], { importPaths: [at("other")] });
    expect(namesOf(registry.files)).toEqual(["shop/item.proto", "google/protobuf/empty.proto"]);
  });

  test.each([
    ["invalid_input_path", "is not under an import path", [at("other/shop/item.proto")], [at("proto")]],
    ["invalid_input_path", "is hidden by", [at("other/shop/item.proto")], [at("proto"), at("other")]],
    ["file_not_found", "no .proto files", [at("empty")], [at("empty")]],
    ["invalid_schema", 'did you mean "shop/order.proto"?', ["shop/ordr.proto"], [at("proto")]],
    ["invalid_schema", "is not found", [at("proto/nope.proto")], [at("proto")]],
    ["invalid_schema", "is not found", ["../nope.proto"], [at("proto")]],
    ["invalid_schema", 'did you mean "item.proto"?', ["order.proto"], [at("proto/shop")]],
    ["invalid_type", "list of strings", "shop/order.proto", []],
  ])("%s: %s", (code, text, inputs, importPaths) => {
    const error = errorOf(() => loadProtos(inputs, { importPaths }));
    expect(error).toBeInstanceOf(ProtobufError);
    expect(error).toMatchObject({ code, message: expect.stringContaining(text) });
  });
});
