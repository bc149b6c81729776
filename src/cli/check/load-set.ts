import { isBuiltinFile } from "../../descriptor/builtin.js";
import type { SchemaVersion } from "../../evolve/check/types.js";
import { compileProtos } from "../../node/compile-protos.js";
import { isWithin, SourceTree } from "../../node/source-tree.js";
import { Registry } from "../../reflect/registry.js";
import { ProtobufError } from "../../wire/error.js";
import { filesOfSet } from "../descriptor-set.js";
import { TYPE_OPTIONS } from "./compile-version.js";
import type { LoadSettings } from "./source.js";

/** A set may lack its imports, which then come from the import paths, or hold some that are not under check. */
export function loadSet(bytes: Uint8Array, label: string, settings: LoadSettings): SchemaVersion {
  const { importPaths, newPath, experimentalEditions } = settings;
  const protos = filesOfSet(bytes, label);
  const held = new Set(protos.map(({ name }) => name!));
  const lacking = protos.flatMap(({ dependency }) => dependency.filter((name) => !held.has(name)));
  const onDisk = new SourceTree(importPaths.length > 0 ? importPaths : ["."]);
  const missing = lacking.find((name) => !isBuiltinFile(name) && !onDisk.find(name));
  if (missing !== undefined) {
    throw new ProtobufError(
      "file_not_found",
      `${label} lacks its import ${JSON.stringify(missing)}; write it with --include_imports, or give the folder with -I`,
    );
  }
  const imported = compileProtos([...new Set(lacking)], { importPaths, experimentalEditions }).files;
  const all = [...protos, ...imported.filter(({ name }) => !held.has(name!))];
  const libraries = new SourceTree(importPaths.filter((folder) => !isWithin(folder, newPath)));
  const own = [...held].filter((name) => !isBuiltinFile(name));
  const files = [own.filter((name) => !libraries.find(name)), own, [...held]].find(
    ({ length }) => length > 0,
  );
  return { label, files, registry: Registry.loadOwned(new Registry(), all, TYPE_OPTIONS) };
}
