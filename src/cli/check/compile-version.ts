import { Compilation } from "../../compiler/compilation.js";
import { describeFile, inDependencyOrder } from "../../compiler/describe.js";
import { protoOf } from "../../descriptor/node.js";
import type { FileDescriptor } from "../../descriptor/types.js";
import type { SourceCodeInfo } from "../../gen/google/protobuf/descriptor_pb.js";
import { inImportOrder } from "../../reflect/import-order.js";
import { Registry } from "../../reflect/registry.js";
import { printDiagnostics } from "../diagnostics.js";
import type { LoadSettings, SourceFiles } from "./source.js";

/** Each type is used for a few messages at most, which would not repay compiling its codec. */
export const TYPE_OPTIONS = { codec: "interpreted" } as const;

export interface Compiled {
  registry: Registry;
  /** By import name, the files that were compiled from source. */
  contents: ReadonlyMap<string, Uint8Array>;
}

/** Most files of two versions are the same, so those that `base` has already compiled are taken from it. */
export function compileVersion(
  files: SourceFiles,
  settings: LoadSettings,
  base: Compiled | undefined,
): Compiled {
  const registry = new Registry(base ? unchangedInputs(files, base) : []);
  const contents = new Map<string, Uint8Array>();
  const read = (name: string) => {
    const file = files.read(name);
    if (file) contents.set(name, file.content);
    return file;
  };
  const isNeeded = (name: string) => !registry.findFile(name);
  const compilation = new Compilation(files.names.filter(isNeeded), { ...settings, ...files, read });
  // Declarations that a comment swallows would otherwise go unchecked, in silence.
  printDiagnostics(compilation.warnings.filter(({ code }) => code === "line_breaks"));
  const needed = inDependencyOrder(compilation.inputs, true).filter(({ name }) => isNeeded(name));
  const protos = needed.map((file) => {
    // Source info is made only for the files that a report points into.
    let info: SourceCodeInfo | undefined;
    return Object.defineProperty(describeFile(compilation, file, {}), "sourceCodeInfo", {
      get: () => (info ??= describeFile(compilation, file, { includeSourceInfo: true }).sourceCodeInfo),
    });
  });
  return { registry: Registry.loadOwned(registry, protos, TYPE_OPTIONS), contents };
}

/** The inputs that have the bytes that they have in `base`, as does all that they import, with their option imports. */
function unchangedInputs(files: SourceFiles, { registry, contents }: Compiled): FileDescriptor[] {
  const find = (names: readonly string[]) => names.flatMap((name) => registry.findFile(name) ?? []);
  const importsOf = (file: FileDescriptor) => [...file.imports, ...find(protoOf(file).optionDependency)];
  const inputs = find(files.names);
  const unchanged = new Set<FileDescriptor>();
  for (const file of inImportOrder(inputs, importsOf)) {
    if (!importsOf(file).every((imported) => unchanged.has(imported))) continue;
    const [a, b] = [contents.get(file.name), files.read(file.name)?.content];
    if (a && b ? Buffer.compare(a, b) === 0 : a === b) unchanged.add(file);
  }
  return inImportOrder(
    inputs.filter((file) => unchanged.has(file)),
    importsOf,
  );
}
