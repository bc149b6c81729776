import { createReadStream, type Stats, statSync } from "node:fs";
import type { Command } from "commander";
import type { History } from "../../evolve/versions/types.js";
import { DEFAULT_MAX_FRAME_BYTES, type Frame, FrameSplitter } from "../../message/frames.js";
import { ioError } from "../../node/source-tree.js";
import type { ProtobufError } from "../../wire/error.js";
import { writeVarint32 } from "../../wire/wire-type.js";
import { CommandError, ExitCode } from "../exit.js";
import { ProgressLine } from "../progress.js";
import { DraftFile } from "../versions/draft-file.js";
import { importHistories, positiveInteger } from "../versions/flags.js";

interface Flags {
  module: string;
  history?: string;
  to: number;
  out?: string;
  dryRun?: boolean;
  allowLoss?: boolean;
  maxBytes: number;
}

const MOST_FAILURES_SHOWN = 10;

export function register(program: Command): void {
  program
    .command("migrate")
    .description("rewrite a size-delimited file of versioned messages as one version")
    .argument("<file>", "the file to read")
    .requiredOption("--module <file>", "a JavaScript module that exports the history")
    .option("--history <name>", "which history, if the module exports several")
    .requiredOption("--to <version>", "the version to write", positiveInteger)
    .option("-o, --out <file>", "the file to write, which may be the input")
    .option("--dry-run", "translate every message and report, but write nothing")
    .option("--allow-loss", "run steps that are declared lossy")
    .option("--max-bytes <count>", "the largest message", positiveInteger, DEFAULT_MAX_FRAME_BYTES)
    .addHelpText(
      "after",
      "\nExample:\n  tagwire migrate --module history.js --to 2 --out events.bin events.bin",
    )
    .action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  if (flags.out === undefined && !flags.dryRun) {
    throw new CommandError("give --out FILE, which may be the input, or --dry-run", ExitCode.badUsage);
  }
  const history = chooseHistory(await importHistories(flags.module), flags);
  const before = statInput(file);
  const draft = flags.dryRun
    ? undefined
    : new DraftFile(flags.out!, before.isFile() ? before.mode & 0o666 : 0o666);
  const migration = new FileMigration(history, flags, draft);
  try {
    await migration.read(file, before.size);
    const after = statInput(file);
    if (before.isFile() && (after.size !== before.size || after.mtimeMs !== before.mtimeMs)) {
      throw new CommandError(`${file} changed while it was being read; stop its writer first`);
    }
    draft?.commit();
  } finally {
    draft?.dispose();
  }
  console.log(migration.summary());
  if (migration.failures > 0) process.exitCode = ExitCode.badInput;
}

function chooseHistory(histories: History[], { history: name, module, to }: Flags): History {
  const [history, ...others] = histories.filter((each) => name === undefined || each.name === name);
  if (history === undefined || others.length > 0) {
    const names = histories.map((each) => each.name).join(", ");
    throw new CommandError(`${module} exports ${names}: choose one with --history`, ExitCode.badUsage);
  }
  if (history.versions.includes(to)) return history;
  throw new CommandError(
    `${history.name} has no version ${to}, only ${history.versions.join(", ")} [unknown_version]`,
  );
}

function statInput(file: string): Stats {
  try {
    const stats = statSync(file);
    if (stats.isDirectory()) throw new Error("it is a folder");
    return stats;
  } catch (cause) {
    throw ioError("read", file, cause);
  }
}

/** One pass over a file. With no draft it is a dry run, which goes on past bad messages. */
class FileMigration {
  failures = 0;
  readonly #history: History;
  readonly #flags: Flags;
  readonly #draft: DraftFile | undefined;
  readonly #progress = new ProgressLine({ logs: true });
  /** How many messages of each version were translated. */
  readonly #counts = new Map<number, number>();
  readonly #prefix = new Uint8Array(5);
  #total = 0;

  constructor(history: History, flags: Flags, draft: DraftFile | undefined) {
    this.#history = history;
    this.#flags = flags;
    this.#draft = draft;
  }

  async read(file: string, size: number): Promise<void> {
    const splitter = new FrameSplitter(this.#flags.maxBytes);
    const stream = createReadStream(file);
    try {
      for await (const chunk of stream) {
        for (const frame of splitter.push(chunk)) this.#take(frame);
        const share = size > 0 ? `, ${Math.floor((100 * stream.bytesRead) / size)}%` : "";
        this.#progress.update(() => `migrating: ${this.#total} messages${share}`);
      }
      splitter.end();
    } finally {
      this.#progress.clear();
    }
  }

  summary(): string {
    const { to, out, dryRun } = this.#flags;
    const parts = [...this.#counts]
      .sort(([a], [b]) => a - b)
      .map(([from, count]) => `${count} of version ${from}`);
    if (this.failures > 0) parts.push(`${this.failures} failed`);
    const count = `${this.#total} message${this.#total === 1 ? "" : "s"}${parts.length > 0 ? ` (${parts.join(", ")})` : ""}`;
    return dryRun
      ? `dry run to version ${to}: ${count}; nothing was written`
      : `wrote ${count} to ${out} as version ${to}`;
  }

  #take({ bytes, offset }: Frame): void {
    const { to, maxBytes } = this.#flags;
    this.#total++;
    let translated: Uint8Array;
    try {
      translated = this.#history.translate(bytes, to, { maxBytes, aliasBuffer: true });
    } catch (error) {
      // Not `instanceof`: the history may come from another copy of this package.
      const { code, message } = error as ProtobufError;
      if (code === undefined) throw error;
      this.#fail(`message ${this.#total}, at byte ${offset}: ${message} [${code}]`);
      return;
    }
    const from = this.#history.versionOf(bytes);
    if (!this.#counts.has(from)) this.#checkLoss(from);
    this.#counts.set(from, (this.#counts.get(from) ?? 0) + 1);
    this.#draft?.write(this.#prefix.subarray(0, writeVarint32(this.#prefix, 0, translated.length)));
    this.#draft?.write(translated);
  }

  #fail(text: string): void {
    if (this.#draft)
      throw new CommandError(`${text}\nnothing was written; --dry-run counts all such messages`);
    if (++this.failures <= MOST_FAILURES_SHOWN) this.#say(`error: ${text}`);
  }

  #checkLoss(version: number): void {
    for (const { history, from, to, fields } of this.#history.losses(version, this.#flags.to)) {
      const loss = `${history} version ${from} to ${to} loses ${fields === true ? "information" : fields.join(", ")}`;
      if (this.#flags.allowLoss) this.#say(`warning: ${loss}`);
      else if (!this.#draft) this.#say(`warning: ${loss}, so a real run needs --allow-loss`);
      else throw new CommandError(`${loss}; nothing was written. Pass --allow-loss to accept that`);
    }
  }

  #say(line: string): void {
    this.#progress.clear();
    console.error(line);
  }
}
