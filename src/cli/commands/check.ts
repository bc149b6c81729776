import { type Command, InvalidArgumentError, Option } from "commander";
import { checkCompatibility } from "../../evolve/check/check.js";
import { DIRECTIONS, ENCODINGS, FAIL_ON } from "../../evolve/check/options.js";
import { formatReport, REPORT_FORMATS, type ReportFormat } from "../../evolve/check/report/format.js";
import type { CheckOptions } from "../../evolve/check/types.js";
import { readConfig } from "../check/config.js";
import { oldestFirst } from "../check/git-tree.js";
import { type LoadedVersion, loadVersion } from "../check/load-version.js";
import { parseSources, type Source } from "../check/source.js";
import { collect } from "../collect.js";
import { ExitCode } from "../exit.js";
import { withProgress } from "../progress.js";

interface Flags extends Pick<CheckOptions, "direction" | "failOn" | "strictJson"> {
  against: string[];
  proto_path?: string[];
  encoding?: CheckOptions["encodings"];
  type?: string[];
  rename?: [from: string, to: string][];
  accept?: [subject: string, reason: string][];
  config?: string;
  format: ReportFormat;
  experimental_editions?: boolean;
}

const commaList =
  (choices: readonly string[]) =>
  (text: string, earlier: string[] = []) => {
    const items = text.split(",").map((item) => item.trim());
    if (items.every((item) => choices.includes(item))) return [...earlier, ...items];
    throw new InvalidArgumentError(`Allowed choices are ${choices.join(", ")}.`);
  };

const assignment =
  (form: string) =>
  (text: string, earlier: string[][] = []) => {
    const [, left, right] = /^([^=]+)=(.*\S.*)$/s.exec(text) ?? [];
    if (left === undefined) throw new InvalidArgumentError(`Write it as ${form}.`);
    return [...earlier, [left.trim(), right!.trim()]];
  };

export function register(program: Command): void {
  program
    .command("check")
    .description("say what a schema change does to data, for which readers, with proof")
    .argument("<new>", "a folder, a .proto file, a descriptor set, git:REF or git:REF:PATH")
    .requiredOption(
      "--against <old>",
      "the old version, likewise; repeat for a history, oldest first",
      collect,
    )
    .option("-I, --proto_path <dir>", "where imports are looked for; repeat for more", collect)
    .option("--encoding <list>", "of binary, json and text (default: binary,json)", commaList(ENCODINGS))
    .addOption(
      new Option(
        "--direction <direction>",
        "which can fail the run; backward is an old writer and a new reader",
      ).choices([...DIRECTIONS, "both"]),
    )
    .option(
      "--fail-on <list>",
      `the mildest that fails the run: ${FAIL_ON.join(", ")} (default: misread)`,
      commaList(FAIL_ON),
    )
    .option("--strict-json", "JSON readers reject unknown keys")
    .option("--type <name>", "check only this message and what it holds; repeat for more", collect)
    .option("--rename <old=new>", "declare a rename, by full names", assignment("OLD=NEW"))
    .option(
      "--accept <[code:]path=reason>",
      "accept an intended change",
      assignment("PATH=REASON or CODE:PATH=REASON"),
    )
    .option("--config <file>", "a JSON file of options, such as accepted changes and renames")
    .addOption(new Option("--format <format>", "of the report").choices(REPORT_FORMATS).default("text"))
    .option("--experimental_editions", 'allow edition = "UNSTABLE"')
    .addHelpText("after", "\nExample:\n  tagwire check proto --against git:main")
    .action(run);
}

function run(next: string, flags: Flags): void {
  const options = optionsOf(flags);
  const [newSource, ...oldSources] = parseSources([next, ...flags.against]) as [Source, ...Source[]];
  const settings = {
    importPaths: flags.proto_path ?? [],
    newPath: newSource.path,
    experimentalEditions: flags.experimental_editions,
  };
  const load = (source: Source, base?: LoadedVersion) =>
    withProgress(`compiling ${source.label}`, (onProgress) =>
      loadVersion(source, { ...settings, onProgress }, base),
    );
  const latest = load(newSource);
  const report = checkCompatibility(
    oldestFirst(oldSources).map((source) => load(source, latest)),
    latest,
    options,
  );
  if (report.failed) process.exitCode = ExitCode.breakFound;
  process.stdout.write(formatReport(report, flags.format));
}

/** A flag beats the configuration file, but renames and acceptances add to it. */
function optionsOf(flags: Flags): CheckOptions {
  const config = flags.config === undefined ? {} : readConfig(flags.config);
  const accepted = (flags.accept ?? []).map(([subject, reason]) => {
    const [, code, path] = /^(?:(\w+):)?(.*)$/s.exec(subject)!;
    return { code, path: path!, reason };
  });
  return {
    encodings: flags.encoding ?? config.encodings,
    direction: flags.direction ?? config.direction,
    failOn: flags.failOn ?? config.failOn,
    strictJson: flags.strictJson ?? config.strictJson,
    types: flags.type ?? config.types,
    renames: { ...config.renames, ...Object.fromEntries(flags.rename ?? []) },
    accept: [...(config.accept ?? []), ...accepted],
  };
}
