import { type Command, Option } from "commander";
import { CHOICES, CONFIG_NAME, type Config, findConfig } from "../../node/project/config.js";
import { collect } from "../collect.js";
import { applyPlan, checkPlan, compileInputs, makePlan, summaryOf } from "../generate/run.js";
import { resolveSettings } from "../generate/settings.js";

interface Flags extends Pick<Config, "out" | "target" | "importExtension" | "int64" | "includeImports"> {
  proto_path?: string[];
  experimental_editions?: boolean;
  config?: string | false;
  watch?: boolean;
  check?: boolean;
  force?: boolean;
}

const EXAMPLES = `
Examples:
  tagwire generate -I proto --out src/gen proto
  tagwire generate --watch

The second needs a ${CONFIG_NAME}, such as { "inputs": ["proto"], "out": "src/gen" }`;

export function register(program: Command): void {
  // Defaults are left to the generator, since a flag's default would hide the config file's setting.
  const choice = (flag: string, text: string, choices: readonly string[]) =>
    new Option(flag, `${text}; default ${choices[0]}`).choices(choices);
  program
    .command("generate")
    .description("write TypeScript for .proto files: a/b.proto becomes a/b_pb.ts")
    .argument("[input...]", ".proto files or folders")
    .option(
      "-I, --proto_path <dir>",
      "where imports are looked for; repeat for more; default from buf.yaml, or else the inputs",
      collect,
    )
    .option("--out <dir>", "the output folder")
    .addOption(choice("--target <language>", "js also writes declaration files", CHOICES.target))
    .addOption(
      choice("--import-extension <extension>", "what relative imports end in", CHOICES.importExtension),
    )
    .addOption(choice("--int64 <type>", "how 64-bit fields without a jstype are held", CHOICES.int64))
    .option("--include-imports", "also write the files that the inputs import")
    .option("--experimental_editions", 'allow edition = "UNSTABLE"')
    .option("--config <file>", `read settings from this file; default the nearest ${CONFIG_NAME}`)
    .option("--no-config", "read no config file")
    .option("-w, --watch", "generate again whenever a schema changes")
    .addOption(
      new Option("--check", "write nothing, and fail if the output is not current").conflicts([
        "watch",
        "force",
      ]),
    )
    .option("--force", "overwrite files that tagwire did not write")
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const { config, watch, check, force = false, proto_path, experimental_editions, ...others } = flags;
  const given = { ...others, inputs, importPaths: proto_path, experimentalEditions: experimental_editions };
  const configFile = config === false ? undefined : (config ?? findConfig("."));
  const readSettings = () => resolveSettings(given, configFile);
  if (watch) return (await import("../generate/watch.js")).watchAndGenerate(readSettings, configFile, force);

  const settings = await readSettings();
  const plan = makePlan(compileInputs(settings), settings);
  if (check) return checkPlan(plan);
  applyPlan(plan, settings.out, force);
  if (process.stderr.isTTY) console.error(summaryOf(plan, settings.out));
}
