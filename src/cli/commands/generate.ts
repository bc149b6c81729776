import { join } from "node:path";
import { type Command, Option } from "commander";
import { isBuiltinFile } from "../../descriptor/builtin.js";
import { type GenerateOptions, generate } from "../../generator/generate.js";
import { compileProtos } from "../../node/compile-protos.js";
import { writeFiles } from "../../node/write-files.js";
import { printDiagnostics } from "../diagnostics.js";
import { withProgress } from "../progress.js";

interface Flags extends Pick<GenerateOptions, "target" | "int64"> {
  proto_path?: string[];
  out: string;
  importExtension: ".js" | ".ts" | "none";
  includeImports?: boolean;
  experimental_editions?: boolean;
}

export function register(program: Command): void {
  program
    .command("generate")
    .description("write TypeScript for .proto files: a/b.proto becomes a/b_pb.ts")
    .argument("<input...>", ".proto files or folders")
    .option(
      "-I, --proto_path <dir>",
      "where imports are looked for; repeat for more",
      (dir, dirs: string[] = []) => [...dirs, dir],
    )
    .requiredOption("--out <dir>", "the output folder")
    .addOption(
      new Option("--target <language>", "js also writes declaration files")
        .choices(["ts", "js"])
        .default("ts"),
    )
    .addOption(
      new Option("--import-extension <extension>", "what relative imports end in")
        .choices([".js", ".ts", "none"])
        .default(".js"),
    )
    .addOption(
      new Option("--int64 <type>", "how 64-bit fields without a jstype are held")
        .choices(["bigint", "string", "number"])
        .default("bigint"),
    )
    .option("--include-imports", "also write the files that the inputs import")
    .option("--experimental_editions", 'allow edition = "UNSTABLE"')
    .addHelpText("after", "\nExample:\n  tagwire generate -I proto --out src/gen proto")
    .action(run);
}

function run(inputs: string[], flags: Flags): void {
  const compiled = withProgress("compiling", (onProgress) =>
    compileProtos(inputs, {
      importPaths: flags.proto_path,
      experimentalEditions: flags.experimental_editions,
      includeSourceInfo: true,
      onProgress,
    }),
  );
  printDiagnostics(compiled.warnings);
  const imported = compiled.files.map(({ name }) => name!).filter((name) => !isBuiltinFile(name));
  const names = flags.includeImports ? [...compiled.inputs, ...imported] : compiled.inputs;
  const importExtension = flags.importExtension === "none" ? "" : flags.importExtension;
  const outputs = generate(compiled.files, names, {
    target: flags.target,
    int64: flags.int64,
    importExtension,
  });
  writeFiles(new Map(Array.from(outputs, ({ name, content }) => [join(flags.out, name), content])));
}
