import { type Command, Option } from "commander";
import { descriptorOf } from "../../descriptor/descriptor-of.js";
import { readFrames } from "../../message/frames.js";
import { Reader } from "../../wire/reader.js";
import { grpcHeader, guessForm, isGzip } from "../data/envelope.js";
import { openInput, readAll, wireBytes } from "../data/input.js";
import { BatchedOutput } from "../data/output.js";
import { CommandError, ExitCode } from "../exit.js";
import { Tree } from "../inspect/tree.js";
import { unwrap } from "../inspect/unwrap.js";
import { addSchemaOptions, loadType, type SchemaFlags } from "../schema.js";

interface Flags extends SchemaFlags {
  type?: string;
  from: string;
  full?: boolean;
}

/** Of a string; a quarter as many bytes in hex, or packed values. */
const SHOWN_BYTES = 256;

export function register(program: Command): void {
  addSchemaOptions(program.command("inspect"))
    .description("show bytes as a tree of fields, with or without a schema")
    .argument("[file]", "the input; standard input if there is none")
    .option("--type <name>", "the full name of the message type")
    .addOption(
      new Option("--from <format>", "how the bytes are given")
        .choices(["binary", "base64", "hex", "delimited"])
        .default("binary"),
    )
    .option("--full", "show long values whole")
    .addHelpText(
      "after",
      "\nExample:\n  tagwire inspect --schema person.proto --type demo.Person person.binpb",
    )
    .action(run);
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  if (flags.schema && !flags.type) throw new CommandError("--schema needs --type", ExitCode.badUsage);
  const loaded = flags.type === undefined ? undefined : await loadType(flags, flags.type);
  const type = loaded && descriptorOf(loaded.type);
  const tree = new Tree(loaded?.registry, flags.full ? Infinity : SHOWN_BYTES);
  const output = new BatchedOutput();
  const print = async (lines: Iterable<string>) => {
    for (const line of lines) if (output.add(`${line}\n`)) await output.flush();
  };
  try {
    if (flags.from === "delimited") {
      for await (const { bytes, offset } of readFrames(openInput(file))) {
        tree.base = offset;
        await print([`# message at byte ${offset}: ${bytes.length} bytes`]);
        await print(tree.message(new Reader(bytes), type));
        await output.flush();
      }
    } else {
      const bytes = wireBytes(await readAll(openInput(file)), flags.from);
      const form = isGzip(bytes) || grpcHeader(bytes) ? undefined : guessForm(bytes);
      if (form) await print([`# ${form}`]);
      await print([bytes.length > 0 ? "offset  field, wire type, value" : "# no bytes: an empty message"]);
      await print(unwrap(tree, bytes, type));
    }
  } finally {
    await output.flush();
  }
  if (tree.fault) throw tree.fault;
}
