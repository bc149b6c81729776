import type { FileDescriptor } from "../descriptor/types.js";
import {
  CodeGeneratorRequest,
  CodeGeneratorResponse,
  CodeGeneratorResponse_Feature as Feature,
} from "../gen/google/protobuf/compiler/plugin_pb.js";
import { Edition } from "../gen/google/protobuf/descriptor_pb.js";
import { linkInputs } from "../generator/generate.js";
import { type OutputFile, Outputs } from "../generator/outputs.js";
import type { SourceFile } from "../generator/source-file.js";
import { clone, create } from "../message/copy.js";
import type { MessageInput } from "../message/shape.js";
import type { Registry } from "../reflect/registry.js";
import { ProtobufError } from "../wire/error.js";
import { type ParameterSpec, type ParameterValues, parseParameters } from "./parameters.js";

export interface Plugin<Spec extends ParameterSpec = ParameterSpec> {
  /** The name of its program, such as `protoc-gen-routes`. */
  name: string;
  version?: string | undefined;
  /** What `--NAME_opt` may set, besides the `import_extension` and `int64` of every plugin. */
  parameters?: Spec | undefined;
  /** Pass `false` to see descriptors as a program does, without the options of source retention. */
  retainOptions?: boolean | undefined;
  /** An error thrown here is reported by the compiler, which then writes nothing. */
  generate(context: PluginContext<Spec>): void | Promise<void>;
}

export interface PluginContext<Spec extends ParameterSpec = ParameterSpec> {
  /** The files to write code for. */
  readonly files: readonly FileDescriptor[];
  /** Those files and all that they import. */
  readonly registry: Registry;
  readonly parameters: ParameterValues<Spec & typeof COMMON_PARAMETERS>;
  readonly request: CodeGeneratorRequest;
  /** Starts a file, given its path under the output folder. */
  createFile(name: string): SourceFile;
  /** Starts text for an insertion point of a file that is written earlier in the same run. */
  insertInto(name: string, insertionPoint: string): SourceFile;
}

/** They say how the code that a plugin imports was generated. */
export const COMMON_PARAMETERS = {
  import_extension: [".js", ".ts", "none"],
  int64: ["bigint", "string", "number"],
} as const;

/** Infers the types of a plugin's parameters, for a plugin that is defined apart from where it is run. */
export function definePlugin<const Spec extends ParameterSpec = Record<never, never>>(
  plugin: Plugin<Spec>,
): Plugin<Spec> {
  return plugin;
}

/** A plugin's answer to a request, with no process and no input or output. A failure is its `error`. */
export async function callPlugin<const Spec extends ParameterSpec = Record<never, never>>(
  plugin: Plugin<Spec>,
  request: MessageInput<CodeGeneratorRequest>,
): Promise<CodeGeneratorResponse> {
  return answer(plugin, clone(CodeGeneratorRequest, request));
}

/** `callPlugin` with no copy: the descriptors keep parts of `request`. */
export async function answer<Spec extends ParameterSpec>(
  plugin: Plugin<Spec>,
  request: CodeGeneratorRequest,
): Promise<CodeGeneratorResponse> {
  // Descriptors answer for presence and features, so a plugin on them supports these without a thought.
  const support = {
    supportedFeatures: Feature.FEATURE_PROTO3_OPTIONAL | Feature.FEATURE_SUPPORTS_EDITIONS,
    minimumEdition: Edition.EDITION_PROTO2,
    maximumEdition: Edition.EDITION_2026,
  };
  try {
    const file = await outputsOf(plugin, request);
    return create(CodeGeneratorResponse, { ...support, file });
  } catch (error) {
    return create(CodeGeneratorResponse, { ...support, error: describeFailure(error) });
  }
}

async function outputsOf<Spec extends ParameterSpec>(
  plugin: Plugin<Spec>,
  request: CodeGeneratorRequest,
): Promise<OutputFile[]> {
  const parameters = parseParameters(request.parameter ?? "", { ...plugin.parameters, ...COMMON_PARAMETERS });
  const sources = plugin.retainOptions === false ? [] : request.sourceFileDescriptors;
  const retained = new Map(sources.map((proto) => [proto.name, proto]));
  const protos = request.protoFile.map((proto) => retained.get(proto.name) ?? proto);
  const generated = new Set(request.fileToGenerate);
  const importExtension = parameters.import_extension === "none" ? "" : parameters.import_extension;
  const outputs = new Outputs(plugin.name, { importExtension, generated });
  await plugin.generate({
    ...linkInputs(protos, generated, parameters.int64),
    parameters: parameters as PluginContext<Spec>["parameters"],
    request,
    createFile: (name) => outputs.createFile(name),
    insertInto: (name, insertionPoint) => outputs.insertInto(name, insertionPoint),
  });
  return outputs.take();
}

/** A plain `Error` is meant for the plugin's user. A `TypeError` and its like are for its author, who needs the stack. */
function describeFailure(error: unknown): string {
  if (error instanceof ProtobufError) return `${error.message} [${error.code}]`;
  const text =
    error instanceof Error ? (error.name === "Error" ? error.message : error.stack) : String(error);
  // To the compiler, an empty error is a success.
  return text || "the plugin failed";
}
