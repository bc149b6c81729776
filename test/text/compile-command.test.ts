import { expect, test } from "vitest";
import { hex, toHex } from "../support/codecs.js";
import { protoc } from "../support/protoc.js";
import { succeed, tagwire, workspace } from "../support/workspace.js";
import { FILES, SCHEMAS, VALID, WITH_UNKNOWN } from "./schemas.js";

const folder = workspace(SCHEMAS);
const compile = (args, input) => tagwire(["compile", ...args], { cwd: folder, input });

function expectAsProtoc(args, input) {
  const theirs = succeed(protoc(folder, args, input));
  const ours = succeed(compile(args, input));
  expect(ours.stderr).toBe(theirs.stderr);
  if (args[0].startsWith("--encode")) expect(toHex(ours.bytes)).toBe(toHex(theirs.bytes));
  else expect(ours.stdout).toBe(theirs.stdout);
  return theirs.bytes;
}

// Beyond what a plain message holds: map entries out of order and repeated, and a number too large for its jstype.
const TEXT = `${VALID.map((text) => `others {\n${text}\n}`).join("\n")}
  children { key: 9 } children { key: 2 value { late: 1 } } children { key: 2 } small: -9223372036854775808
  needy { more {} } any { [x/two.All] { counts {} } } twice: nan`;

test("--encode and --decode write what protoc writes, warnings included", () => {
  const bytes = expectAsProtoc(["--encode=two.All", ...FILES], TEXT);
  expectAsProtoc(["--decode", "two.All", ...FILES], bytes);
  expectAsProtoc(["--decode_raw"], bytes);
  expectAsProtoc(["--encode=two.All", "--deterministic_output", ...FILES], TEXT);
});

test("--decode shows unknown fields wherever protoc does", () => {
  const inWrapperAndEntries = "ba01021005 22050a01611805 620408011005";
  const negativeClosedEnum = "58ffffffffffffffffff01";
  expectAsProtoc(
    ["--decode=two.All", ...FILES],
    hex(WITH_UNKNOWN.join("") + inWrapperAndEntries + negativeClosedEnum),
  );
});

test("the schema may be a descriptor set alone, and the text may be UTF-16", () => {
  succeed(protoc(folder, ["--include_imports", "-oset.binpb", ...FILES]));
  const text = Buffer.from(`\ufeffname: "é"\r\n`, "utf16le");
  expect(compile(["--descriptor_set_in=set.binpb", "--encode=three.Plain"], text).bytes).toEqual(
    hex("0a02c3a9"),
  );
});

test.each([
  [["--decode=two.Al", ...FILES], "", 1, /did you mean "two.All"/],
  [["--encode=two.All", ...FILES], "late: x", 1, /late: .*line 1, column 7/],
  [["--decode_raw"], hex("080100"), 1, /byte 2/],
  [["--decode_raw", ...FILES], "", 2, /no input files/],
  [["--decode=a", "--encode=a", ...FILES], "", 2, /only one/],
  [["--decode=a", "-ox", ...FILES], "", 2, /no other output/],
])("%j fails, and prints nothing", (args, input, status, stderr) => {
  expect(compile(args, input)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(stderr) });
});
