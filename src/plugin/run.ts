import { Console } from "node:console";
import { buffer } from "node:stream/consumers";
import { CodeGeneratorRequest, CodeGeneratorResponse } from "../gen/google/protobuf/compiler/plugin_pb.js";
import { decode } from "../message/decode.js";
import { encode } from "../message/encode.js";
import { ProtobufError } from "../wire/error.js";
import { describeParameters, type ParameterSpec } from "./parameters.js";
import { answer, COMMON_PARAMETERS, type Plugin } from "./plugin.js";

/**
 * Makes this process a plugin for protoc, buf or `tagwire compile`: a request on standard input, the answer on
 * standard output. From here on `console.log` goes to standard error, where it cannot spoil the answer.
 */
export async function runPlugin<const Spec extends ParameterSpec = Record<never, never>>(
  plugin: Plugin<Spec>,
): Promise<void> {
  const [flag] = process.argv.slice(2);
  if (flag === "--version") return console.log(`${plugin.name} ${plugin.version ?? ""}`.trimEnd());
  if (flag === "--help" || flag === "-h") return console.log(usage(plugin));
  if (process.stdin.isTTY) return fail(usage(plugin), 2);
  globalThis.console = new Console(process.stderr);
  let request: CodeGeneratorRequest;
  try {
    request = decode(CodeGeneratorRequest, await buffer(process.stdin));
  } catch (error) {
    if (!(error instanceof ProtobufError)) throw error;
    return fail(
      `${plugin.name}: the input is not a CodeGeneratorRequest: ${error.message} [${error.code}]`,
      1,
    );
  }
  const bytes = encode(CodeGeneratorResponse, await answer(plugin, request));
  await new Promise((resolve) => process.stdout.write(bytes, resolve));
}

function fail(message: string, exitCode: number): void {
  console.error(message);
  process.exitCode = exitCode;
}

function usage({ name, parameters }: Pick<Plugin, "name" | "parameters">): string {
  const short = name.replace(/^protoc-gen-/, "");
  return [
    `${name} is a plugin for protoc, buf and \`tagwire compile\`, which run it themselves.`,
    "",
    `Parameters, for --${short}_opt:`,
    ...describeParameters({ ...parameters, ...COMMON_PARAMETERS }).map((line) => `  ${line}`),
    "",
    "Example:",
    `  protoc -I proto --${short}_out=src/gen --${short}_opt=import_extension=none person.proto`,
  ].join("\n");
}
