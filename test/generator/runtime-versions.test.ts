import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { create, decode, encode, setExtension } from "tagwire";
import { loadProtos } from "tagwire/node";
import { descriptorOf, Registry } from "tagwire/reflect";
import * as runtime from "tagwire/runtime";
import { messageArbitrary } from "tagwire/testing";
import { expect, test } from "vitest";
import { typeErrors } from "../support/typescript.js";
import { succeed, tagwire, workspace } from "../support/workspace.js";

const FIXTURES = join(import.meta.dirname, "fixtures");
const versions = readdirSync(FIXTURES).flatMap((name) => /^runtime_v(\d+)_pb\.ts$/.exec(name)?.[1] ?? []);
const codeOf = (version) => readFileSync(join(FIXTURES, `runtime_v${version}_pb.ts`), "utf8");

test("the version that is generated today has a fixture, and the fixtures use the whole runtime", () => {
  const folder = workspace({ "a.proto": 'syntax = "proto3";' });
  succeed(tagwire(["generate", "--out=.", "a.proto"], { cwd: folder }));
  expect(versions).toContain(/\$\.file\((\d+),/.exec(readFileSync(join(folder, "a_pb.ts"), "utf8"))[1]);
  const code = versions.map(codeOf).join("");
  expect(Object.keys(runtime).filter((name) => !new RegExp(`\\$\\.${name}\\b`).test(code))).toEqual([]);
});

test.each(versions)(
  "code for runtime version %s still type-checks, and writes and reads the right bytes",
  async (version) => {
    expect(typeErrors(workspace({ "old_pb.ts": codeOf(version) }))).toBe("");
    const module = await import(join(FIXTURES, `runtime_v${version}_pb.ts`));
    const { All, note } = module;
    const today = loadProtos([`runtime_v${version}.proto`], {
      importPaths: [FIXTURES],
      codec: "interpreted",
    });
    const reference = today.messageType(descriptorOf(All).fullName);
    const registry = new Registry([module]);
    const check = (message) => {
      setExtension(All, message, note, "n");
      const bytes = encode(reference, message);
      expect(encode(All, message)).toEqual(bytes);
      expect(create(All, decode(All, bytes, { registry }))).toEqual(message);
    };
    fc.assert(fc.property(messageArbitrary(All, { maxDepth: 1, fastCheck: fc }), check), {
      seed: 1,
      numRuns: 60,
    });
  },
);

test("code that is too new fails at type-check and at import, saying what to update", async () => {
  const folder = workspace({ "new_pb.ts": codeOf(1).replace("$.file(1,", "$.file(999,") });
  expect(typeErrors(folder)).toContain("update the tagwire package");
  await expect(import(join(folder, "new_pb.ts"))).rejects.toMatchObject({
    code: "runtime_too_old",
    message: expect.stringContaining("update the tagwire package"),
  });
});
