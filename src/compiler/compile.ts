import type { FileDescriptorProto } from "../gen/google/protobuf/descriptor_pb.js";
import { asBytes, kindOf } from "../wire/bytes.js";
import { ProtobufError } from "../wire/error.js";
import { Compilation, type CompilationHost } from "./compilation.js";
import { type DescribeOptions, describeFile, inDependencyOrder } from "./describe.js";
import type { Diagnostic } from "./diagnostics/types.js";

/** The content of .proto files by the name they are imported by. */
export type SourceRecord = Readonly<Record<string, string | Uint8Array>>;
/** A function gives `undefined` for a file that it does not have. It is never asked for a name with `..` in it. */
export type Sources = SourceRecord | ((name: string) => string | Uint8Array | undefined);

export interface CompileOptions extends DescribeOptions {
  sources?: Sources | undefined;
  /** Files that are already descriptors, used where `sources` has none. They are linked and checked like the rest. */
  descriptors?: Iterable<FileDescriptorProto> | undefined;
  /** Allows `edition = "UNSTABLE"`. */
  experimentalEditions?: boolean | undefined;
}

export interface CompileResult {
  /** The files asked for and all that they import, each after its imports. */
  files: FileDescriptorProto[];
  warnings: Diagnostic[];
}

/**
 * Compiles .proto files to the descriptors that protoc gives. `files` names them, or is a record of their content.
 * The `google/protobuf` files are built in. Throws a `SchemaError` that lists every error.
 */
export function compile(
  files: readonly string[] | SourceRecord,
  options: CompileOptions = {},
): CompileResult {
  const own = kindOf(files) === "Object" ? (files as SourceRecord) : undefined;
  const names: unknown = own ? Object.keys(own) : files;
  if (!Array.isArray(names) || names.some((name) => typeof name !== "string")) {
    throw new ProtobufError("invalid_type", "expected a list of file names, or a record of sources by name");
  }
  const { sources, descriptors, experimentalEditions } = options;
  const read: CompilationHost["read"] = (name) => {
    const content = lookUp(own, name) ?? lookUp(sources, name);
    return content == null
      ? undefined
      : { content: typeof content === "string" ? content : asBytes(content) };
  };
  const namesLike = () => Object.keys({ ...own, ...sources });
  return resultOf(new Compilation(names, { read, namesLike, descriptors, experimentalEditions }), options);
}

export function resultOf(compilation: Compilation, options: DescribeOptions): CompileResult {
  const files = inDependencyOrder(compilation.inputs, true).map((file) =>
    describeFile(compilation, file, options),
  );
  return { files, warnings: compilation.warnings };
}

function lookUp(sources: Sources | undefined, name: string): string | Uint8Array | undefined {
  if (typeof sources === "function") return sources(name);
  return sources && Object.hasOwn(sources, name) ? sources[name] : undefined;
}
