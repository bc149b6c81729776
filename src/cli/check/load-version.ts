import { SchemaError } from "../../compiler/diagnostics/schema-error.js";
import type { FileDescriptor } from "../../descriptor/types.js";
import type { SchemaVersion } from "../../evolve/check/types.js";
import { readBytes, statOf } from "../../node/source-tree.js";
import { CommandError } from "../exit.js";
import { type Compiled, compileVersion } from "./compile-version.js";
import { GitTree } from "./git-tree.js";
import { loadSet } from "./load-set.js";
import { filesInGit, filesOnDisk, importPathsFor, type LoadSettings, type Source } from "./source.js";

export interface LoadedVersion extends SchemaVersion {
  /** Absent for a descriptor set. */
  compiled?: Compiled;
}

/** `base` is a version that is loaded already, and may have files in common with this one. */
export function loadVersion(source: Source, settings: LoadSettings, base?: LoadedVersion): LoadedVersion {
  const { label, ref } = source;
  const tree = ref === undefined ? undefined : new GitTree(ref, source.path);
  const inTree = tree?.locate(source.path);
  const stats = tree ? undefined : statOf(source.path);
  const kind = stats
    ? stats.isDirectory()
      ? "folder"
      : "file"
    : inTree !== undefined && tree!.kindOf(inTree);
  if (!kind)
    throw new CommandError(`there is no file or folder ${source.path}${tree ? ` in git:${ref}` : ""}`);
  if (kind === "file" && !source.path.endsWith(".proto"))
    return loadSet(tree?.read(inTree!) ?? readBytes(source.path), label, settings);

  let failure: unknown;
  for (const importPaths of importPathsFor(source.path, kind, settings)) {
    try {
      const files = tree ? filesInGit(tree, source, importPaths) : filesOnDisk(source, importPaths);
      const compiled = compileVersion(files, settings, base?.compiled);
      // An emptied file would otherwise pass against anything.
      const isBlank = ({ declarations, imports }: FileDescriptor) => declarations.size + imports.length === 0;
      if (files.names.every((name) => isBlank(compiled.registry.findFile(name)!)))
        throw new CommandError(`${label} declares nothing, so there is no schema to compare`);
      return { label, paths: files.paths, files: files.names, registry: compiled.registry, compiled };
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      // The attempt that found every import has the errors that matter.
      if (!failure || (isAboutPaths(failure as SchemaError) && !isAboutPaths(error))) failure = error;
      if (!isAboutPaths(error)) break;
    }
  }
  throw failure;
}

const isAboutPaths = ({ diagnostics }: SchemaError) =>
  diagnostics.some(({ code }) => ["file_not_found", "duplicate_name"].includes(code));
