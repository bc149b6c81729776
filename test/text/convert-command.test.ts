import { spawn } from "node:child_process";
import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { hex } from "../support/codecs.js";
import { protoc } from "../support/protoc.js";
import { CLI, succeed, tagwire, workspace } from "../support/workspace.js";
import { FILES, SCHEMAS } from "./schemas.js";

const BYTES = hex("0a02c3a9 1800");
const JSON_TEXT = `{\n  "name": "é",\n  "age": 0\n}\n`;
const TEXT = `name: "\\303\\251"\nage: 0\n`;
const folder = workspace({ ...SCHEMAS, "data/one.json": JSON_TEXT });
succeed(protoc(folder, ["-oset.binpb", ...FILES]));

const PLAIN = ["convert", "--schema", "set.binpb", "--type", "three.Plain"];
const convert = (from, to, input, ...flags) =>
  tagwire([...PLAIN, "--from", from, "--to", to, ...flags], { cwd: folder, input });
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("one message", () => {
  test.each([
    ["binary", BYTES, "json", JSON_TEXT],
    ["json", JSON_TEXT, "text", TEXT],
    ["text", TEXT, "hex", "0a02c3a91800\n"],
    ["hex", "0x0A, 0x2 c3:a9\r\n\\x18\\x00", "base64", "CgLDqRgA\n"],
    ["base64", "CgLD\r\nqRgA\r\n", "jsonl", `{"name":"é","age":0}\n`],
    ["json", utf16(`\ufeff${JSON_TEXT.replaceAll("\n", "\r\n")}`), "text", TEXT],
    ["text", utf16(`name: "é" age: 0`).swap16(), "text", TEXT],
    ["text", `\ufeff# note\rname: "é"\rage: 0`, "text", TEXT],
  ])("case %#, from %s", (from, input, to, stdout) => {
    expect(convert(from, to, input)).toMatchObject({ status: 0, stdout, stderr: "" });
  });

  test("takes a .proto file or a folder, and the format from the file's name", () => {
    for (const schema of ["three.proto", "."]) {
      const args = [
        "convert",
        "--schema",
        schema,
        "--type",
        "three.Plain",
        "--to",
        "binary",
        "data/one.json",
      ];
      expect(succeed(tagwire(args, { cwd: folder })).bytes).toEqual(BYTES);
    }
  });

  test("knows the well-known types that no file imports", () => {
    const json = `{"any":{"@type":"x/google.protobuf.Duration","value":"2s"}}`;
    expect(convert("json", "text", json, "--compact").stdout).toBe(
      "any { [x/google.protobuf.Duration] { seconds: 2 } }\n",
    );
  });

  test("warns of dropped unknown fields, inside an Any too", () => {
    const bytes = Buffer.concat([
      hex("3a03f80101 42140a0d"),
      Buffer.from("x/three.Plain"),
      hex("1203800201"),
    ]);
    expect(convert("binary", "json", bytes)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("dropped 2 unknown fields (number 31 in items[0], number 32 in any)"),
    });
    expect(convert("binary", "text", bytes).stderr).toContain("--print-unknown");
    const kept = convert("binary", "text", bytes, "--print-unknown");
    expect(kept.stderr).toBe("");
    expect(Buffer.from(convert("text", "binary", kept.stdout, "--read-unknown").bytes)).toEqual(bytes);
  });

  test.each([
    ["json", `{\n"items": [{"cuont": 1}]}`, /items\[0\].*did you mean "count".*line 2/],
    ["text", Buffer.from(`\nname: "caf\xe9"`, "latin1"), /not valid UTF-8 \(byte 0xe9\).*line 2, column 11/],
    ["json", utf16(`\ufeff{"name": "\ud800"}`), /not valid UTF-16/],
    ["hex", "00000000: 1001", /hex digits \(line 1, column 9\)/],
    ["base64", "Cg*", /base64 \(line 1, column 3\)/],
    ["binary", hex("3a020a05"), /items\[0\].name: .*byte 3/],
    ["binary", gzipSync(BYTES), /is gzip/],
  ])("case %#: bad %s names its cause", (from, input, stderr) => {
    expect(convert(from, "json", input)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(stderr),
    });
  });
});

describe("streams", () => {
  const LINES = `{"count":1}\n{}\n{"name":"é"}\n`;
  const STREAM = hex("021001 00 040a02c3a9");

  test("go to and from JSON Lines", () => {
    expect(convert("delimited", "jsonl", STREAM).stdout).toBe(LINES);
    const saved = utf16(`\ufeff${LINES.replaceAll("\n", "\r\n\r\n").trimEnd()}`);
    expect(convert("jsonl", "delimited", saved).bytes).toEqual(STREAM);
    expect(convert("delimited", "binary", STREAM).status).toBe(2);
  });

  test("are what binary and json mean under --delimited", () => {
    expect(convert("binary", "json", STREAM, "--delimited").stdout).toBe(LINES);
    expect(convert("json", "binary", LINES, "--delimited").bytes).toEqual(STREAM);
    expect(convert("hex", "text", "", "--delimited").status).toBe(2);
  });

  test("keep what came before a fault, and say where it is", () => {
    expect(convert("jsonl", "jsonl", `${LINES}\n{"count":"x"}\n{}`)).toMatchObject({
      status: 1,
      stdout: LINES,
      stderr: expect.stringMatching(/message 4: count: .*line 5, column 10/),
    });
    expect(convert("delimited", "jsonl", Buffer.concat([STREAM, hex("0510")]))).toMatchObject({
      status: 1,
      stdout: LINES,
      stderr: expect.stringContaining("[truncated]"),
    });
  });

  test("answer before the input ends, and end quietly when the reader goes", async () => {
    const child = spawn(process.execPath, [CLI, ...PLAIN, "--from=jsonl", "--to=text"], { cwd: folder });
    const stderr = child.stderr.toArray();
    child.stdin.on("error", () => {}).write(`{"count":1}\n`);
    expect(`${await once(child.stdout, "data")}`).toBe("count: 1\n");
    child.stdout.destroy();
    child.stdin.end(LINES.repeat(20_000));
    expect(await once(child, "exit")).toEqual([0, null]);
    expect(await stderr).toEqual([]);
  });
});
