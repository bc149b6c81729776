import { builtinFile } from "../descriptor/builtin.js";
import { FileDescriptorSet } from "../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../message/decode.js";
import { ProtobufError } from "../wire/error.js";
import { type LoadOptions, Registry } from "./registry.js";

/** Loads what `tagwire compile -o`, `protoc -o` or `buf build` wrote. Built-in imports need not be in the set. */
export function loadDescriptorSet(bytes: Uint8Array | ArrayBuffer, options?: LoadOptions): Registry {
  const { file: protos, $unknown } = decode(FileDescriptorSet, bytes);
  if (protos.length === 0 && $unknown) {
    throw new ProtobufError(
      "invalid_descriptor",
      "the data is not a descriptor set: it has fields, but no files",
    );
  }
  const names = new Set(protos.map(({ name }) => name));
  for (const proto of protos) {
    for (const name of proto.dependency) {
      const builtin = names.has(name) ? undefined : builtinFile(name);
      names.add(name);
      if (builtin) protos.push(builtin);
    }
  }
  return Registry.loadOwned(new Registry(), protos, options);
}
