import type { Command } from "commander";
import { compileHelp, parseArguments } from "../compile/arguments.js";
import { runCompile } from "../compile/run.js";

export function register(program: Command): void {
  // The arguments go to a parser of their own, since an @file or a plugin's name can bring in any flag.
  program
    .command("compile")
    .summary("write a descriptor set or run protoc plugins, with protoc's flags")
    .helpOption(false)
    .allowUnknownOption()
    .argument("[arguments...]")
    .configureHelp({ formatHelp: () => compileHelp() })
    .action((args: string[]) => runCompile(parseArguments(args)));
}
