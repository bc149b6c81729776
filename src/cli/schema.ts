import type { Command } from "commander";
import { Any } from "../gen/google/protobuf/any_pb.js";
import { FileDescriptorSet } from "../gen/google/protobuf/descriptor_pb.js";
import { Duration } from "../gen/google/protobuf/duration_pb.js";
import { Empty } from "../gen/google/protobuf/empty_pb.js";
import { FieldMask } from "../gen/google/protobuf/field_mask_pb.js";
import { Struct } from "../gen/google/protobuf/struct_pb.js";
import { Timestamp } from "../gen/google/protobuf/timestamp_pb.js";
import { BoolValue } from "../gen/google/protobuf/wrappers_pb.js";
import { encode } from "../message/encode.js";
import type { MessageType } from "../message/message-type.js";
import { readBytes, statOf } from "../node/source-tree.js";
import { loadDescriptorSet } from "../reflect/descriptor-set.js";
import { Registry } from "../reflect/registry.js";
import { collect } from "./collect.js";
import { filesOfSet } from "./descriptor-set.js";
import { CommandError, ExitCode } from "./exit.js";

export interface SchemaFlags {
  schema?: string[];
  proto_path?: string[];
  experimental_editions?: boolean;
}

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
  const descriptors = schema.filter(isSet).flatMap((file) => filesOfSet(readBytes(file), file));
  const sources = schema.filter((input) => !isSet(input));
  if (sources.length === 0) return loadDescriptorSet(encode(FileDescriptorSet, { file: descriptors }));
  const { compileProtos } = await import("../node/compile-protos.js");
  const { defaultImportPaths } = await import("../node/inputs.js");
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
