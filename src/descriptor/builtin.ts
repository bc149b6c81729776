import { BUILTIN_FILES } from "../gen/builtin-files.js";
import { FileDescriptorProto } from "../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../message/decode.js";
import { decodeBase64 } from "../wire/base64.js";

/** True for a file that resolves with no import path, and whose generated code is in `tagwire/wkt`. */
export function isBuiltinFile(name: string): boolean {
  return BUILTIN_FILES.has(name);
}

export function builtinFileNames(): string[] {
  return [...BUILTIN_FILES.keys()];
}

/** A new copy of a built-in file's descriptor, with its source-retention options and no comments. */
export function builtinFile(name: string): FileDescriptorProto | undefined {
  const text = BUILTIN_FILES.get(name);
  return text === undefined ? undefined : decode(FileDescriptorProto, decodeBase64(text)!);
}
