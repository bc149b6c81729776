import { spawnSync } from "node:child_process";
import type { Compilation } from "../../compiler/compilation.js";
import { describeForEncoding, inDependencyOrder } from "../../compiler/describe.js";
import type { FileElement } from "../../compiler/link/elements.js";
import { editionName } from "../../compiler/names.js";
import { needsEditionSupport } from "../../compiler/validate/file.js";
import {
  CodeGeneratorRequest,
  CodeGeneratorResponse,
  CodeGeneratorResponse_Feature as Feature,
} from "../../gen/google/protobuf/compiler/plugin_pb.js";
import { Edition } from "../../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../../message/decode.js";
import { encode } from "../../message/encode.js";
import { concatBytes } from "../../wire/bytes.js";
import { ProtobufError } from "../../wire/error.js";
import type { PluginRun } from "./arguments.js";
import { GeneratedFiles, pluginError } from "./generated-files.js";

/** The release of protoc that the compiler agrees with, as that release gives it to plugins. */
const COMPILER_VERSION = { major: 7, minor: 36, patch: 2, suffix: "" };

/**
 * Runs the plugins in order, and gives what they made by its path. Writes nothing.
 * With `experimentalEditions`, a plugin is not held to the editions that it claims.
 */
export function runPlugins(
  compilation: Compilation,
  plugins: readonly PluginRun[],
  experimentalEditions = false,
): Map<string, Uint8Array> {
  const generated = new GeneratedFiles();
  const files = plugins.length > 0 ? encodeFiles(compilation) : [];
  for (const plugin of plugins) {
    const head = encode(CodeGeneratorRequest, {
      fileToGenerate: compilation.inputs.map(({ name }) => name),
      parameter: plugin.parameter || undefined,
      compilerVersion: COMPILER_VERSION,
    });
    const response = call(plugin, concatBytes([head, ...files]));
    if (response.error) throw pluginError(plugin, response.error);
    for (const file of compilation.inputs) {
      const unsupported = unsupportedFeature(file, response, experimentalEditions);
      if (unsupported)
        throw pluginError(plugin, `${file.name} uses ${unsupported}, which the plugin does not support`);
    }
    generated.add(plugin, response.file);
  }
  return generated.toBytes();
}

/** The part of a request that all plugins share. An input is there twice: without its source options, and with them. */
function encodeFiles(compilation: Compilation): Uint8Array[] {
  const files = inDependencyOrder(compilation.inputs, true);
  const part = (field: "protoFile" | "sourceFileDescriptors", file: FileElement, retainOptions: boolean) =>
    encode(CodeGeneratorRequest, {
      [field]: [describeForEncoding(compilation, file, { includeSourceInfo: true, retainOptions })],
    });
  return [
    ...files.map((file) => part("protoFile", file, !file.isInput)),
    ...files.filter(({ isInput }) => isInput).map((file) => part("sourceFileDescriptors", file, true)),
  ];
}

function call(plugin: PluginRun, request: Uint8Array): CodeGeneratorResponse {
  const { executable, name } = plugin;
  const { error, status, signal, stdout } = spawnSync(executable, {
    input: request,
    stdio: ["pipe", "pipe", "inherit"],
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  if (signal) throw pluginError(plugin, `${executable} was ended by ${signal}`);
  if (status === null) {
    const reason =
      (error as NodeJS.ErrnoException).code === "ENOENT"
        ? "is not found"
        : `cannot be run (${error?.message})`;
    throw pluginError(
      plugin,
      `${executable} ${reason}; put it on PATH, or give --plugin=protoc-gen-${name}=FILE`,
    );
  }
  if (status !== 0) throw pluginError(plugin, `${executable} failed with exit code ${status}`);
  try {
    return decode(CodeGeneratorResponse, stdout);
  } catch (thrown) {
    if (!(thrown instanceof ProtobufError)) throw thrown;
    throw pluginError(
      plugin,
      `the output of ${executable} is not a CodeGeneratorResponse: ${thrown.message}`,
    );
  }
}

function unsupportedFeature(
  file: FileElement,
  response: CodeGeneratorResponse,
  experimentalEditions: boolean,
): string | undefined {
  const { supportedFeatures = 0n, minimumEdition = 0, maximumEdition = 0 } = response;
  const supports = (feature: Feature) => (supportedFeatures & BigInt(feature)) !== 0n;
  if (file.edition < Edition.EDITION_2023) {
    const hasOptional = file.elements.some(
      (part) => part.kind === "field" && part.oneof && part.proto.proto3Optional,
    );
    return hasOptional && !supports(Feature.FEATURE_PROTO3_OPTIONAL) ? "proto3 optional fields" : undefined;
  }
  if (experimentalEditions || !needsEditionSupport(file)) return undefined;
  if (!supports(Feature.FEATURE_SUPPORTS_EDITIONS)) return "editions";
  const isInRange = file.edition >= minimumEdition && file.edition <= maximumEdition;
  return isInRange ? undefined : editionName(file.edition);
}
