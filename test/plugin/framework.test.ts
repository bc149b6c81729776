import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { compile } from "tagwire/compiler";
import { callPlugin } from "tagwire/plugin";
import { getOption } from "tagwire/reflect";
import { describe, expect, test } from "vitest";
import { protoc } from "../support/protoc.js";
import { typeErrors } from "../support/typescript.js";
import { CLI, ROOT, run, succeed, workspace } from "../support/workspace.js";
import { GENERATOR, pluginFlag } from "./support.js";

const SOURCES = {
  "a/one.proto": `syntax = "proto3"; package one; import "b/two.proto"; import "google/protobuf/any.proto";
    message Item { message Part {} two.Item other = 1; google.protobuf.Any any = 2; map<string, bool> flags = 3; }`,
  "b/two.proto": `syntax = "proto3"; package two; message Item {}`,
};
const request = { protoFile: compile(SOURCES).files, fileToGenerate: ["a/one.proto"] };
const call = (generate, parameter = "", parameters = {}) =>
  callPlugin({ name: "protoc-gen-test", parameters, generate }, { ...request, parameter });

test("imports are collected, sorted, made relative and kept from clashing", async () => {
  const { file } = await call(({ files, createFile }) => {
    const [item] = files[0].messages;
    const out = createFile("a/deep/out.ts");
    out.print(out.declare("Any"), out.declare("class"), [[out.import(item)], undefined, false]);
    out.print(out.import(item.fields[0].message), out.importType(item.messages[0]));
    out.print(out.importType(item.fields[1].message), out.importType("encode", "tagwire"));
    out.print(out.import("encode", "tagwire"), out.import("help", "./support.js"));
    out.header("// header");
  }, "import-extension=ts");
  expect(file.map(({ content }) => content.split("\n"))).toEqual([
    [
      "// header",
      'import { Item as Item$1 } from "../../b/two_pb.ts";',
      'import { help } from "../../support.js";',
      'import { Item, type Item_Part } from "../one_pb.ts";',
      'import { encode } from "tagwire";',
      'import type { Any as Any$1 } from "tagwire/wkt";',
      ...["Any", "class$1", "Item", "Item$1", "Item_Part", "Any$1", "encode", "encode", "help", ""],
    ],
  ]);
});

describe("parameters", () => {
  const spec = { style: ["short", "long"], verbose: false, prefix: "/" };
  const read = async (text) => {
    let seen;
    const { error } = await call(({ parameters }) => void (seen = parameters), text, spec);
    return error ?? seen;
  };

  test("have defaults, and take the last value given", async () => {
    const common = { import_extension: ".js", int64: "bigint" };
    expect(await read("")).toEqual({ ...common, style: "short", verbose: false, prefix: "/" });
    expect(await read("style=short,verbose,,prefix=a=b,style=long")).toEqual({
      ...common,
      style: "long",
      verbose: true,
      prefix: "a=b",
    });
    expect(await read("verbose=true,verbose=false")).toMatchObject({ verbose: false });
  });

  test.each([
    ["style=medium", 'style takes short or long, not "medium"'],
    ["style", 'style takes short or long, not ""'],
    ["verbose=1", 'verbose takes true or false, not "1"'],
    ["constructor=1", "there are style, verbose, prefix, import_extension, int64"],
    ["__proto__=1", 'there is no parameter "__proto__"'],
  ])("refuse %s", async (text, message) => expect(await read(text)).toContain(message));
});

test.each([
  ["a path out of the folder", ({ createFile }) => createFile("../x"), "[invalid_output]"],
  ["an absolute path", ({ createFile }) => createFile("/x"), "[invalid_output]"],
  ["a drive", ({ insertInto }) => insertInto("C:x", "p"), "[invalid_output]"],
  ["one name twice", ({ createFile }) => [createFile("x"), createFile("x")], "[duplicate_name]"],
  ["code as a name", ({ createFile }) => createFile("x").import("a; b", "c"), "[invalid_type]"],
  ["an object as a line", ({ createFile, files }) => createFile("x").print(files[0]), "[invalid_type]"],
  [
    "a map's entry as an import",
    ({ createFile, files }) => createFile("x").import(files[0].messages[0].fields[2].message),
    "no export for message one.Item.FlagsEntry",
  ],
  ["a rejection", () => Promise.reject(new Error("no luck")), /^no luck$/],
  ["an error with no message", () => Promise.reject(new Error()), "the plugin failed"],
  ["a fault in the plugin", ({ files }) => files[5].name, /TypeError.*framework\.test/s],
])("%s is the answer's error, with no files", async (_, action, expected) => {
  const response = await call((context) => {
    context.createFile("first.txt").print("text");
    return action(context);
  });
  expect(response.error).toMatch(expected);
  expect(response.file).toEqual([]);
});

test("a plugin sees options of source retention, unless it asks not to", async () => {
  const sources = {
    "a.proto": `syntax = "proto2"; import "google/protobuf/descriptor.proto"; option (draft) = true;
      extend google.protobuf.FileOptions { optional bool draft = 5000 [retention = RETENTION_SOURCE]; }`,
  };
  const both = {
    fileToGenerate: ["a.proto"],
    protoFile: compile(sources).files,
    sourceFileDescriptors: compile(sources, { retainOptions: true }).files.slice(-1),
  };
  const seen = [];
  const generate = ({ files }) => void seen.push(getOption(files[0], "draft"));
  for (const retainOptions of [undefined, false])
    await callPlugin({ name: "x", retainOptions, generate }, both);
  expect(seen).toEqual([true, undefined]);
});

test("under protoc, a plugin inserts code and its imports into our generated file", async () => {
  const folder = workspace({
    ...SOURCES,
    "a/one.proto": `// @@protoc_insertion_point(module_scope)\n${SOURCES["a/one.proto"]}
      // @@protoc_insertion_point(module_scope)
      message encode {}`,
    "extra.js": `import { runPlugin } from "tagwire/plugin";
      await runPlugin({ name: "protoc-gen-extra", generate({ files, insertInto }) {
        console.log("logging is safe");
        const [item] = files[0].messages;
        const out = insertInto("a/one_pb.ts", "module_scope");
        const other = out.import("create", "tagwire") + "(" + out.import(item.fields[0].message) + ")";
        out.print("export const bytes = " + out.import("encode", "tagwire") + "(" + out.import(item) + ", { other: " + other + " });");
      } });`,
  });
  const plugins = [
    pluginFlag(folder, "tagwire", GENERATOR),
    pluginFlag(folder, "extra", join(folder, "extra.js")),
  ];
  const result = succeed(
    protoc(folder, [...plugins, "--tagwire_out=.", "--extra_out=.", ...Object.keys(SOURCES)]),
  );
  expect(result.stderr).toContain("logging is safe");
  expect(typeErrors(folder)).toBe("");
  expect((await import(pathToFileURL(join(folder, "a/one_pb.ts")).href)).bytes).toEqual(Uint8Array.of(10, 0));
});

test("the commands of examples/custom-plugin write a route table that works", async () => {
  const out = workspace();
  const readme = readFileSync(join(ROOT, "examples/custom-plugin/README.md"), "utf8");
  const env = { ...process.env, PATH: join(ROOT, "node_modules/.bin") + delimiter + process.env.PATH };
  for (const [, command] of readme.matchAll(/^npx tagwire (.*)$/gm)) {
    const args = command.split(" ").map((word) => word.replace(".tmp/routes", out));
    succeed(run(process.execPath, [CLI, ...args], { cwd: ROOT, env }));
  }
  expect(readFileSync(join(out, "shop_routes.ts"), "utf8")).toContain("/** Looks up one order. */");
  const { OrdersRoutes } = await import(pathToFileURL(join(out, "shop_routes.ts")).href);
  expect(Object.entries(OrdersRoutes).map(([path, { output }]) => [path, output.typeName])).toEqual([
    ["/api/orders/get", "shop.Order"],
    ["/api/orders/cancel", "google.protobuf.Empty"],
  ]);
  const plugin = join(ROOT, "examples/custom-plugin/protoc-gen-routes.ts");
  expect(typeErrors(out, {}, [".", plugin])).toBe("");
});
