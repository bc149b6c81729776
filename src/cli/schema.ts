import type { Command } from "commander";
import { Any } from "../gen/google/protobuf/any_pb.js";
import { FileDescriptorSet } from "../gen/google/protobuf/descriptor_pb.js";
import { Duration } from "../gen/google/protobuf/duration_pb.js";
import { Empty } from "../gen/google/protobuf/empty_pb.js";
import { FieldMask } from "../gen/google/protobuf/field_mask_pb.js";
import { Struct } from "../gen/google/protobuf/struct_pb.js";
import { Timestamp } from "../gen/google/protobuf/timestamp_pb.js";
import { BoolValue } from "../gen/google/protobuf/wrappers_pb.js";
import { decode } from "../message/decode.js";
import type { MessageType } from "../message/message-type.js";
import { readBytes, statOf } from "../node/source-tree.js";
import { loadDescriptorSet } from "../reflect/descriptor-set.js";
import { Registry } from "../reflect/registry.js";
import { concatBytes } from "../wire/bytes.js";
import { ProtobufError } from "../wire/error.js";
import { CommandError, ExitCode } from "./exit.js";

export interface SchemaFlags {
  schema?: string[];
  proto_path?: string[];
  experimental_editions?: boolean;
}

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

export function addSchemaOptions(command: Command): Command {
  return command
    .option(
      "--schema <file>",
      "a .proto file, a folder of them or a descriptor set; repeat for more",
      collect,
    )
    .option("-I, --proto_path <dir>", "where imports are looked for; repeat for more", collect)
    .option("--experimental_editions", 'allow edition = "UNSTABLE"');
}

/** Loads each `--schema`. A file whose name does not end in .proto is a descriptor set. */
export async function loadSchema(flags: SchemaFlags): Promise<Registry> {
  const { schema = [], proto_path: givenPaths } = flags;
  const isSet = (input: string) => !input.endsWith(".proto") && statOf(input)?.isDirectory() === false;
  const sets = concatBytes(schema.filter(isSet).map(readDescriptorSet));
  const sources = schema.filter((input) => !isSet(input));
  if (sources.length === 0) return loadDescriptorSet(sets);
  const { compileProtos } = await import("../node/compile-protos.js");
  const { defaultImportPaths } = await import("../node/inputs.js");
  const descriptors = decode(FileDescriptorSet, sets).file;
  const { files } = compileProtos([...sources, ...descriptors.map(({ name }) => name!)], {
    importPaths: givenPaths ?? defaultImportPaths(sources),
    descriptors,
    experimentalEditions: flags.experimental_editions,
  });
  return Registry.loadOwned(new Registry(), files);
}

/** `loadSchema` with the well-known types added, since an `Any` may hold one that no file imports. */
export async function loadType(
  flags: SchemaFlags,
  typeName: string,
): Promise<{ type: MessageType; registry: Registry }> {
  const isBuiltIn = /^\.?google\.protobuf\./.test(typeName);
  if (!flags.schema && !isBuiltIn) throw new CommandError("--type needs --schema", ExitCode.badUsage);
  const registry = await loadSchema(flags);
  const wellKnown = [Any, Duration, Empty, FieldMask, Struct, Timestamp, BoolValue];
  for (const type of isBuiltIn ? [...wellKnown, FileDescriptorSet] : wellKnown) {
    if (!registry.findDescriptor(type.typeName)) registry.add(type);
  }
  return { type: registry.messageType(typeName), registry };
}

function readDescriptorSet(file: string): Uint8Array {
  const bytes = readBytes(file);
  let reason = "it holds no files";
  try {
    if (decode(FileDescriptorSet, bytes).file.length > 0) return bytes;
  } catch (error) {
    if (!(error instanceof ProtobufError)) throw error;
    reason = error.message;
  }
  throw new ProtobufError(
    "invalid_descriptor",
    `${file} is neither a .proto file nor a descriptor set: ${reason}`,
  );
}
