import { existsSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { protoc } from "../../support/protoc.js";
import { run, succeed, tagwire, workspace, writeFiles } from "../../support/workspace.js";
import { cells, schema } from "./support.js";

const [NARROW, WIDE] = [schema("int32 v = 1;"), schema("int64 v = 1;")];
const WIDENED = "safe misread safe rejected";
const holder = (name) => `syntax = "proto3"; package t; import "${name}"; message Holder { M m = 1; }`;

const check = (cwd, ...args) => tagwire(["check", ...args], { cwd });
function report(cwd, ...args) {
  const { stdout, stderr, status } = check(cwd, ...args, "--format=json");
  expect(stderr).toBe("");
  const parsed = JSON.parse(stdout);
  expect(status).toBe(parsed.failed ? 100 : 0);
  return parsed;
}

describe("on disk", () => {
  const folder = workspace({
    "old/a/m.proto": NARROW,
    "old/a/h.proto": holder("a/m.proto"),
    "new/a/m.proto": WIDE,
    "new/a/h.proto": holder("a/m.proto"),
    "bad/m.proto": schema("int32 v = 1"),
    "none/notes.txt": "not a schema",
    "empty.binpb": "",
    "blank/m.proto": 'syntax = "proto3"; package t;',
    "latin.json": Buffer.from('{ "accept": [{ "path": "t.M.v", "reason": "caf\xe9" }] }', "latin1"),
    "check.json": `\ufeff${JSON.stringify({ accept: [{ path: "t.M.v", reason: "planned" }] })}`,
    "typo.json": '{ "acept": [] }',
  });

  test("declarations that lone CRs hide in a comment are warned of", () => {
    writeFiles(folder, { "cr/m.proto": 'syntax = "proto3";\rmessage A {}\r// b\rmessage B {}\r' });
    expect(check(folder, "cr", "--against", "cr").stderr).toContain("line_breaks");
  });

  test("the report for people", () => {
    const { status, stdout } = check(folder, "new", "--against", "old", "--encoding", "binary");
    expect(status).toBe(100);
    expect(stdout).toContain(`new/a/m.proto:2: t.M.v: its type changed from int32 to int64 [type_changed]
  misread    binary, forward
    written  t.M { v: 2147483648 }
    bytes    08 80 80 80 80 08
    read     v: -2147483648
`);
    expect(stdout).toMatch(
      /\nbinary +safe +misread\n\nRollout: readers first\.\nFailed: 1 breaking change, 1 relay risk\.\n$/,
    );
  });

  test.each([
    "new/a/m.proto --against old/a/m.proto",
    "new --against old -I .",
    "new/a/h.proto --against old/a/h.proto -I new",
  ])("%s", (args) => {
    expect(cells(report(folder, ...args.split(" ")))).toBe(WIDENED);
  });

  test("a descriptor set, with or without its imports", () => {
    succeed(protoc(join(folder, "old"), ["-o../whole.binpb", "--include_imports", "a/h.proto"]));
    succeed(protoc(join(folder, "old"), ["-o../part.binpb", "a/h.proto"]));
    expect(cells(report(folder, "new", "--against", "whole.binpb"))).toBe(WIDENED);
    expect(cells(report(folder, "new", "--against", "part.binpb", "-I", "old"))).toBe(WIDENED);
    expect(check(folder, "new", "--against", "part.binpb").stderr).toMatch(
      /part\.binpb lacks its import "a\/m\.proto".*--include_imports/,
    );
  });

  test.each([
    "--direction=backward",

    "--accept=type_changed:t.M.v=planned",
    "--config=check.json",
  ])("%s passes", (flag) => {
    expect(report(folder, "new", "--against", "old", flag).failed).toBe(false);
  });

  test.each([
    ["bad --against old", 1, /bad\/m\.proto:2:\d+/],
    ["new --against none", 1, /no \.proto files in none/],
    ["new --against blank", 1, /blank declares nothing/],
    ["blank/m.proto --against old", 1, /declares nothing/],
    ["new --against old --config latin.json", 1, /latin\.json: .*not valid UTF-8/],
    ["new --against missing", 1, /no file or folder missing/],
    ["new --against empty.binpb", 1, /empty\.binpb is neither/],
    ["new --against old --config typo.json", 1, /did you mean "accept"/],
    ["new --against old --accept t.M.v", 2, /PATH=REASON/],
  ])("%s is refused", (args, status, stderr) => {
    expect(check(folder, ...args.split(" "))).toMatchObject({
      status,
      stdout: "",
      stderr: expect.stringMatching(stderr),
    });
  });
});

describe("in git", () => {
  const folder = workspace({
    "proto/h.proto": holder("lib/m.proto"),
    "proto/v.proto": 'syntax = "proto3"; import "vendor.proto"; message V { Vendor v = 1; }',
    "common/m.proto": NARROW,
    "vendor/vendor.proto": 'syntax = "proto3"; message Vendor {}',
    ".gitignore": "vendor",
  });
  const identity = [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "commit.gpgsign=false",
  ];
  const git = (...args) => succeed(run("git", [...identity, ...args], { cwd: folder })).stdout;
  const commit = (tag) => [git("add", "-A"), git("commit", "-m", tag), git("tag", tag)];
  symlinkSync("../common", join(folder, "proto/lib"));
  git("init");
  commit("v1");
  writeFiles(folder, { "common/m.proto": schema("") });
  commit("v2");
  writeFiles(folder, { "common/m.proto": WIDE });

  test("the old files come from the commit, through links, and the working tree stays as it is", () => {
    const before = git("status", "--porcelain");
    const { findings } = report(folder, "proto", "--against", "git:v1", "-I", "vendor");
    expect(findings[0]).toMatchObject({ file: "proto/lib/m.proto", against: "git:v1", code: "type_changed" });
    expect(cells(report(join(folder, "common"), "m.proto", "--against", "git:v1"))).toBe(WIDENED);
    expect(git("status", "--porcelain")).toBe(before);
  });

  test("both sides may be commits", () => {
    expect(cells(report(folder, "git:v2:common", "--against", "git:v1"))).toBe("ignored safe ignored safe");
  });

  test.each(["v1 v2", "v2 v1"])("the history %s catches a reused number", (tags) => {
    writeFiles(folder, { "next/m.proto": schema("int32 other = 1;") });
    const { findings } = report(
      folder,
      "next",
      ...tags.split(" ").map((tag) => `--against=git:${tag}:common`),
      "--encoding=binary",
    );
    expect(findings.filter(({ fails }) => fails)).toMatchObject(
      Array(2).fill({ code: "number_reused", against: "git:v1:common" }),
    );
    rmSync(join(folder, "next"), { recursive: true });
  });

  test.each(["--output=made", "v1;touch made $(touch made)"])("the ref %j is unknown", (ref) => {
    expect(check(folder, "common", `--against=git:${ref}`)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("no git ref"),
    });
    expect(existsSync(join(folder, "made"))).toBe(false);
  });

  test("a path that the commit lacks is an error", () => {
    expect(check(folder, "vendor", "--against=git:v1")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("vendor in git:v1"),
    });
  });
});
