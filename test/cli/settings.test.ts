import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, run, succeed } from "../support/workspace.js";
import { project, proto, QUIET_SUCCESS } from "./support.js";

const CONFIG = "tagwire.config.json";
const SCHEMAS = { "proto/x/a.proto": proto("message A { int64 n = 1; }") };

describe("a config file", () => {
  const text = JSON.stringify({ version: 1, inputs: ["proto"], out: "gén", int64: "string" }, null, 2);

  test.each([
    ["UTF-8 with a BOM and CRLF", `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ])("in %s makes a bare `generate` work", (_, content) => {
    const { generate, read } = project({ ...SCHEMAS, [CONFIG]: content });
    expect(generate()).toMatchObject(QUIET_SUCCESS);
    expect(read("gén/x/a_pb.ts")).toContain("n: string;");
  });

  test("is found from below, gives one file its usual name, and yields to flags", () => {
    const { generate, list, read } = project({ ...SCHEMAS, [CONFIG]: text });
    expect(generate("a.proto --int64 number", "proto/x")).toMatchObject(QUIET_SUCCESS);
    expect(list("gén")).toEqual(["x/a_pb.ts"]);
    expect(read("gén/x/a_pb.ts")).toContain("n: number;");
    expect(generate("--no-config proto")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--out"),
    });
  });

  test("may be named, needs no version, and has paths that start at its own folder", () => {
    const settings = { inputs: ["acme/x"], importPaths: ["acme=../proto"], out: "..\\gen", target: "js" };
    const { generate, list } = project({ ...SCHEMAS, "config/web.json": JSON.stringify(settings) });
    expect(generate("--config config/web.json")).toMatchObject(QUIET_SUCCESS);
    expect(list()).toEqual(["acme/x/a_pb.d.ts", "acme/x/a_pb.js"]);
    expect(generate("--config none.json").stderr).toMatch(/cannot read none.json.*\[io_error\]/);
  });

  test.each([
    ['{ "importPath": [] }', 'there is no setting "importPath"; did you mean "importPaths"?'],
    ['{ "__proto__": {} }', 'there is no setting "__proto__"; the settings are inputs, '],
    ['{ "inputs": "proto" }', '"inputs" must be a list of paths'],
    ['{ "target": "go" }', '"target" must be one of "ts", "js"'],
    ['{ "version": 2, "later": 1 }', "version 2 needs a newer tagwire"],
    ['{ "out": "a",\n  "out": "b" }', "the key is given twice (line 2, column 3)"],
    ["[]", "expected an object"],
    [Buffer.from('{ "out": "gén" }', "latin1"), "the file is neither UTF-8 nor UTF-16"],
  ])("%s is refused", (content, message) => {
    const { status, stderr } = project({ [CONFIG]: content }).generate();
    expect(status).toBe(1);
    expect(stderr).toContain(`error: ${CONFIG}: ${message}`);
    expect(stderr).toContain("[invalid_config]");
  });

  test("that is absent, with no input, is a usage error that names both ways", () => {
    expect(project({}).generate("--out gen")).toMatchObject({
      status: 2,
      stderr: `error: no input: give .proto files or folders, or "inputs" in ${CONFIG}\n`,
    });
  });
});

describe("buf's files", () => {
  const MODULES = {
    "api/shop/order.proto": proto("message Order { Money total = 1; }", "common/money.proto"),
    "api/drafts/broken.proto": "not a schema",
    "2024/common/money.proto": proto("message Money {}"),
  };
  const LAYOUTS = {
    v2: { "buf.yaml": "version: v2\nmodules:\n  - path: api\n    excludes: [api/drafts]\n  - path: 2024\n" },
    "v2 with includes": {
      "buf.yaml": "version: v2\nmodules:\n  - { path: api, includes: [api/shop] }\n  - path: 2024\n",
    },
    "buf.work.yaml": {
      "buf.work.yaml": "version: v1\ndirectories: [api, 2024]\n",
      "api/buf.yaml": "version: v1\nbuild:\n  excludes: [drafts]\n",
    },
    v1beta1: { "buf.yaml": "version: v1beta1\nbuild:\n  roots: [api, 2024]\n  excludes: [api/drafts]\n" },
  };

  test.each(Object.keys(LAYOUTS))("%s gives the files and names that buf finds", (layout) => {
    const { folder, generate, list, path } = project({ ...MODULES, ...LAYOUTS[layout] });
    const env = { ...process.env, BUF_CACHE_DIR: path(".cache") };
    const listed = succeed(
      run(join(ROOT, "node_modules/.bin/buf"), ["ls-files", "--format=import"], { cwd: folder, env }),
    );
    expect(generate("--out gen")).toMatchObject(QUIET_SUCCESS);
    expect(list()).toEqual(listed.stdout.trim().replaceAll(".proto", "_pb.ts").split("\n").sort());

    rmSync(path("gen"), { recursive: true });
    expect(generate("--out ../../gen order.proto --include-imports", "api/shop")).toMatchObject(
      QUIET_SUCCESS,
    );
    expect(list()).toEqual(["common/money_pb.ts", "shop/order_pb.ts"]);
  });

  test("are found beside an input, in UTF-16 too, and are not read when -I is given", () => {
    const yaml = Buffer.from("\ufeffversion: v1\r\n", "utf16le");
    const { generate, list, write } = project({ ...SCHEMAS, "proto/buf.yaml": yaml });
    expect(generate("--out gen proto/x")).toMatchObject(QUIET_SUCCESS);
    expect(list()).toEqual(["x/a_pb.ts"]);
    write({ "proto/buf.yaml": "version: v1\nbuild: [\n" });
    expect(generate("--out gen proto").stderr).toMatch(
      /^error: proto\/buf.yaml: .* line 3.*\[invalid_config\]\n$/,
    );
    expect(generate("--out gen -I proto proto")).toMatchObject(QUIET_SUCCESS);
  });

  test("with deps that are not on disk say how to get them", () => {
    const { status, stderr } = project({
      "buf.yaml": "version: v2\ndeps: [buf.build/googleapis/googleapis]\n",
      "a.proto": proto("", "google/type/date.proto"),
    }).generate("--out gen");
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /"google\/type\/date.proto" is not found.*buf.build\/googleapis\/googleapis.*buf export/s,
    );
  });
});
