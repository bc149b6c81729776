import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import protobuf from "protobufjs";
import { PROTOC_INCLUDE, protoc } from "../support/protoc.js";
import { succeed } from "../support/workspace.js";
import { FILES, folder } from "./support.js";

/** The schemas as protoc and protobuf-es read them. */
export function loadInProtobufEs() {
  succeed(protoc(folder, ["--include_imports", "-oset.binpb", ...FILES]));
  return createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(join(folder, "set.binpb"))));
}

export function loadInProtobufJs(library = protobuf, options = {}) {
  const root = new library.Root();
  root.resolvePath = (_, name) => join(name.startsWith("google/") ? PROTOC_INCLUDE : folder, name);
  return root.loadSync(FILES, options);
}
