import path from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { decodeSource } from "../../compiler/parse/decode-source.js";
import { readBytes } from "../../node/source-tree.js";
import { collect } from "../collect.js";
import { CommandError, ExitCode } from "../exit.js";

/** The flags, under protoc's names. */
export interface Flags {
  proto_path?: string[];
  descriptor_set_in?: string[];
  descriptor_set_out?: string;
  include_imports?: boolean;
  include_source_info?: boolean;
  retain_options?: boolean;
  dependency_out?: string;
  error_format?: "gcc" | "msvs" | "json";
  fatal_warnings?: boolean;
  experimental_editions?: boolean;
  plugin?: string[];
  encode?: string;
  decode?: string;
  decode_raw?: boolean;
  deterministic_output?: boolean;
}

/** One `--NAME_out`. */
export interface PluginRun {
  name: string;
  executable: string;
  parameter: string;
  folder: string;
}

export interface CompileArguments {
  inputs: string[];
  flags: Flags;
  plugins: PluginRun[];
}

const PLUGIN_FLAG = /^--(?!descriptor_set_out\b|dependency_out\b)([^=]+)_(out|opt)(?:=(.*))?$/s;

const MORE_HELP = `
Plugins:
  --NAME_out=[PARAMETER:]DIR   run protoc-gen-NAME, and write its files under DIR
  --NAME_opt=PARAMETER         add to that plugin's parameter

An argument @FILE stands for the lines of FILE, one argument a line.

Example:
  tagwire compile -I proto --include_imports -o schema.binpb proto`;

const usageError = (message: string) => new CommandError(message, ExitCode.badUsage);

function addPaths(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(path.delimiter).filter((part) => part !== "")];
}

function once(value: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError("The flag can be given only once.");
  if (value === "") throw new InvalidArgumentError("It cannot be empty.");
  return value;
}

function newCommand(): Command {
  return new Command("tagwire compile")
    .description("Compiles .proto files to a descriptor set, or runs protoc plugins on them.")
    .argument("[inputs...]", "files, folders, or names relative to an import path")
    .option("-I, --proto_path <dir>", "look for imports here; repeat it to search several in order", addPaths)
    .option("--descriptor_set_in <files>", "take files that are on no import path from these sets", addPaths)
    .option("-o, --descriptor_set_out <file>", "write a FileDescriptorSet", once)
    .option("--include_imports", "add all imports to the set")
    .option("--include_source_info", "add positions and comments to the set")
    .option("--retain_options", "keep options of source retention in the set")
    .option("--dependency_out <file>", "write a Make rule that lists the files read", once)
    .option("--plugin <[protoc-gen-NAME=]path>", "where a plugin is, if not on PATH", collect)
    .addOption(
      new Option("--error_format <format>", "how to print diagnostics").choices(["gcc", "msvs", "json"]),
    )
    .option("--encode <type>", "read text format from standard input, and write it in binary", once)
    .option("--deterministic_output", "with --encode, sort map entries")
    .option("--decode <type>", "read binary from standard input, and write it in text format", once)
    .option("--decode_raw", "the same with no schema: fields go by number")
    .option("--fatal_warnings", "fail if there is a warning")
    .option("--experimental_editions", 'allow edition = "UNSTABLE"')
    .option("--experimental_allow_proto3_optional", "accepted, with no effect")
    .showHelpAfterError("(add --help for usage)")
    .addHelpText("after", MORE_HELP)
    .exitOverride();
}

export const compileHelp = (): string => `${newCommand().helpInformation()}${MORE_HELP}\n`;

export function parseArguments(args: readonly string[]): CompileArguments {
  const { rest, pluginFlags } = takePluginFlags(args.flatMap(expandArgumentFile));
  const command = newCommand().parse(rest, { from: "user" });
  const flags = command.opts<Flags>();
  const plugins = pluginRuns(pluginFlags, flags.plugin ?? []);
  const inputs = command.args;
  if (flags.deterministic_output && flags.encode === undefined)
    throw usageError("--deterministic_output needs --encode");
  const modes = [flags.encode, flags.decode, flags.decode_raw].filter(Boolean).length;
  if (modes > 1) throw usageError("give only one of --encode, --decode and --decode_raw");
  if (modes > 0 && (plugins.length > 0 || flags.descriptor_set_out || flags.dependency_out))
    throw usageError("--encode and --decode write to standard output, and take no other output");
  if (flags.decode_raw && inputs.length > 0) throw usageError("--decode_raw takes no input files");
  if (modes > 0 && (inputs.length > 0 || flags.decode_raw || flags.descriptor_set_in))
    return { inputs, flags, plugins };
  if (inputs.length === 0) throw usageError("no input files are given (add --help for usage)");
  if (flags.descriptor_set_out === undefined && plugins.length === 0) {
    throw usageError("no output is asked for; add -o FILE or --NAME_out=DIR");
  }
  return { inputs, flags, plugins };
}

function expandArgumentFile(arg: string): string[] {
  if (arg === "") throw usageError("an argument is empty");
  if (!arg.startsWith("@")) return [arg];
  const text = decodeSource(readBytes(arg.slice(1)));
  if (text === undefined)
    throw new CommandError(`${arg.slice(1)} is in UTF-32 or is not text; save it as UTF-8`);
  return text
    .replace(/^\ufeff/, "")
    .split(/\r?\n/)
    .filter((line) => line.trim() !== "");
}

type PluginFlag = [name: string, kind: string, value: string];

function takePluginFlags(args: readonly string[]): { rest: string[]; pluginFlags: PluginFlag[] } {
  const rest: string[] = [];
  const pluginFlags: PluginFlag[] = [];
  for (let i = 0; i < args.length; i++) {
    const [flag, name, kind, attached] = PLUGIN_FLAG.exec(args[i]!) ?? [];
    if (flag === undefined) rest.push(args[i]!);
    else if (attached !== undefined || /^[^-]/.test(args[i + 1] ?? "")) {
      pluginFlags.push([name!, kind!, attached ?? args[++i]!]);
    } else throw usageError(`${flag} needs a value`);
  }
  return { rest, pluginFlags };
}

function pluginRuns(flags: readonly PluginFlag[], locations: readonly string[]): PluginRun[] {
  const executables = new Map(
    locations.map((location) => {
      const equals = location.indexOf("=");
      const name = equals < 0 ? path.basename(location).replace(/\.exe$/, "") : location.slice(0, equals);
      return [name, path.resolve(location.slice(equals + 1))];
    }),
  );
  const outs = flags.filter(([, kind]) => kind === "out");
  for (const [name] of flags) {
    if (outs.some(([other]) => other === name) || executables.has(`protoc-gen-${name}`)) continue;
    throw usageError(`--${name}_opt has no effect without --${name}_out`);
  }
  return outs.map(([name, , value]) => {
    const colon = process.platform === "win32" && /^[a-z]:[\\/][^:]*$/i.test(value) ? -1 : value.indexOf(":");
    const folder = value.slice(colon + 1) || ".";
    if (/\.(?:zip|jar|srcjar)$/.test(folder))
      throw usageError(`--${name}_out takes a folder; archives are not written`);
    const options = flags
      .filter(([other, kind]) => other === name && kind === "opt")
      .map(([, , option]) => option);
    const parameter = [value.slice(0, Math.max(colon, 0)), ...options]
      .filter((part) => part !== "")
      .join(",");
    return {
      name,
      executable: executables.get(`protoc-gen-${name}`) ?? `protoc-gen-${name}`,
      parameter,
      folder,
    };
  });
}
