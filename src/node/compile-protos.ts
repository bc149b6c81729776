import { Compilation, type CompilationHost } from "../compiler/compilation.js";
import { type CompileResult, resultOf } from "../compiler/compile.js";
import type { DescribeOptions } from "../compiler/describe.js";
import { builtinFileNames } from "../descriptor/builtin.js";
import { ProtobufError } from "../wire/error.js";
import { defaultImportPaths, resolveInputs } from "./inputs.js";
import { SourceTree } from "./source-tree.js";

export interface DiskOptions
  extends Pick<CompilationHost, "descriptors" | "experimentalEditions" | "onProgress"> {
  /** The folders in which imports are looked for, in order. The default is none with `descriptors`, else `defaultImportPaths`. */
  importPaths?: readonly string[] | undefined;
  /** Called with the path of each file as it is read, so also when the compilation then fails. */
  onRead?: ((path: string) => void) | undefined;
}

export interface CompiledProtos extends CompileResult {
  /** The import names of the files that the inputs stand for. */
  inputs: string[];
  /** By import name, the path of each file that was read from disk. */
  paths: Map<string, string>;
}

/**
 * Compiles files from disk. An input is a file, a folder, a name relative to an import path, or the name of a
 * built-in file. Throws a `SchemaError` for a bad schema, and another `ProtobufError` for a bad input.
 */
export function compileProtos(
  inputs: readonly string[],
  options: DiskOptions & DescribeOptions = {},
): CompiledProtos {
  const { compilation, paths } = openCompilation(inputs, options);
  return { ...resultOf(compilation, options), inputs: compilation.inputs.map(({ name }) => name), paths };
}

/** `compileProtos` for a caller that makes the descriptors one at a time, or in more than one form. */
export function openCompilation(
  inputs: readonly string[],
  options: DiskOptions,
): { compilation: Compilation; paths: Map<string, string> } {
  const { importPaths = [], experimentalEditions, onProgress } = options;
  for (const list of [inputs, importPaths]) {
    if (!Array.isArray(list) || list.some((item) => typeof item !== "string")) {
      throw new ProtobufError(
        "invalid_type",
        `expected ${list === inputs ? "the inputs" : "importPaths"} to be a list of strings`,
      );
    }
  }
  const descriptors = [...(options.descriptors ?? [])];
  const tree = new SourceTree(
    importPaths.length > 0 || options.descriptors ? importPaths : defaultImportPaths(inputs),
  );
  const known = new Set([...builtinFileNames(), ...descriptors.map(({ name }) => name)]);
  const paths = new Map<string, string>();
  const compilation = new Compilation(
    resolveInputs(inputs, tree, (name) => known.has(name)),
    {
      read(name) {
        const source = tree.read(name);
        if (!source) return undefined;
        paths.set(name, source.path);
        options.onRead?.(source.path);
        return source;
      },
      namesLike: (name) => tree.namesLike(name),
      descriptors,
      experimentalEditions,
      onProgress,
    },
  );
  return { compilation, paths };
}
