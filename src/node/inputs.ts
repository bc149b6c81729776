import { readdirSync, realpathSync } from "node:fs";
import path from "node:path";
import { ProtobufError } from "../wire/error.js";
import { ioError, SourceTree, statOf } from "./source-tree.js";

/**
 * With no import path given, each input that is a folder is one, then `base`, then the folder of any
 * file that lies outside those.
 */
export function defaultImportPaths(inputs: readonly string[], base = "."): string[] {
  const folders = [...inputs.filter((input) => statOf(input)?.isDirectory()), base];
  const tree = new SourceTree(folders);
  const outside = inputs.filter((input) => statOf(input)?.isFile() && tree.nameOf(input) === undefined);
  return [...new Set([...folders, ...outside.map((file) => path.dirname(file))])];
}

/**
 * The import names of the inputs. An input is a path on disk or an import name, of a file or of a folder.
 * `isKnown` tells whether a name can be had from somewhere other than the disk.
 */
export function resolveInputs(
  inputs: readonly string[],
  tree: SourceTree,
  isKnown: (name: string) => boolean,
): string[] {
  const names = inputs.flatMap((input) => {
    const stats = statOf(input);
    const name = path.posix.normalize(input.replaceAll(path.sep, "/")).replace(/\/$/, "");
    if (stats && !stats.isDirectory()) {
      return tree.nameOf(input) === undefined && (tree.find(name) || isKnown(name))
        ? [name]
        : [nameOnDisk(input, tree)];
    }
    const folders = stats ? [input] : tree.findFolders(name);
    if (folders.length === 0 || (!stats && tree.find(name))) return [name];
    const files = folders.flatMap((folder) => protoFilesIn(folder));
    if (files.length === 0)
      throw new ProtobufError("file_not_found", `there are no .proto files in ${input}`);
    return files.map((file) => nameOnDisk(file, tree));
  });
  return [...new Set(names)];
}

function nameOnDisk(file: string, tree: SourceTree): string {
  const name = tree.nameOf(file);
  if (name === undefined) {
    const reason = `${file} is not under an import path (${tree.folders.join(", ")}); add one that holds it`;
    throw new ProtobufError("invalid_input_path", reason);
  }
  const winner = tree.find(name) ?? file;
  if (path.resolve(winner) !== path.resolve(file) && realpathSync(winner) !== realpathSync(file)) {
    const reason = `${file} is hidden by ${winner}, which has the same name "${name}" on an earlier import path`;
    throw new ProtobufError("invalid_input_path", reason);
  }
  return name;
}

/** In the order of their names, at any depth. Hidden entries and `node_modules` are passed over. */
export function protoFilesIn(folder: string, visited = new Set<string>()): string[] {
  let entries: string[];
  try {
    const real = realpathSync(folder);
    entries = visited.has(real) ? [] : readdirSync(folder).sort();
    visited.add(real);
  } catch (cause) {
    throw ioError("read", folder, cause);
  }
  return entries.flatMap((entry) => {
    if (entry.startsWith(".") || entry === "node_modules") return [];
    const file = path.join(folder, entry);
    const stats = statOf(file);
    if (stats?.isDirectory()) return protoFilesIn(file, visited);
    return stats && entry.endsWith(".proto") ? [file] : [];
  });
}
