import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { GOOGLEAPIS } from "../../scripts/references.js";
import { protoc } from "../support/protoc.js";
import { ROOT, run, succeed, tagwire, workspace } from "../support/workspace.js";
import { GENERATOR, pluginFlag, readTree } from "./support.js";

const GOOGLE_FILES = ["annotations", "http", "client", "launch_stage"].map(
  (name) => `google/api/${name}.proto`,
);
const SOURCES = {
  ...Object.fromEntries(GOOGLE_FILES.map((name) => [name, readFileSync(join(GOOGLEAPIS, name))])),
  "options.proto": `syntax = "proto2"; package acme; import "google/protobuf/descriptor.proto";
    message Rule {
      oneof kind { string exact = 1; } optional int32 max = 2; map<string, int32> weights = 3;
      optional group Part = 4 { oneof side { int32 left = 1; } optional int32 right = 2; }
      extensions 10 to 20 [verification = UNVERIFIED];
    }
    extend Rule { optional string note = 10; }
    extend google.protobuf.FieldOptions {
      optional Rule rule = 5001; repeated int32 codes = 5000 [packed = true];
      optional string draft = 5002 [retention = RETENTION_SOURCE];
    }`,
  "shop/order.proto": `syntax = "proto3"; package shop;
    import "options.proto"; import "google/api/annotations.proto"; import "google/protobuf/timestamp.proto";
    // An order.
    message Order {
      optional int64 id = 1 [(acme.draft) = "x"]; // Zero is an id too.
      map<string, bytes> tags = 2 [
        (acme.rule) = { [acme.note]: "n" max: 1 weights { key: "z" value: 1 } weights { key: "a" value: 2 } exact: "e"
          part { right: 2 left: 1 } },
        deprecated = true, (acme.codes) = 2, (acme.codes) = 1];
      google.protobuf.Timestamp at = 3 [json_name = "when"];
    }
    service Orders { rpc Put(Order) returns (stream Order) { option (google.api.http) = { body: "*" post: "/v1" }; } }`,
  "shop/new.proto": `edition = "2023"; package shop; import public "shop/order.proto";
    message New { Order order = 1 [features.message_encoding = DELIMITED]; double ratio = 2 [default = 1e21]; }`,
};
const names = Object.keys(SOURCES);
const folder = workspace(Object.fromEntries(names.map((name) => [`proto/${name}`, SOURCES[name]])));
const schemas = join(folder, "proto");
const plugin = pluginFlag(folder, "tagwire", GENERATOR);
let runs = 0;

/** The files that `action` writes into a new folder. */
function written(action) {
  const out = join(folder, `out${runs++}`);
  mkdirSync(out);
  succeed(action(out));
  return readTree(out);
}
const generated = (...args) =>
  written((out) => tagwire(["generate", "-I.", "--out", out, ...args], { cwd: schemas }));
const underProtoc = (...args) => written((out) => protoc(schemas, [plugin, `--tagwire_out=${out}`, ...args]));

describe.each([
  { flags: [], parameters: [], count: 7 },
  {
    flags: ["--target=js", "--int64=string", "--import-extension=none"],
    parameters: ["target=js", "int64=string", "import_extension=none"],
    count: 14,
  },
])("with the parameters $parameters", ({ flags, parameters, count }) => {
  const expected = generated(...flags, ...names);

  test("protoc gives the files of `tagwire generate`", () => {
    expect(Object.keys(expected)).toHaveLength(count);
    expect(underProtoc(...parameters.map((each) => `--tagwire_opt=${each}`), ...names)).toEqual(expected);
  });

  test("buf gives them too", () => {
    const template = (out) => ({
      version: "v2",
      plugins: [
        {
          local: [process.execPath, GENERATOR],
          out,
          opt: parameters,
          strategy: count > 7 ? "all" : "directory",
        },
      ],
    });
    const buf = (out) =>
      run(join(ROOT, "node_modules/.bin/buf"), ["generate", "--template", JSON.stringify(template(out))], {
        cwd: schemas,
        env: { ...process.env, BUF_CACHE_DIR: join(folder, "cache") },
      });
    expect(written(buf)).toEqual(expected);
  });
});

test("include_imports is --include-imports, and leaves out options of source retention too", () => {
  expect(underProtoc("--tagwire_opt=include_imports", "shop/new.proto")).toEqual(
    generated("--include-imports", "shop/new.proto"),
  );
});

test("protoc accepts it for the newest editions", () => {
  const cwd = workspace({
    "options.proto": SOURCES["options.proto"],
    "a.proto": `edition = "2024"; import option "options.proto"; export message A { int32 x = 1 [(acme.codes) = 1]; }`,
    "b.proto": `edition = "2026"; import "a.proto"; message B { A a = 1; }`,
  });
  expect(written((out) => protoc(cwd, [plugin, `--tagwire_out=${out}`, "a.proto", "b.proto"]))).toEqual(
    written((out) => tagwire(["generate", "--out", out, "a.proto", "b.proto"], { cwd })),
  );
});

test("a bad parameter fails the run, and names the right one", () => {
  const { status, stderr } = protoc(schemas, [plugin, `--tagwire_out=targt=js:${folder}`, "options.proto"]);
  expect(status).toBe(1);
  expect(stderr).toContain('there is no parameter "targt"; did you mean "target"? [invalid_parameter]');
});

test("run by hand, it explains itself", () => {
  const direct = (args, input) => run(process.execPath, [GENERATOR, ...args], { input });
  expect(direct(["--help"]).stdout).toMatch(/target=ts\|js.*Example:\n {2}protoc .*--tagwire_out/s);
  expect(direct(["--version"]).stdout).toMatch(/^protoc-gen-tagwire \d+\.\d+\.\d+/);
  expect(direct([], "message M {}")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("the input is not a CodeGeneratorRequest"),
  });
});
