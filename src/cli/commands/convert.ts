import { extname } from "node:path";
import { type Command, Option } from "commander";
import { ProtobufError } from "../../wire/error.js";
import { DroppedFields } from "../convert/dropped.js";
import {
  type Conversion,
  FORMATS,
  type Format,
  isStream,
  readMessages,
  writeMessage,
} from "../convert/formats.js";
import { openInput, wholeNumber } from "../data/input.js";
import { BatchedOutput } from "../data/output.js";
import { CommandError, ExitCode } from "../exit.js";
import { addSchemaOptions, loadType, type SchemaFlags } from "../schema.js";

/** The rest are named so that they are the options of the formats. */
interface Flags extends SchemaFlags {
  type: string;
  from?: Format;
  to: Format;
  delimited?: boolean;
  compact?: boolean;
}

const EXTENSIONS: [RegExp, Format][] = [
  [/^\.(?:binpb|pb|bin)$/i, "binary"],
  [/^\.json$/i, "json"],
  [/^\.(?:txtpb|textproto|pbtxt)$/i, "text"],
  [/^\.(?:jsonl|ndjson)$/i, "jsonl"],
];

const STREAM_OF: Partial<Record<Format, Format>> = { binary: "delimited", json: "jsonl" };

export function register(program: Command): void {
  addSchemaOptions(program.command("convert"))
    .description("convert a message, or a stream of them, between binary, JSON and text")
    .argument("[file]", "the input; standard input if there is none")
    .requiredOption("--type <name>", "the full name of the message type")
    .addOption(new Option("--from <format>", "by default, from the file's extension").choices(FORMATS))
    .addOption(new Option("--to <format>", "what to write").choices(FORMATS).makeOptionMandatory())
    .option("--delimited", "convert a stream: binary means delimited, and json means jsonl")
    .option("--compact", "write JSON or text on one line")
    .option("--use-proto-names", "write JSON with the schema's field names")
    .option("--enums-as-numbers", "write JSON with numbers for enum values")
    .option("--emit-defaults", "write JSON with the zeros of fields that have no presence")
    .option("--print-unknown", "write text with unknown fields, by number")
    .option("--read-unknown", "read text with unknown fields, by number")
    .option("--ignore-unknown-fields", "skip names in JSON or text that the schema lacks")
    .option("--allow-partial", "accept a message that lacks a required field")
    .option("--max-depth <levels>", "the deepest nesting allowed (default: 100)", wholeNumber)
    .option("--max-bytes <bytes>", "the largest message allowed (default: 256 MiB in a stream)", wholeNumber)
    .addHelpText(
      "after",
      "\nExample:\n  tagwire convert --schema person.proto --type demo.Person --from binary --to json person.binpb",
    )
    .action(run);
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  const { compact = false } = flags;
  const source = flags.from ?? EXTENSIONS.find(([pattern]) => pattern.test(extname(file ?? "")))?.[1];
  if (source === undefined) throw usageError(`add --from with one of ${FORMATS.join(", ")}`);
  const framed = (format: Format) => (flags.delimited && STREAM_OF[format]) || format;
  const [from, to] = [framed(source), framed(flags.to)];
  if (flags.delimited && !isStream(from) && !isStream(to))
    throw usageError("--delimited needs binary or json on one side");
  if (isStream(from) && (to === "binary" || to === "json"))
    throw usageError(
      `${to} holds one message; for a stream use --to ${to === "json" ? "jsonl" : "delimited"}`,
    );
  if ((to === "binary" || to === "delimited") && process.stdout.isTTY)
    throw usageError("binary output is not written to a terminal; redirect it, or use --to hex");
  const { type, registry } = await loadType(flags, flags.type);
  await convert(file, { type, from, to, compact, options: { ...flags, registry } });
}

const usageError = (message: string) => new CommandError(message, ExitCode.badUsage);

/** The messages before a fault are written before it is reported. */
async function convert(file: string | undefined, conversion: Conversion): Promise<void> {
  const output = new BatchedOutput();
  const dropped = new DroppedFields(conversion);
  // Flushing before each wait for input keeps a live stream moving.
  async function* chunks() {
    for await (const chunk of openInput(file)) {
      yield chunk;
      await output.flush();
    }
  }
  let count = 0;
  try {
    for await (const message of readMessages(chunks(), conversion)) {
      if (output.add(writeMessage(message, conversion))) await output.flush();
      dropped.add(message);
      count++;
    }
  } catch (error) {
    if (!(error instanceof ProtobufError) || error.code === "io_error") throw error;
    const place = (file ? `${file}: ` : "") + (isStream(conversion.from) ? `message ${count + 1}: ` : "");
    throw new CommandError(`${place}${error.message} [${error.code}]`);
  } finally {
    await output.flush();
    const warning = dropped.warning();
    if (warning) console.error(`warning: ${warning}`);
  }
}
