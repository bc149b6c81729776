// What each library adds to a browser bundle that encodes and decodes one message of five fields.

import { deepStrictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { PROTOC } from "./references.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

const SCHEMA = `syntax = "proto3";
message Person {
  string name = 1;
  int32 id = 2;
  bool active = 3;
  double score = 4;
  repeated string tags = 5;
}
`;
const PERSON = { name: "Zoë", id: -7, active: true, score: 0.5, tags: ["a", "b"] };
const PERSON_TEXT = 'name: "Zoë" id: -7 active: true score: 0.5 tags: ["a", "b"]';

/** Leaves out all that pbjs can, but for `encode` and `decode`. */
const PBJS_FLAGS = ["create", "verify", "convert", "delimited", "typeurl", "comments", "service"].map(
  (part) => `--no-${part}`,
);

const script = (folder: string, file: string, ...args: string[]): string =>
  execFileSync(process.execPath, [join(ROOT, file), ...args], { cwd: folder, encoding: "utf8" });

/** Each writes the library's code for person.proto, and gives a module that exports `write` and `read`. */
const PROGRAMS: Record<string, (folder: string) => string> = {
  tagwire(folder) {
    script(folder, "dist/cli/bin/tagwire.js", "generate", "--out", ".", "person.proto");
    return `import { decode, encode } from "tagwire";
      import { Person } from "./person_pb.ts";
      export const write = (person) => encode(Person, person);
      export const read = (bytes) => decode(Person, bytes);`;
  },
  "protobuf.js"(folder) {
    const target = ["-t", "static-module", "-w", "esm", "-o", "pbjs.js"];
    script(folder, "node_modules/protobufjs-cli/bin/pbjs", ...target, ...PBJS_FLAGS, "person.proto");
    return `import { Person } from "./pbjs.js";
      export const write = (person) => Person.encode(person).finish();
      export const read = (bytes) => Person.decode(bytes);`;
  },
  // protoc-gen-es does not run on Node 20. Its output is these two calls, around the file's descriptor.
  "protobuf-es"(folder) {
    execFileSync(PROTOC, ["-o", "set.binpb", "person.proto"], { cwd: folder });
    const set = readFileSync(join(folder, "set.binpb"));
    const file = set.subarray(set.findIndex((byte, at) => at > 0 && byte < 0x80) + 1);
    return `import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
      import { fileDesc, messageDesc } from "@bufbuild/protobuf/codegenv2";
      const Person = messageDesc(fileDesc("${file.toString("base64")}"), 0);
      export const write = (person) => toBinary(Person, create(Person, person));
      export const read = (bytes) => fromBinary(Person, bytes);`;
  },
  pbf(folder) {
    writeFileSync(join(folder, "pbf.js"), script(folder, "node_modules/pbf/bin/pbf", "person.proto"));
    return `import { PbfReader, PbfWriter } from "pbf";
      import { readPerson, writePerson } from "./pbf.js";
      export const write = (person) => { const out = new PbfWriter(); writePerson(person, out); return out.finish(); };
      export const read = (bytes) => readPerson(new PbfReader(bytes));`;
  },
};

export interface BundleSize {
  library: string;
  minified: number;
  gzipped: number;
  /** The minified bytes that each module adds, by its path from the package's root, largest first. */
  modules: [path: string, bytes: number][];
}

/** Each bundle is run, and must write what protoc writes and read it back, before its size counts. */
export async function bundleSizes(libraries = Object.keys(PROGRAMS)): Promise<BundleSize[]> {
  mkdirSync(join(ROOT, ".tmp"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, ".tmp/size-"));
  try {
    writeFileSync(join(folder, "person.proto"), SCHEMA);
    const sizes: BundleSize[] = [];
    for (const library of libraries) sizes.push(await measure(library, folder));
    return sizes;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function measure(library: string, folder: string): Promise<BundleSize> {
  const outfile = join(folder, `${library}.bundle.js`);
  const { metafile } = await build({
    stdin: { contents: PROGRAMS[library]!(folder), resolveDir: folder },
    absWorkingDir: ROOT,
    outfile,
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
    logLevel: "error",
  });
  const { read, write } = await import(pathToFileURL(outfile).href);
  const expected = execFileSync(PROTOC, ["--encode=Person", "person.proto"], {
    cwd: folder,
    input: PERSON_TEXT,
  });
  deepStrictEqual(Buffer.from(write(PERSON)), expected);
  const { name, id, active, score, tags } = read(new Uint8Array(expected));
  deepStrictEqual({ name, id, active, score, tags }, PERSON);

  const code = readFileSync(outfile);
  const modules = Object.entries(Object.values(metafile.outputs)[0]!.inputs)
    .map(([path, { bytesInOutput }]): [string, number] => [
      path.replace(`${relative(ROOT, folder)}/`, ""),
      bytesInOutput,
    ])
    .filter(([, bytes]) => bytes > 0)
    .sort((a, b) => b[1] - a[1]);
  return { library, minified: code.length, gzipped: gzipSync(code, { level: 9 }).length, modules };
}
