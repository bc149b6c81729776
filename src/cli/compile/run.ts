import path from "node:path";
import type { Compilation } from "../../compiler/compilation.js";
import { describeFile, inDependencyOrder } from "../../compiler/describe.js";
import { SchemaError } from "../../compiler/diagnostics/schema-error.js";
import { type FileDescriptorProto, FileDescriptorSet } from "../../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../../message/decode.js";
import { encode } from "../../message/encode.js";
import { openCompilation } from "../../node/compile-protos.js";
import { readBytes, statOf } from "../../node/source-tree.js";
import { writeFiles } from "../../node/write-files.js";
import { concatBytes } from "../../wire/bytes.js";
import { ProtobufError } from "../../wire/error.js";
import { printDiagnostics } from "../diagnostics.js";
import { CommandError } from "../exit.js";
import { withProgress } from "../progress.js";
import type { CompileArguments, Flags } from "./arguments.js";
import { runPlugins } from "./plugins.js";

export function runCompile(args: CompileArguments): void {
  const format = args.flags.error_format;
  try {
    writeOutputs(args);
  } catch (error) {
    if (error instanceof SchemaError) printDiagnostics(error.diagnostics, format);
    else if (error instanceof ProtobufError && format === "json") {
      console.error(JSON.stringify({ severity: "error", code: error.code, message: error.message }));
    } else throw error;
    throw new CommandError("");
  }
}

/** Makes every output in memory before it writes any. */
function writeOutputs({ inputs, flags, plugins }: CompileArguments): void {
  const { compilation, paths } = compileInputs(inputs, flags);
  const outputs = new Map<string, string | Uint8Array>(runPlugins(compilation, plugins));
  if (flags.descriptor_set_out !== undefined)
    outputs.set(flags.descriptor_set_out, descriptorSet(compilation, flags));
  if (flags.dependency_out !== undefined) {
    const sources = inDependencyOrder(compilation.inputs, true).flatMap(({ name }) => paths.get(name) ?? []);
    outputs.set(flags.dependency_out, makeRule([...outputs.keys()], sources));
  }
  const sources = new Set([...paths.values()].map((file) => path.resolve(file)));
  const overwritten = [flags.descriptor_set_out, flags.dependency_out].find(
    (file) => file && sources.has(path.resolve(file)),
  );
  if (overwritten)
    throw new ProtobufError("io_error", `cannot write ${overwritten}: it is one of the source files`);
  writeFiles(outputs);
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

/** Each file is encoded as soon as it is described, since its source info is many times larger as objects. */
function descriptorSet(compilation: Compilation, flags: Flags): Uint8Array {
  const files = inDependencyOrder(compilation.inputs, flags.include_imports === true);
  const options = { includeSourceInfo: flags.include_source_info, retainOptions: flags.retain_options };
  return withProgress("writing", (onProgress) =>
    concatBytes(
      files.map((file, index) => {
        onProgress(index + 1, files.length);
        return encode(FileDescriptorSet, { file: [describeFile(compilation, file, options)] });
      }),
    ),
  );
}

/** In protoc's layout, with the characters that Make would misread escaped. */
function makeRule(targets: readonly string[], sources: readonly string[]): string {
  const escaped = (file: string) => file.replace(/[ #]/g, "\\$&").replaceAll("$", "$$$$");
  if (targets.length === 0) return "";
  return `${targets.map(escaped).join(" \\\n")}:${sources.map((source) => ` ${escaped(source)}`).join("\\\n")}`;
}
