import { Registry } from "../reflect/registry.js";
import type { TypeOptions } from "../reflect/type-of.js";
import { compileProtos } from "./compile-protos.js";

export interface LoadProtosOptions extends TypeOptions {
  /**
   * The folders in which imports are looked for, in order. The default is each input that is a folder, then the
   * working folder, then the folder of any input outside those.
   */
  importPaths?: readonly string[] | undefined;
  /** Allows `edition = "UNSTABLE"`. */
  experimentalEditions?: boolean | undefined;
}

/**
 * Compiles .proto files from disk, and gives their types, with comments. Each input is a file, a folder, or a
 * name relative to an import path. Throws a `SchemaError` that lists every error.
 */
export function loadProtos(files: readonly string[], options: LoadProtosOptions = {}): Registry {
  const { importPaths, experimentalEditions, ...typeOptions } = options;
  const compiled = compileProtos(files, { importPaths, experimentalEditions, includeSourceInfo: true });
  return Registry.loadOwned(new Registry(), compiled.files, typeOptions);
}
