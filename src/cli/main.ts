import { Command } from "commander";
import { ExitCode } from "./exit.js";
import { reportError } from "./report-error.js";
import { packageVersion } from "./version.js";

/** Each module's `register` adds its command. A run loads only the one that it names. */
const COMMANDS = new Map<string, () => Promise<{ register(program: Command): void }>>([
  ["generate", () => import("./commands/generate.js")],
  ["compile", () => import("./commands/compile.js")],
  ["check", () => import("./commands/check.js")],
  ["migrate", () => import("./commands/migrate.js")],
  ["translator", () => import("./commands/translator.js")],
  ["convert", () => import("./commands/convert.js")],
  ["inspect", () => import("./commands/inspect.js")],
]);

/** Runs the command line, and gives the exit code. */
export async function main(args: readonly string[]): Promise<number> {
  endQuietlyOnClosedPipe();
  const program = new Command("tagwire")
    .description("Protocol Buffers for TypeScript")
    .version(packageVersion())
    .showHelpAfterError("(add --help for usage)")
    .addHelpText("after", "\nExample:\n  tagwire generate -I proto --out src/gen proto")
    .exitOverride();
  const named = COMMANDS.get(args[0] ?? "");
  for (const load of named ? [named] : COMMANDS.values()) (await load()).register(program);
  try {
    await program.parseAsync(args, { from: "user" });
    return Number(process.exitCode ?? ExitCode.done);
  } catch (error) {
    return reportError(error);
  }
}

function endQuietlyOnClosedPipe(): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") console.error(`error: cannot write the output: ${error.message}`);
    process.exit(error.code === "EPIPE" ? process.exitCode : ExitCode.badInput);
  });
}
