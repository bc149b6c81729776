import { cpSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { encode } from "tagwire";
import { loadProtos } from "tagwire/node";
import { diffMessages, messageMatchers } from "tagwire/testing";
import { expect, test } from "vitest";
import { SCHEMAS } from "../mask/schemas.js";
import { errorOf, hex } from "../support/codecs.js";
import { ROOT, run, succeed, workspace } from "../support/workspace.js";

expect.extend(messageMatchers);

const POINT = `
  syntax = "proto3";
  import "google/protobuf/wrappers.proto";
  message Point { double x = 1; repeated float ys = 2; google.protobuf.DoubleValue z = 3; int32 n = 4; }`;
const registry = loadProtos([workspace({ ...SCHEMAS, "point.proto": POINT })]);
const [User, Address, Point] = ["m.User", "m.Address", "Point"].map((name) => registry.messageType(name));
const packed = (address) => ({ detail: { typeUrl: "x/m.Address", value: encode(Address, address) } });

test.each([
  [{ visits: 1, displayName: "" }, { visits: 1n }, {}, []],
  [
    { age: 0, displayName: "a\n" },
    { role: 1 },
    {},
    ['- display_name: "a\\n"', '+ display_name: ""', "- age: 0", "- role: ROLE_UNSPECIFIED", "+ role: ADMIN"],
  ],
  [{ password: "a" }, { password: "b" }, {}, ['- password: "a"', '+ password: "b"']],
  [{ home: {} }, { manager: { home: { city: "Oslo" } } }, {}, ["- home: {}", '+ manager.home.city: "Oslo"']],
  [{ tags: ["a", "c", "d"] }, { tags: ["a", "b", "c", "d"] }, {}, ['+ tags[1]: "b"']],
  [
    { labels: { b: "1", toString: "" } },
    { labels: { a: "", b: "1" } },
    {},
    ['+ labels["a"]: ""', '- labels["toString"]: ""'],
  ],
  [
    { contact: { case: "email", value: "" } },
    { contact: { case: "post", value: {} } },
    {},
    ['- email: ""', "+ post: {}"],
  ],
  [{ legacy: {} }, { legacy: { $extensions: { "m.scores": [4] } } }, {}, ["+ legacy[m.scores][0]: 4"]],
  [{ $unknown: hex("f80701") }, {}, {}, ["- $unknown: f8 07 01"]],
  [{ $unknown: hex("f80701") }, {}, { ignoreUnknown: true }, []],
  [
    packed({ city: "a" }),
    packed({ city: "b" }),
    { registry },
    ['- detail[m.Address].city: "a"', '+ detail[m.Address].city: "b"'],
  ],
  [packed({ city: "a" }), packed({}), {}, ['- detail.value: "\\n\\001a"', '+ detail.value: ""']],
  [
    { age: 1, past: [{ city: "a" }], labels: { a: "1" } },
    { past: [{}] },
    { ignore: ["age", "past.*.city", "labels.a"] },
    [],
  ],
  [{ home: { city: "a" } }, {}, { ignore: ["home.city"] }, ["- home: {}"]],
  [{ age: 1, score: 1 }, {}, { ignore: (field) => field.type === "int32" }, ["- score: 1"]],
])("diff %#", (expected, actual, options, lines) => {
  expect(diffMessages(User, expected, actual, options)).toBe(lines.join("\n"));
});

test.each([
  [{ x: 1, ys: [1], z: 1 }, { x: 1.25, ys: [0.75], z: 1.125 }, { tolerance: 0.25 }, true],
  [{ x: 1 }, { x: 1.26 }, { tolerance: 0.25 }, false],
  [{ x: 0 }, { x: 1e-12 }, { tolerance: 1e-9 }, true],
  [{ x: 1000 }, { x: 1001 }, { relativeTolerance: 0.001 }, true],
  [{ x: 10 }, { x: 11 }, { relativeTolerance: 0.001 }, false],
  [{ x: Infinity }, { x: 1 }, { relativeTolerance: 1 }, false],
  [{ x: Number.NaN, ys: [0.1] }, { x: Number.NaN, ys: [Math.fround(0.1)] }, {}, true],
  [{ x: 0 }, { x: -0 }, {}, false],
  [{ n: 1 }, { n: 2 }, { tolerance: 5 }, false],
  [{ z: 0 }, {}, { tolerance: 5 }, false],
])("tolerance %#", (expected, actual, options, isEqual) => {
  expect(diffMessages(Point, expected, actual, options) === "").toBe(isEqual);
});

test("bad arguments are coded errors", () => {
  expect(errorOf(() => diffMessages(User, {}, {}, { ignore: ["nope"] })).code).toBe("unknown_field");
  expect(errorOf(() => diffMessages(User, {}, {}, { tolerance: -1 })).code).toBe("invalid_type");
  expect(errorOf(() => diffMessages(User, {}, undefined)).code).toBe("invalid_type");
});

test("the matcher passes, fails with the diff, negates and nests", () => {
  expect({ age: 0, role: 1 }).toEqualMessage(User, { age: 0 }, { ignore: ["role"] });
  expect({ age: 0 }).not.toEqualMessage(User, {});
  expect([{ visits: 1n }]).toEqual([expect.toEqualMessage(User, { visits: 1 })]);
  expect(() => expect({ age: 1 }).toEqualMessage(User, { age: 0 })).toThrow("- age: 0\n+ age: 1");
  expect(() => expect({}).not.toEqualMessage(User, {})).toThrow("to differ");
  expect(() => expect(undefined).toEqualMessage(User, {})).toThrow("received no m.User");
  expect(() => expect({}).not.toEqualMessage(User, { age: "x" })).toThrow("age: expected an integer");
});

test("without fast-check, the diff works and an arbitrary says what to install", async () => {
  const folder = await mkdtemp(join(tmpdir(), "tagwire-"));
  try {
    for (const name of ["dist", "package.json"])
      cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    const program = `
      import { diffMessages, messageArbitrary } from "tagwire/testing";
      import { Duration } from "tagwire/wkt";
      console.log(diffMessages(Duration, { nanos: 1 }, { nanos: 2 }));
      try { messageArbitrary(Duration); } catch (error) { console.log(error.code, error.message); }`;
    const env = { ...process.env, NODE_PATH: "" };
    const { stdout } = succeed(
      run(process.execPath, ["--input-type=module", "-e", program], { cwd: folder, env }),
    );
    expect(stdout).toMatch(/^- nanos: 1\n\+ nanos: 2\nmissing_peer .*npm install --save-dev fast-check/);
  } finally {
    await rm(folder, { recursive: true });
  }
});
