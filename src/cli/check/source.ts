import path from "node:path";
import type { CompilationHost } from "../../compiler/compilation.js";
import { resolveInputs } from "../../node/inputs.js";
import { isWithin, SourceTree } from "../../node/source-tree.js";
import { ProtobufError } from "../../wire/error.js";
import type { GitTree } from "./git-tree.js";

/** Where one version is: a path, on disk or in a commit. */
export interface Source {
  label: string;
  path: string;
  ref: string | undefined;
}

export interface LoadSettings {
  importPaths: readonly string[];
  /** The path of the new version. */
  newPath: string;
  experimentalEditions: boolean | undefined;
  onProgress: (done: number, total: number) => void;
}

/** The .proto files of a version. `paths` fills as they are read. */
export interface SourceFiles extends Pick<CompilationHost, "namesLike"> {
  names: string[];
  paths: Map<string, string>;
  read(name: string): { content: Uint8Array; path: string } | undefined;
}

/** `git:REF` takes the path of the first side that has one; `git:REF:PATH` names its own. */
export function parseSources(texts: readonly string[]): Source[] {
  const parsed = texts.map((label) => {
    const [, ref, own] = /^git:([^:]*)(?::(.*))?$/s.exec(label) ?? [undefined, undefined, label];
    return { label, ref, own };
  });
  const shared = parsed.find(({ own }) => own !== undefined)?.own ?? ".";
  return parsed.map(({ label, ref, own }) => ({ label, ref, path: own ?? shared }));
}

/**
 * The lists of import paths to try. A version's own files come before those that all versions share, so an old
 * file never imports a new one in place of its own.
 */
export function importPathsFor(
  input: string,
  kind: "file" | "folder",
  { importPaths, newPath }: LoadSettings,
): string[][] {
  const own = kind === "folder" ? input : path.dirname(input);
  // With `check new/a --against old/a -I new`, the old version's root is `old`.
  const mirrored = importPaths.flatMap((folder) => {
    const tail = path.sep + path.relative(folder, newPath);
    const whole = path.resolve(input);
    const isMirror = isWithin(folder, newPath) && !isWithin(folder, input) && whole.endsWith(tail);
    return isMirror ? path.relative(".", whole.slice(0, -tail.length)) || "." : [];
  });
  const holding = [...importPaths.filter((folder) => isWithin(folder, input)), ...mirrored];
  const shared = importPaths.length > 0 ? importPaths : ["."];
  const lists = holding.length > 0 ? [holding, [own]] : [[own], ...(isWithin(".", input) ? [["."]] : [])];
  return lists.map((first) => [...new Set([...first, ...shared])]);
}

export function filesOnDisk(source: Source, importPaths: readonly string[]): SourceFiles {
  const disk = new SourceTree(importPaths);
  const paths = new Map<string, string>();
  const read = (name: string) => {
    const file = disk.read(name);
    if (file) paths.set(name, file.path);
    return file;
  };
  return {
    names: resolveInputs([source.path], disk, () => false),
    paths,
    read,
    namesLike: (name) => disk.namesLike(name),
  };
}

/** Imports that the commit does not have, such as those in `node_modules`, come from the disk. */
export function filesInGit(tree: GitTree, source: Source, importPaths: readonly string[]): SourceFiles {
  const input = tree.locate(source.path)!;
  const roots = importPaths.map((folder) => ({ folder, inTree: tree.locate(folder) }));
  const home = roots.find(({ folder }) => isWithin(folder, source.path))!.inTree!;
  const names = tree.protoFilesIn(input).map((file) => path.posix.relative(`/${home}`, `/${file}`));
  if (names.length === 0)
    throw new ProtobufError(
      "file_not_found",
      `there are no .proto files in ${source.path} in git:${source.ref}`,
    );
  const disk = new SourceTree(importPaths);
  const paths = new Map<string, string>();
  const read = (name: string) => {
    for (const { folder, inTree } of roots) {
      const content = inTree === undefined ? undefined : tree.read(path.posix.join(inTree, name));
      if (!content) continue;
      paths.set(name, path.join(folder, name));
      return { content, path: `git:${source.ref}:${path.join(folder, name)}` };
    }
    return disk.read(name);
  };
  return { names, paths, read };
}
