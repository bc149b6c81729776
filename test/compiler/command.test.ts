import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { encode } from "tagwire";
import { CodeGeneratorResponse } from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { protoc } from "../support/protoc.js";
import { succeed, tagwire, workspace, writeFiles } from "../support/workspace.js";
import { expectSameSet, protocSet } from "./support.js";

const SCHEMA = {
  "a.proto": 'syntax = "proto3"; import "sub/b.proto";\n// A\nmessage A { B b = 1; }',
  "sub/b.proto": 'syntax = "proto3"; import "c.proto"; message B { C c = 1; }',
  "c.proto": 'edition = "2023"; message C { extensions 1 [verification = UNVERIFIED]; }',
};
const compile = (folder, ...args) => tagwire(["compile", ...args], { cwd: folder });
const read = (folder, name) => readFileSync(join(folder, name));

describe("descriptor sets", () => {
  test.each([
    [["a.proto", "c.proto"]],
    [["a.proto", "./sub/b.proto", "a.proto"]],
    [
      [
        "--include_imports",
        "--include_source_info",
        "--retain_options",
        "--experimental_allow_proto3_optional",
        "a.proto",
      ],
    ],
  ])("%j gives what protoc gives", (args) => {
    const folder = workspace(SCHEMA);
    succeed(compile(folder, "-oout.binpb", ...args));
    expectSameSet(read(folder, "out.binpb"), protocSet(folder, args).bytes);
  });

  test("flags come in protoc's spellings, and from a file with a byte-order mark and CRLF", () => {
    const folder = workspace({
      "x/a.proto": 'import "b.proto"; import "v/c.proto"; import "d.proto"; message A { optional B b = 1; }',
      "y/b.proto": "message B {}",
      "z z/c.proto": "",
      "w/d.proto": "",
    });
    const flags = [`--proto_path=x${delimiter}y`, "-I", "v=z z", "-I=w", "--include_imports", "x/a.proto"];
    writeFiles(folder, { args: `\ufeff${flags.join("\r\n")}\r\n\r\n` });
    succeed(compile(folder, "--descriptor_set_out", "out.binpb", "@args"));
    expectSameSet(read(folder, "out.binpb"), protocSet(folder, [...flags.slice(0, -1), "a.proto"]).bytes);
  });

  test("--descriptor_set_in supplies imports and inputs", () => {
    const folder = workspace({
      ...SCHEMA,
      "new/n.proto": 'import "a.proto"; message N { optional A a = 1; }',
    });
    succeed(
      protoc(folder, [
        "-oin.binpb",
        "--include_imports",
        "--include_source_info",
        "--retain_options",
        "a.proto",
      ]),
    );
    const elsewhere = join(folder, "new");
    for (const input of ["n.proto", "a.proto"]) {
      const args = ["--descriptor_set_in=../in.binpb", "--include_imports", "--include_source_info", input];
      succeed(compile(elsewhere, "-I.", "-oout.binpb", ...args));
      expectSameSet(read(elsewhere, "out.binpb"), protocSet(elsewhere, args).bytes);
    }
    expect(compile(folder, "--descriptor_set_in=a.proto", "-oout", "a.proto").stderr).toContain(
      "not a descriptor set",
    );
  });

  test("--dependency_out writes protoc's Make rule", () => {
    const folder = workspace(
      Object.fromEntries(Object.entries(SCHEMA).map(([name, text]) => [`p/${name}`, text])),
    );
    const args = ["-Ip", "-oout.binpb", "a.proto"];
    succeed(compile(folder, "--dependency_out=ours.d", ...args));
    succeed(protoc(folder, ["--dependency_out=theirs.d", ...args]));
    expect(String(read(folder, "ours.d"))).toBe(String(read(folder, "theirs.d")));
  });

  test("the unstable edition needs its flag, and renames the integer types", () => {
    const types = [
      "int32",
      "int64",
      "uint32",
      "uint64",
      "varint32",
      "varint64",
      "uvarint32",
      "uvarint64",
      "zigzag32",
      "zigzag64",
    ];
    const fields = types.map((type, i) => `${type} f${i} = ${i + 1};`).join(" ");
    const folder = workspace({
      "a.proto": `edition = "UNSTABLE"; message M { ${fields} }`,
      "old.proto": 'edition = "UNSTABLE"; message M { sint32 a = 1; }',
    });
    const args = ["--experimental_editions", "a.proto"];
    succeed(compile(folder, "-oout.binpb", ...args));
    expectSameSet(read(folder, "out.binpb"), protocSet(folder, args).bytes);
    expect(compile(folder, "-oout.binpb", "--experimental_editions", "old.proto").stderr).toContain(
      '"zigzag32"',
    );
  });
});

describe("failures", () => {
  const BAD = { "p/a.proto": 'syntax = "proto3";\nmessage A {\n  int a = 1;\n}\n', "out.binpb": "earlier" };

  test("an error gives its place on disk and exit code 1, and leaves the earlier output", () => {
    const folder = workspace(BAD);
    const { status, stderr } = compile(folder, "-Ip", "-oout.binpb", "a.proto");
    expect(stderr).toBe(
      `${join("p", "a.proto")}:3:3: type "int" is not defined; did you mean "int32"? [unknown_type]\n` +
        "    3 |   int a = 1;\n      |   ^~~\n",
    );
    expect(status).toBe(1);
    expect(String(read(folder, "out.binpb"))).toBe("earlier");
  });

  test("--error_format", () => {
    const folder = workspace(BAD);
    const errorsAs = (format, input = "a.proto") =>
      compile(folder, "-Ip", "-oout.binpb", `--error_format=${format}`, input).stderr;
    expect(errorsAs("msvs")).toMatch(/^p.a\.proto\(3\) : error in column=3: type "int"/);
    expect(JSON.parse(errorsAs("json"))).toMatchObject({
      file: "a.proto",
      line: 3,
      column: 3,
      code: "unknown_type",
    });
    expect(JSON.parse(errorsAs("json", "out.binpb"))).toMatchObject({
      severity: "error",
      code: "invalid_input_path",
    });
  });

  test("a warning fails only with --fatal_warnings", () => {
    const folder = workspace({ "a.proto": 'import "google/protobuf/any.proto";' });
    expect(compile(folder, "-oout.binpb", "--fatal_warnings", "a.proto").status).toBe(1);
    expect(existsSync(join(folder, "out.binpb"))).toBe(false);
    expect(succeed(compile(folder, "-oout.binpb", "a.proto")).stderr).toMatch(
      /^a\.proto:1:1: warning: .*\[unused_import]/,
    );
  });

  test("an output that cannot be written takes the others with it", () => {
    const folder = workspace(SCHEMA);
    const { status, stderr } = compile(folder, "-onew/deep/out.binpb", "--dependency_out=sub", "a.proto");
    expect([status, stderr]).toEqual([1, "error: cannot write sub: it is a folder [io_error]\n"]);
    expect(compile(folder, "-o", "a.proto", "a.proto").stderr).toContain("is one of the source files");
    expect(readdirSync(folder).sort()).toEqual(["a.proto", "c.proto", "sub"]);
  });

  test.each([
    [["a.proto"]],
    [["-oout"]],
    [["-oout", "-oagain", "a.proto"]],
    [["-oout", "--nonsense", "a.proto"]],
    [["-oout", "--x_opt=1", "a.proto"]],
    [["--x_out=out.jar", "a.proto"]],
  ])("%j is bad usage", (args) => {
    expect(compile(workspace(SCHEMA), ...args).status).toBe(2);
  });
});

describe.skipIf(process.platform === "win32")("plugins", () => {
  /** Saves its request, and answers with the file that its parameter names. */
  const PLUGIN = `#!/bin/sh
    cat > request.binpb
    cat "$(grep -ao 'answer-[a-z]*' request.binpb)"`;
  const SUPPORTS_ALL = { supportedFeatures: 3, minimumEdition: 998, maximumEdition: 1002 };
  const USE = "--plugin=protoc-gen-x=plugin.sh";

  function withPlugin(responses, schema = SCHEMA) {
    const folder = workspace({ ...schema, "ours/.keep": "", "theirs/.keep": "" });
    writeFileSync(join(folder, "plugin.sh"), PLUGIN, { mode: 0o755 });
    for (const [name, response] of Object.entries(responses))
      writeFiles(folder, {
        [`answer-${name}`]:
          response instanceof Uint8Array ? response : encode(CodeGeneratorResponse, response),
      });
    return folder;
  }

  test("a plugin gets protoc's request, and later ones insert into its files as under protoc", () => {
    const content = "top\n  \t// @@protoc_insertion_point(line)\nf(/* @@protoc_insertion_point(inline) */)\n";
    const folder = withPlugin({
      first: { ...SUPPORTS_ALL, file: [{ name: "d/f.txt", content }, { content: "more é" }] },
      second: {
        ...SUPPORTS_ALL,
        file: [
          { name: "d/f.txt", insertionPoint: "line", content: "a\n\n$& b" },
          { content: "c\n" },
          { name: "d/f.txt", insertionPoint: "line", content: "d" },
          { name: "d/f.txt", insertionPoint: "inline", content: "e" },
        ],
      },
    });
    const args = (out) => [
      USE,
      `--x_out=answer-first:${out}`,
      "--x_out",
      `answer-second,p:${out}`,
      "--x_opt=q",
      "--x_opt=r=s",
      "a.proto",
      "c.proto",
    ];
    succeed(protoc(folder, args("theirs")));
    const request = read(folder, "request.binpb");
    succeed(compile(folder, ...args("ours")));
    expect(read(folder, "request.binpb").toString("latin1")).toBe(request.toString("latin1"));
    expect(String(read(folder, "ours/d/f.txt"))).toBe(String(read(folder, "theirs/d/f.txt")));
  });

  const files = (...file) => ({ ...SUPPORTS_ALL, file: [{ name: "fine.txt" }, ...file] });
  test.each([
    ["not a file inside the output folder", files({ name: "../escaped.txt" })],
    ["not a file inside the output folder", files({ name: "link/escaped.txt" })],
    ["not a file inside the output folder", files({ name: "dangling" })],
    ["generated twice", files({ name: "./fine.txt" })],
    ["no insertion point", files({ name: "fine.txt", insertionPoint: "p" })],
    ["has not generated", files({ name: "other.txt", insertionPoint: "p" })],
    ["cannot write", files({ name: "fine.txt/inner.txt" })],
    ["has no name", { ...SUPPORTS_ALL, file: [{ content: "a" }] }],
    ["it went wrong", { ...files(), error: "it went wrong" }],
    ["uses proto3 optional fields", { ...files(), supportedFeatures: 2 }],
    ["uses editions", { ...files(), supportedFeatures: 1 }],
    ["uses edition 2024", { ...files(), maximumEdition: 1000 }],
    ["is not a CodeGeneratorResponse", Buffer.from("hello")],
  ])("fails with %j, and writes nothing", (message, response) => {
    const schema = {
      "a.proto": 'syntax = "proto3"; message A { optional bool a = 1; }',
      "c.proto": 'edition = "2024";',
    };
    const folder = withPlugin({ response }, schema);
    symlinkSync("../theirs", join(folder, "ours/link"));
    symlinkSync("../theirs/nothing", join(folder, "ours/dangling"));
    const { status, stderr } = compile(folder, USE, "--x_out=answer-response:ours", "a.proto", "c.proto");
    expect(stderr).toContain(message);
    expect(status).toBe(1);
    expect(readdirSync(join(folder, "ours")).sort()).toEqual([".keep", "dangling", "link"]);
    expect(readdirSync(join(folder, "theirs"))).toEqual([".keep"]);
  });

  test("a plugin that is missing or fails is named", () => {
    expect(compile(withPlugin({}), USE, "--x_out=answer-none:ours", "a.proto").stderr).toContain(
      "plugin.sh failed with exit code 1",
    );
    expect(compile(workspace(SCHEMA), "--absent_out=.", "a.proto").stderr).toContain(
      "protoc-gen-absent is not found",
    );
  });
});
