// A bundler knows a .proto file by its path, and protobuf by its name under an import path. A module's id is its path,
// with `?name=` if a schema imports it by another name than it has on its own.

import path from "node:path";
import { isImportName } from "../compiler/names.js";
import { decodeSource } from "../compiler/parse/decode-source.js";
import { isWithin, readBytes, SourceTree } from "../node/source-tree.js";
import type { Project } from "./options.js";

export interface ProtoId {
  file: string;
  name: string | undefined;
}

/** Leaves out other queries, such as Vite's `?raw` and `?url`. */
export const PROTO_ID = /\.proto(?:\?name=([^&]*))?$/;

export function parseId(id: string): ProtoId | undefined {
  const match = id.startsWith("\0") ? null : PROTO_ID.exec(id);
  if (!match) return undefined;
  const name = new URLSearchParams(match[1] && `name=${match[1]}`).get("name");
  return { file: path.resolve(id.slice(0, match.index + ".proto".length)), name: name ?? undefined };
}

/** How the module of `importer` imports that of `file`, which its schema calls `name`. */
export function specifierFor(importer: string, file: string, name: string, project: Project): string {
  const query = name === ownName(file, project) ? "" : `?name=${encodeURIComponent(name)}`;
  return relativePath(importer, file) + query;
}

export function relativePath(importer: string, file: string): string {
  const relative = path.relative(path.dirname(importer), file).replaceAll(path.sep, "/");
  return relative.startsWith("../") || path.isAbsolute(relative) ? relative : `./${relative}`;
}

/** The import paths under which the file has its name. Outside the project's own, the folders above it serve too. */
export function importPathsFor(
  { file, name: given }: ProtoId,
  project: Project,
): { name: string; paths: string[] } {
  const name = given !== undefined && isImportName(given) ? given : ownName(file, project);
  const itself = `${name}=${file}`;
  if (isFoundAs(name, file, project)) return { name, paths: [itself, ...project.importPaths] };
  const above: string[] = [];
  for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
    above.push(folder);
    if (isWithin(folder, project.root) || folder === path.dirname(folder)) break;
  }
  const base = endsWithName(file, name) ? [file.slice(0, -name.length)] : [];
  return { name, paths: [itself, ...base, ...project.importPaths, ...above] };
}

/** By the project's import paths, or else by the convention that folders follow the package, or else its base name. */
function ownName(file: string, project: Project): string {
  const name = new SourceTree(project.importPaths).nameOf(file);
  if (name !== undefined && isFoundAs(name, file, project)) return name;
  const inPackage = /(?:^|;)[ \t\ufeff]*package\s+([\w.]+)\s*;/m.exec(
    decodeSource(readBytes(file)) ?? "",
  )?.[1];
  const conventional = path.posix.join(...(inPackage?.split(".") ?? []), path.basename(file));
  return endsWithName(file, conventional) ? conventional : path.basename(file);
}

function isFoundAs(name: string, file: string, project: Project): boolean {
  const found = new SourceTree(project.importPaths).find(name);
  return found !== undefined && path.resolve(found) === path.resolve(file);
}

const endsWithName = (file: string, name: string): boolean => file.endsWith(path.sep + path.normalize(name));
