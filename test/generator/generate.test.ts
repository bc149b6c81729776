import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { create, decode, encode, get, getExtension, setExtension } from "tagwire";
import { descriptorOf, Registry, reflect } from "tagwire/reflect";
import { describe, expect, test } from "vitest";
import { readTree } from "../plugin/support.js";
import { protoc } from "../support/protoc.js";
import { randomSchemas } from "../support/random-schema.js";
import { typeErrors } from "../support/typescript.js";
import { ROOT, run, succeed, tagwire, workspace, writeFiles } from "../support/workspace.js";
import { FIELD_NAMES, HOSTILE, TYPE_NAMES } from "./hostile.js";

const SOURCES = { ...HOSTILE, ...randomSchemas(6, 7) };
const inputs = Object.keys(SOURCES);
const small = inputs.filter((name) => /^(?:s\d|text)/.test(name));
const schemas = workspace({ ...SOURCES, "deep/own.proto": 'syntax = "proto3"; import public "text.proto";' });

function generate(flags, names = inputs, cwd = schemas) {
  const out = workspace();
  succeed(tagwire(["generate", "-I.", "--out", out, ...flags, ...names], { cwd }));
  return out;
}

const js = generate(["--target=js"]);
const ts = generate([]);
const load = (name) => import(pathToFileURL(join(js, `${name}_pb.js`)).href);
const [names, enums, user, clash, text] = await Promise.all(
  ["names", "enums", "deep/er/user", "clash", "text"].map(load),
);
const registry = new Registry([user]);

describe("the strict flags", () => {
  const USE = `import { create, decode, encode } from "tagwire";
    import { Object as User } from "./deep/er/user_pb.js";
    import { Twice } from "./clash_pb.js";
    export const bytes: Uint8Array<ArrayBuffer> = encode(User, { m0: { self: { more: { 1: new Uint8Array() } } } });
    export const data: Uint8Array | undefined = decode(User, bytes).m3?.data;
    // @ts-expect-error a oneof takes only its own cases
    create(Twice, { aB$$: { case: "aB", value: 1 } });`;

  test("pass on TypeScript", () => {
    writeFiles(ts, { "use.ts": USE });
    expect(typeErrors(ts)).toBe("");
  });

  test("pass on the declarations of JavaScript", () => {
    writeFiles(js, { "use.ts": USE });
    expect(typeErrors(js)).toBe("");
  });

  test.each([
    ["string", ".ts", { allowImportingTsExtensions: true }, '"../text_pb.ts"'],
    ["number", "none", { module: "preserve", moduleResolution: "bundler" }, '"../text_pb"'],
  ])("pass with --int64=%s and --import-extension=%s", (int64, extension, options, specifier) => {
    const out = generate(
      [`--int64=${int64}`, `--import-extension=${extension}`],
      [...small, "deep/own.proto"],
    );
    expect(readFileSync(join(out, "deep/own_pb.ts"), "utf8")).toContain(`from ${specifier};`);
    expect(typeErrors(out, options)).toBe("");
  });

  test("pass on a sample of googleapis", () => {
    const script = run(join(ROOT, "node_modules/.bin/tsx"), [
      join(ROOT, "scripts/typecheck-googleapis.ts"),
      "800",
    ]);
    expect(succeed(script).stdout).toBe("10 files type-check\n");
  });
});

describe("names", () => {
  test("a message may have any name", () => {
    for (const name of TYPE_NAMES) {
      const type = registry.messageType(`names.${name}`);
      expect([names[name], names[`${name}$`]]).toContain(type);
      const message = create(type, { self: { data: Uint8Array.of(1) }, more: { 5: Uint8Array.of(2) } });
      expect(decode(type, encode(type, message))).toStrictEqual(message);
      expect(get(type, message, "ratio")).toBeNaN();
    }
    expect([names.Object, names.class$, names.constructor$].map(({ typeName }) => typeName)).toEqual([
      "names.Object",
      "names.class",
      "names.constructor",
    ]);
  });

  test("imports of one name from two files, and a type of that name here, stay apart", () => {
    const view = reflect(user.Object);
    for (const index of TYPE_NAMES.keys()) {
      view.set(`e${index}`, index + 1);
      expect(view.mutable(`m${index}`).type.typeName).toBe(`names.${TYPE_NAMES[index]}`);
    }
    setExtension(user.Object, view.message, user.__proto__$, [{ e0: 1 }]);
    setExtension(user.Object, view.message, user.p, { ratio: 1 });
    const again = decode(user.Object, encode(user.Object, view.message), { registry });
    expect(again).toStrictEqual(view.message);
    expect(getExtension(user.Object, again, user.__proto__$)[0].e0).toBe(1);
    expect(Object.keys(user.Error.methods)).toEqual(["constructor$", "proto", "get", "get$"]);
  });

  test("a field may have any name, and protoc reads what is written", () => {
    const source = FIELD_NAMES.map((name, index) => `${name}: ${index}\n`).join("");
    const { bytes } = succeed(protoc(schemas, ["--encode=names.Fields", "names.proto"], source));
    const message = decode(names.Fields, bytes);
    expect(Object.getPrototypeOf(message)).toBe(Object.prototype);
    expect(message).toMatchObject({
      constructor$: 0,
      Proto: 1,
      toString$: 2,
      toJSON$: 5,
      class: 7,
      line2: 17,
    });
    expect(encode(names.Fields, structuredClone(message))).toEqual(bytes);
    for (const field of descriptorOf(names.Members).fields) {
      const chosen = { toLocaleString$: { case: field.property, value: 0 } };
      expect(decode(names.Members, encode(names.Members, chosen))).toEqual(chosen);
    }
  });

  test("an enum's values are its own keys, and nothing else", () => {
    expect(Object.entries(enums.Values_Odd)).toEqual([
      ["__proto__", 1],
      ["constructor", -2],
      ["kind", 3],
      ["source", 4],
      ["default", 5],
    ]);
    expect(descriptorOf(enums.Values_Odd).fullName).toBe("enums.Values.Odd");
    expect(get(enums.Values, {}, "odd")).toBe(-2);
  });

  test("in a clash the outer type, the field and the lower number win, in any order", () => {
    expect([clash.A_B.typeName, clash.A_B$.typeName]).toEqual(["clash.A_B", "clash.A.B"]);
    for (const type of [clash.Twice, clash.Reversed])
      expect(decode(type, Uint8Array.of(8, 1, 16, 2, 24, 3))).toEqual({
        aB: 1,
        aB$: 2,
        aB$$: { case: "c", value: 3 },
      });
  });
});

test("defaults keep their exact values", () => {
  const read = (property) => get(text.Defaults, {}, property);
  expect(read("quote")).toBe(`"'\\\n\${x}\`</script>\u2028@@protoc_insertion_point(imports)`);
  expect(["data", "big", "low", "zero", "max", "text", "alias", "tenth"].map(read)).toEqual([
    Uint8Array.of(0, 255, 65),
    9e9,
    -Infinity,
    -0,
    2n ** 64n - 1n,
    "-3",
    1,
    Math.fround(0.1),
  ]);
  expect(descriptorOf(text.Defaults).fieldByName("alias").defaultValue.name).toBe("SECOND");
});

test("comments become JSDoc, and never a directive", () => {
  const source = readFileSync(join(ts, "text_pb.ts"), "utf8");
  expect(source).toContain(" * Ends *\\/ early, \\@ts-nocheck,");
  expect(source).toContain(" * \\# sourceMappingURL=x\n *\n * @deprecated\n */\nexport interface Defaults");
  expect(source).toContain("   * Trailing.\n   *\n   * `optional string quote = 1`");
  expect(source.match(/@@protoc_insertion_point/g)).toHaveLength(2);
});

test("the text depends on neither the folder, the order of the inputs, their company nor their line ends", () => {
  const moved = workspace(
    Object.fromEntries(inputs.map((name) => [name, SOURCES[name].replace(/\r?\n/g, "\r\n")])),
  );
  const { "use.ts": _, "tsconfig.json": __, ...expected } = readTree(ts);
  expect(readTree(generate([], inputs.toReversed(), moved))).toEqual(expected);
  expect(readTree(generate([], ["deep/er/user.proto"]))).toEqual({
    "deep/er/user_pb.ts": expected["deep/er/user_pb.ts"],
  });
});
