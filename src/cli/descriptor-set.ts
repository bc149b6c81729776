import { type FileDescriptorProto, FileDescriptorSet } from "../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../message/decode.js";
import { ProtobufError } from "../wire/error.js";

/** The files in an input that is taken for a descriptor set, since its name does not end in .proto. */
export function filesOfSet(bytes: Uint8Array, label: string): FileDescriptorProto[] {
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
