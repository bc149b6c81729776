import { inspect } from "node:util";
import { clone, create, decode, encode, ProtobufError } from "tagwire";
import { compile } from "tagwire/compiler";
import { getOption, loadDescriptorSet, reflect, toProtoText, typeOf, walk } from "tagwire/reflect";
import * as runtime from "tagwire/runtime";
import * as wkt from "tagwire/wkt";
import { expect, test } from "vitest";
import { generate } from "../../dist/generator/generate.js";
import { outcome } from "../support/codecs.js";
import { mutateBytes, seededRandom } from "../support/mutate.js";
import { FUZZ_SEED, FUZZ_TIMEOUT, fuzzRuns } from "./runs.js";

const { FileDescriptorSet } = wkt;
const BODY = `
  // Leading.
  message M { // Trailing.
    optional string text = 1 [default = "t", json_name = "j"]; optional bytes data = 2 [default = "d"];
    optional double ratio = 3 [default = 1.5]; optional E e = 4 [default = B]; required int64 id = 5 [default = 7];
    map<string, M> more = 6; oneof o { bool flag = 7 [default = true]; group G = 8 { repeated E es = 1 [packed = true]; } }
    reserved "old"; reserved 20; extensions 100 to 200;
  }
  // Detached.

  enum E { A = 1; /* Value. */ B = 2; }
  extend M { optional string x = 100 [default = "x"]; }
  service S { rpc Call(M) returns (stream M); }`;
const setOf = (source, options) => ({ file: compile({ "a.proto": source }, options).files.slice(-1) });

/** Runs `action`, which may fail only with a coded error. */
function attempt(action) {
  const { value, error } = outcome(action);
  if (error !== undefined && !(error instanceof ProtobufError)) throw error;
  return value;
}

/** All that a long run has time for, after its first inputs. */
const load = (bytes, options) => attempt(() => loadDescriptorSet(bytes, options));

/** Takes every type through its compiled codec and reflection, and the file through the generator and the printer. */
function exercise(bytes, options) {
  const registry = load(bytes, options);
  const file = registry?.files.find(({ name }) => !name.startsWith("google/"));
  if (file === undefined) return undefined;
  for (const each of file.declarations.values()) {
    inspect([each, each.options, each.comments, each.span], { depth: 0 });
    attempt(() => getOption(each, "p.note"));
    if (each.kind !== "message") continue;
    const [type, settings] = [typeOf(each), { allowPartial: true, registry }];
    const view = reflect(type, create(type), settings);
    for (const field of each.fields) attempt(() => view.set(field, view.get(field)));
    attempt(() => decode(type, encode(type, view.message, settings), settings));
  }
  const outputs = attempt(() => {
    const protos = [...decode(FileDescriptorSet, bytes).file];
    if (file.imports.length > 0) protos.push(...compile(["google/protobuf/descriptor.proto"]).files);
    return [...generate(protos, [file.name], { target: "js" })];
  });
  if (outputs) {
    const body = outputs[0].content
      .replace(/^import \* .*$/m, "")
      .replace(/^import (\{.*\}) from "tagwire\/wkt";$/m, "const $1 = wkt;");
    new Function("$", "wkt", `"use strict"; ${body.replace(/^export /gm, "")}`)(runtime, wkt);
  }
  return { file, outputs, text: attempt(() => toProtoText(file)) };
}

test(
  "a damaged descriptor set loads and works, or gives a coded error",
  () => {
    const random = seededRandom(FUZZ_SEED);
    const seeds = [
      `syntax = "proto2"; package p; ${BODY}`,
      `syntax = "proto3"; message N { optional int32 a = 1; repeated N b = 2; map<bool, F> c = 3; } enum F { Z = 0; }`,
      `edition = "2023"; message O { O a = 1 [features.message_encoding = DELIMITED]; int32 b = 2 [features.field_presence = IMPLICIT]; }`,
    ].map((source) => encode(FileDescriptorSet, setOf(source)));
    let loaded = 0;
    for (let run = 0; run < fuzzRuns(900); run++) {
      const seed = seeds[run % seeds.length];
      // Most edits that change a length only break the framing, so every other run changes bytes in place.
      const bytes = run % 2 ? mutateBytes(seed, seeds[random(seeds.length)], random) : seed.slice();
      for (let edits = run % 2 ? 0 : 1 + random(2); edits > 0; edits--)
        bytes[random(bytes.length)] = random(random(2) ? 20 : 128);
      const { value, error } = outcome(() =>
        (run < 5000 ? exercise : load)(bytes, { allowUnresolvable: run % 4 === 0 }),
      );
      if (error) throw new Error(`run ${run}: ${Buffer.from(bytes).toString("hex")}`, { cause: error });
      if (value) loaded++;
    }
    expect(loaded).toBeGreaterThan(fuzzRuns(900) / 50);
  },
  FUZZ_TIMEOUT,
);

const CODE = "globalThis.ranFromSchema = true";
const PAYLOADS = [
  `"+(${CODE})+"`,
  `\\"]; ${CODE}; //`,
  `*/ ${CODE}; /*`,
  `x\n${CODE};\r${CODE};\u2028${CODE}; //`,
  `1, ${CODE}`,
  `"; } message Injected {} /* */\n} message Injected {`,
];

test("no name, comment, default or option of a descriptor set becomes code, or schema", () => {
  const original = setOf(
    `// File.\nsyntax = "proto2"; package p; import "google/protobuf/descriptor.proto"; option java_package = "j"; option (note) = "n";
     extend google.protobuf.FileOptions { optional string note = 5000; } ${BODY}`,
    { includeSourceInfo: true },
  );
  const registry = loadDescriptorSet(encode(FileDescriptorSet, original));
  const set = decode(FileDescriptorSet, encode(FileDescriptorSet, original), { registry });
  const declared = [...registry.findFile("a.proto").declarations.keys()];
  const places = [];
  walk(FileDescriptorSet, set, (value, path) => typeof value === "string" && places.push(`${path}`), {
    registry,
  });
  let [accepted, recompiled] = [0, 0];
  for (const [at, place] of places.entries()) {
    for (const payload of PAYLOADS) {
      const changed = clone(FileDescriptorSet, set, { registry });
      walk(
        FileDescriptorSet,
        changed,
        (value, path, parent) => {
          if (typeof value !== "string" || `${path}` !== place) return undefined;
          parent.set(path.at(-1).field ?? path.at(-1).index, payload);
          return "stop";
        },
        { registry },
      );
      const result = exercise(encode(FileDescriptorSet, changed, { registry }));
      expect(globalThis.ranFromSchema, `${place}: ${payload}`).toBeUndefined();
      if (result?.outputs) accepted++;
      if (result?.text === undefined || (at + PAYLOADS.indexOf(payload)) % 3 > 0) continue;
      // The linker takes a little that the compiler refuses, such as a JSON name on an extension.
      const compiled = attempt(() => setOf(result.text));
      if (compiled === undefined) continue;
      const again = loadDescriptorSet(encode(FileDescriptorSet, compiled)).findFile("a.proto");
      expect([...again.declarations.keys()], `${place}: ${payload}`).toEqual(declared);
      recompiled++;
    }
  }
  expect(places).toContain("file[0].options[p.note]");
  expect(accepted).toBeGreaterThan(100);
  expect(recompiled).toBeGreaterThan(30);
});
