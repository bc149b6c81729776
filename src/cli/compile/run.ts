import path from "node:path";
import type { Compilation } from "../../compiler/compilation.js";
import { resultOf } from "../../compiler/compile.js";
import { describeForEncoding, inDependencyOrder } from "../../compiler/describe.js";
import { SchemaError } from "../../compiler/diagnostics/schema-error.js";
import { type FileDescriptorProto, FileDescriptorSet } from "../../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../../message/decode.js";
import { encode } from "../../message/encode.js";
import { openCompilation } from "../../node/compile-protos.js";
import { readBytes, statOf } from "../../node/source-tree.js";
import { type FileContent, writeFiles } from "../../node/write-files.js";
import { ProtobufError } from "../../wire/error.js";
import { printDiagnostics } from "../diagnostics.js";
import { CommandError } from "../exit.js";
import { type OnProgress, withProgress } from "../progress.js";
import type { CompileArguments, Flags } from "./arguments.js";
import { runPlugins } from "./plugins.js";

export async function runCompile(args: CompileArguments): Promise<void> {
  const format = args.flags.error_format;
  try {
    const { encode, decode, decode_raw } = args.flags;
    if (encode || decode || decode_raw)
      await (await import("./transcode.js")).transcode(args.flags, () => schemaOf(args));
    else writeOutputs(args);
  } catch (error) {
    if (error instanceof SchemaError) printDiagnostics(error.diagnostics, format);
    else if (error instanceof ProtobufError && format === "json") {
      console.error(JSON.stringify({ severity: "error", code: error.code, message: error.message }));
    } else throw error;
    throw new CommandError("");
  }
}

function writeOutputs({ inputs, flags, plugins }: CompileArguments): void {
  const { descriptor_set_out: setFile, dependency_out: ruleFile } = flags;
  const { compilation, paths } = compileInputs(inputs, flags);
  const sources = inDependencyOrder(compilation.inputs, true).flatMap(({ name }) => paths.get(name) ?? []);
  for (const file of [setFile, ruleFile]) {
    if (file === undefined || !statOf(file) || !sources.some((source) => path.relative(source, file) === ""))
      continue;
    throw new ProtobufError("io_error", `cannot write ${file}: it is one of the source files`);
  }
  const outputs = new Map<string, FileContent>(runPlugins(compilation, plugins, flags.experimental_editions));
  withProgress("writing", (onProgress) => {
    if (setFile !== undefined) outputs.set(setFile, descriptorSet(compilation, flags, onProgress));
    if (ruleFile !== undefined) outputs.set(ruleFile, makeRule([...outputs.keys()], sources));
    writeFiles(outputs);
  });
}

/** With no inputs, the schema is all that the descriptor sets hold. */
function schemaOf({ inputs, flags }: CompileArguments): FileDescriptorProto[] {
  const inSets = () => flags.descriptor_set_in!.flatMap(readDescriptorSet).map(({ name }) => name!);
  return resultOf(compileInputs(inputs.length > 0 ? inputs : inSets(), flags).compilation, {}).files;
}

/** Compiles the inputs as the flags say, and prints the warnings. */
function compileInputs(inputs: readonly string[], flags: Flags): ReturnType<typeof openCompilation> {
  const { proto_path: importPaths = [], error_format: format } = flags;
  for (const folder of format === "json" ? [] : importPaths) {
    if (!statOf(folder) && !statOf(folder.slice(folder.indexOf("=") + 1))) {
      console.error(`warning: the import path ${folder} does not exist`);
    }
  }
  const descriptors = flags.descriptor_set_in?.flatMap(readDescriptorSet);
  const options = { importPaths, descriptors, experimentalEditions: flags.experimental_editions };
  const opened = withProgress("compiling", (onProgress) =>
    openCompilation(inputs, { ...options, onProgress }),
  );
  const { warnings } = opened.compilation;
  if (flags.fatal_warnings && warnings.length > 0) throw new SchemaError(warnings);
  printDiagnostics(warnings, format);
  return opened;
}

function readDescriptorSet(file: string): FileDescriptorProto[] {
  const bytes = readBytes(file);
  try {
    return decode(FileDescriptorSet, bytes).file;
  } catch (error) {
    if (!(error instanceof ProtobufError)) throw error;
    throw new ProtobufError("invalid_descriptor", `${file} is not a descriptor set: ${error.message}`);
  }
}

/** In parts, a file each, so that the whole set is never in memory. */
function* descriptorSet(
  compilation: Compilation,
  flags: Flags,
  onProgress: OnProgress,
): Iterable<Uint8Array> {
  const files = inDependencyOrder(compilation.inputs, flags.include_imports === true);
  const options = { includeSourceInfo: flags.include_source_info, retainOptions: flags.retain_options };
  for (const [index, file] of files.entries()) {
    yield encode(FileDescriptorSet, { file: [describeForEncoding(compilation, file, options)] });
    onProgress(index + 1, files.length);
  }
}

/** In protoc's layout, with the characters that Make would misread escaped. */
function makeRule(targets: readonly string[], sources: readonly string[]): string {
  const escaped = (file: string) => file.replace(/[ #]/g, "\\$&").replaceAll("$", "$$$$");
  if (targets.length === 0) return "";
  return `${targets.map(escaped).join(" \\\n")}:${sources.map((source) => ` ${escaped(source)}`).join("\\\n")}`;
}
