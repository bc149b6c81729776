import { compile } from "../compiler/compile.js";
import { isBuiltinFile } from "../descriptor/builtin.js";
import { protoOf } from "../descriptor/node.js";
import type { FileDescriptor } from "../descriptor/types.js";
import {
  Edition,
  FeatureSet_EnforceNamingStyle,
  FeatureSet_ProtoLimitsFeature_EnforceProtoLimits,
  FileDescriptorProto,
  FileOptions,
} from "../gen/google/protobuf/descriptor_pb.js";
import { create } from "../message/copy.js";
import { decode } from "../message/decode.js";
import { encode } from "../message/encode.js";
import { Registry } from "../reflect/registry.js";
import type { TypeOptions } from "../reflect/type-of.js";
import { ProtobufError } from "../wire/error.js";

/** Takes new files through the compiler, then loads them into `registry`, which holds their imports. */
export function loadChecked(
  registry: Registry,
  protos: readonly FileDescriptorProto[],
  options?: TypeOptions,
): Registry {
  const taken = protos.find(({ name }) => registry.findFile(name!));
  if (taken)
    throw new ProtobufError("duplicate_name", `an import is called ${JSON.stringify(taken.name)} too`);
  const onWire = (proto: FileDescriptorProto) =>
    decode(FileDescriptorProto, encode(FileDescriptorProto, proto, { registry }));
  const imports = registry.files.filter(({ name }) => !isBuiltinFile(name)).map(asImport);
  const { files } = compile(
    protos.map(({ name }) => name!),
    { descriptors: [...protos.map(onWire), ...imports], includeSourceInfo: true, retainOptions: true },
  );
  const added = files.filter(({ name }) => !registry.findFile(name!));
  return Registry.loadOwned(registry, added, options);
}

/** A file at run time has lost the options that waived these checks, since their retention is the source. */
function asImport(file: FileDescriptor): FileDescriptorProto {
  const proto = { ...protoOf(file), sourceCodeInfo: undefined };
  if (file.edition < Edition.EDITION_2024) return proto;
  const features = {
    ...proto.options?.features,
    enforceNamingStyle: FeatureSet_EnforceNamingStyle.STYLE_LEGACY,
    ...(file.edition >= Edition.EDITION_2026 && {
      enforceProtoLimits: FeatureSet_ProtoLimitsFeature_EnforceProtoLimits.LEGACY_NO_EXPLICIT_LIMITS,
    }),
  };
  return { ...proto, options: create(FileOptions, { ...proto.options, features }) };
}
