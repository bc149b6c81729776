import { join } from "node:path";
import { encode } from "tagwire";
import { compile } from "tagwire/compiler";
import { FileDescriptorProto } from "tagwire/wkt";
import { runNode, scratchFolder, tagwire } from "../support/scratch.js";
import { duration, printTable } from "../support/table.js";
import { median } from "../support/timing.js";

const FILES = 20;
const TYPES_IN_FILE = 50;
const FIELDS = ["string", "int32", "int64", "bool", "repeated string", "double", "bytes", "Kind"];

function schema(file: number): string {
  const messages = Array.from({ length: TYPES_IN_FILE }, (_, index) => {
    const types = [...FIELDS, `Type${(index + 1) % TYPES_IN_FILE}`];
    return `message Type${index} { ${types.map((type, at) => `${type} field_${at} = ${at + 1};`).join(" ")} }`;
  });
  return `syntax = "proto3";\npackage p${file};\nenum Kind { NONE = 0; SOME = 1; }\n${messages.join("\n")}\n`;
}

/** What protoc-gen-es writes, without its comments. The plugin itself needs Node 22. */
function protobufEsModule(name: string, file: number): string {
  const proto = compile({ [name]: schema(file) }).files[0]!;
  for (const field of proto.messageType.flatMap((message) => message.field)) field.jsonName = undefined;
  return [
    'import { enumDesc, fileDesc, messageDesc, tsEnum } from "@bufbuild/protobuf/codegenv2";',
    `export const file = fileDesc("${Buffer.from(encode(FileDescriptorProto, proto)).toString("base64")}");`,
    ...proto.messageType.map(
      (message, index) => `export const ${message.name}Schema = messageDesc(file, ${index});`,
    ),
    "export const KindSchema = enumDesc(file, 0);",
    "export const Kind = tsEnum(KindSchema);",
  ].join("\n");
}

function program(folder: string, library: string, use: string): string {
  const imports = Array.from(
    { length: FILES },
    (_, file) => `export * as f${file} from "./${folder}/f${file}_pb.js";`,
  );
  return `${imports.join("\n")}\nimport * as first from "./${folder}/f0_pb.js";\nimport * as library from "${library}";\n${use}\n`;
}

/** The time that a fresh process takes to import the library and 1,000 generated types, and to use one. */
export function measureImport(processes: number): void {
  const names = Array.from({ length: FILES }, (_, file) => `f${file}.proto`);
  const folder = scratchFolder("import", {
    ...Object.fromEntries(names.map((name, file) => [name, schema(file)])),
    "tagwire.js": program(
      "ours",
      "tagwire",
      'library.decode(first.Type0, library.encode(first.Type0, { field0: "a" }));',
    ),
    "protobuf-es.js": program(
      "theirs",
      "@bufbuild/protobuf",
      'const s = first.Type0Schema; library.fromBinary(s, library.toBinary(s, library.create(s, { field0: "a" })));',
    ),
    "time.js":
      "const start = performance.now();\nawait import(process.argv[2]);\nconsole.log(performance.now() - start);\n",
    ...Object.fromEntries(names.map((name, file) => [`theirs/f${file}_pb.js`, protobufEsModule(name, file)])),
  });
  tagwire(["generate", `-I${folder}`, "--target=js", `--out=${join(folder, "ours")}`, ...names]);
  const times = { tagwire: [] as number[], "protobuf-es": [] as number[] };
  for (let run = 0; run < processes * 3; run++) {
    for (const [library, own] of Object.entries(times))
      own.push(Number(runNode([join(folder, "time.js"), `./${library}.js`])));
  }
  const rows = Object.entries(times).map(([library, own]) => [
    library,
    duration(median(own) * 1e6),
    (median(own) / median(times["protobuf-es"])).toFixed(2),
  ]);
  printTable(
    "Importing 1,000 generated types of nine fields, and using one",
    ["library", "time", "share"],
    rows,
  );
}
