import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { compileRaw } from "pbf/compile";
import { resolve as resolveForPbf } from "pbf/resolve";
import protobuf from "protobufjs";
import { PROTOC_INCLUDE } from "../../scripts/references.js";
import { ROOT, scratchFolder, tagwire } from "../support/scratch.js";
import type { CaseData } from "./contenders.js";
import type { Workload } from "./workloads.js";

/** Writes each library's form of each schema, and a module that exports them as `cases` beside the suite. Returns its path. */
export function prepare(workloads: readonly Workload[]): string {
  const folder = scratchFolder("cases");
  buildSync({
    entryPoints: [join(ROOT, "bench/speed/suite.ts")],
    outfile: join(folder, "suite.js"),
    bundle: true,
    format: "esm",
    packages: "external",
    external: ["tagwire"],
  });
  const lines = workloads.map((workload, index) => {
    const { importPath, file } = workload;
    const paths = [importPath, PROTOC_INCLUDE];
    const flags = paths.map((path) => `-I${path}`);
    const set = join(folder, `${index}.binpb`);
    tagwire([
      "generate",
      ...flags,
      "--include-imports",
      "--target=js",
      `--out=${join(folder, `${index}`)}`,
      file,
    ]);
    tagwire(["compile", ...flags, "--include_imports", `-o${set}`, file]);
    const data: CaseData = {
      name: workload.name,
      descriptorSet: readFileSync(set, "base64"),
      protobufJs: forProtobufJs(file, paths),
      pbf: forPbf(file, paths),
      payloads: workload.payloads.map(({ typeName, bytes }) => ({
        typeName,
        base64: Buffer.from(bytes).toString("base64"),
      })),
    };
    const module = JSON.stringify(`./${index}/${file.replace(/\.proto$/, "_pb.js")}`);
    const parsed = `JSON.parse(${JSON.stringify(JSON.stringify(data))})`;
    return `import * as generated${index} from ${module};\ncases.push({ generated: generated${index}, ...${parsed} });`;
  });
  const entry = join(folder, "index.js");
  writeFileSync(entry, ['export * from "./suite.js";', "export const cases = [];", ...lines].join("\n"));
  return entry;
}

function locate(file: string, paths: readonly string[]): string {
  return paths.map((path) => join(path, file)).find(existsSync) ?? file;
}

function forProtobufJs(file: string, paths: readonly string[]): protobuf.INamespace {
  const root = new protobuf.Root();
  root.resolvePath = (_, target) => locate(target, paths);
  return root.loadSync(file).toJSON();
}

/** pbf does not take every schema, such as one with groups. */
function forPbf(file: string, paths: string[]): string | undefined {
  try {
    return compileRaw(resolveForPbf(locate(file, paths), { paths }), { legacy: true });
  } catch {
    return undefined;
  }
}
