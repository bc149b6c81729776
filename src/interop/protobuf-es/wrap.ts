import { isBuiltinFile } from "../../descriptor/builtin.js";
import { descriptorOf } from "../../descriptor/descriptor-of.js";
import { FileDescriptorProto } from "../../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../../message/decode.js";
import type { DynamicMessage } from "../../message/shape.js";
import { type LoadOptions, Registry } from "../../reflect/registry.js";
import { invalidType } from "../../wire/scalar-check.js";
import { withBuiltins } from "../builtins.js";
import { chooseType, type WrapOptions, WrappedType } from "../wrapped-type.js";
import { esFromBinary } from "./from-binary.js";
import { esToBinary } from "./to-binary.js";

/** A `DescFile` of protobuf-es 2. */
interface EsFile {
  readonly kind: "file";
  readonly proto: { readonly name: string };
  readonly dependencies: readonly EsFile[];
}

/** A file of protobuf-es 2, or the schema of anything in one. */
export type ProtobufEsDescriptor = EsFile | { readonly file: EsFile };

/** A message's schema in protobuf-es 2: a generated `PersonSchema`, or a `DescMessage`. */
export interface ProtobufEsSchema {
  readonly kind: "message";
  readonly typeName: string;
  readonly file: EsFile;
}

/** Generated schemas carry the type of their messages in a member that exists for the type checker alone. */
type EsMessage<Schema> = Schema extends { readonly $codegenv2: { a: infer Shape } }
  ? Shape
  : Schema extends { readonly $codegenv1: { a: infer Shape } }
    ? Shape
    : { readonly $typeName: string };

/** Loads the files of protobuf-es descriptors, with all that they import. A protobuf-es `Registry` is such a list. */
export function registryFromProtobufEs(
  descriptors: Iterable<ProtobufEsDescriptor>,
  options?: LoadOptions,
): Registry {
  if (!(Symbol.iterator in Object(descriptors)))
    throw invalidType("a list of protobuf-es descriptors", descriptors);
  const files = new Set(Array.from(descriptors, fileOf));
  for (const file of files) for (const imported of file.dependencies) files.add(imported);
  const protos = [...files].map(({ proto }) => proto);
  const own = protos
    .filter(({ name }) => !isBuiltinFile(name))
    .map((proto) => decode(FileDescriptorProto, esToBinary(descriptorOf(FileDescriptorProto), proto)));
  return Registry.loadOwned(withBuiltins(protos.map(({ name }) => name)), own, options);
}

function fileOf(descriptor: ProtobufEsDescriptor): EsFile {
  const file = (descriptor as { file?: EsFile })?.file ?? (descriptor as EsFile);
  if (file?.proto && Array.isArray(file.dependencies)) return file;
  throw invalidType("a descriptor of protobuf-es 2", descriptor);
}

const loaded = new WeakMap<EsFile, Registry>();

/** Puts tagwire's tools on the messages of a protobuf-es schema, and converts them both ways. */
export function wrapProtobufEs<Schema extends ProtobufEsSchema, T = DynamicMessage>(
  schema: Schema,
  options: WrapOptions<T> = {},
): WrappedType<EsMessage<Schema>, T> {
  if (schema?.kind !== "message") throw invalidType("the schema of a protobuf-es message", schema);
  // Messages are laid out by their own schema, of which `options` may hold another version.
  const own = loaded.get(schema.file) ?? registryFromProtobufEs([schema]);
  loaded.set(schema.file, own);
  const descriptor = descriptorOf(own.messageType(schema.typeName));
  return new WrappedType(...chooseType(options, schema.typeName, () => new Registry([own])), {
    takesPartial: true,
    toBinary: (message) => esToBinary(descriptor, message),
    fromBinary: (bytes) => esFromBinary(descriptor, bytes) as EsMessage<Schema>,
  });
}
