import { isBuiltinFile } from "../../descriptor/builtin.js";
import type { SchemaVersion } from "../../evolve/check/types.js";
import { FileDescriptorSet } from "../../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../../message/decode.js";
import { compileProtos } from "../../node/compile-protos.js";
import { SourceTree } from "../../node/source-tree.js";
import { Registry } from "../../reflect/registry.js";
import { ProtobufError } from "../../wire/error.js";
import { TYPE_OPTIONS } from "./compile-version.js";
import { isWithin, type LoadSettings } from "./source.js";

/** A set may lack its imports, which then come from the import paths, or hold some that are not under check. */
export function loadSet(bytes: Uint8Array, label: string, settings: LoadSettings): SchemaVersion {
  const { importPaths, newPath, experimentalEditions } = settings;
  const protos = decodeSet(bytes, label);
  const held = new Set(protos.map(({ name }) => name!));
  const lacking = protos.flatMap(({ dependency }) => dependency.filter((name) => !held.has(name)));
  const imported = compileProtos([...new Set(lacking)], { importPaths, experimentalEditions }).files;
  const all = [...protos, ...imported.filter(({ name }) => !held.has(name!))];
  const libraries = new SourceTree(importPaths.filter((folder) => !isWithin(folder, newPath)));
  const own = [...held].filter((name) => !isBuiltinFile(name));
  const files = [own.filter((name) => !libraries.find(name)), own, [...held]].find(
    ({ length }) => length > 0,
  );
  return { label, files, registry: Registry.loadOwned(new Registry(), all, TYPE_OPTIONS) };
}

function decodeSet(bytes: Uint8Array, label: string) {
  let reason = "it holds no files";
  try {
    const { file } = decode(FileDescriptorSet, bytes);
    if (file.length > 0 && file.every(({ name }) => name)) return file;
  } catch (error) {
    if (!(error instanceof ProtobufError)) throw error;
    reason = error.message;
  }
  throw new ProtobufError(
    "invalid_descriptor",
    `${label} is neither a .proto file nor a descriptor set: ${reason}`,
  );
}
