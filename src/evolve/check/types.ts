import type { MessageType } from "../../message/message-type.js";
import type { Registry } from "../../reflect/registry.js";

export type Encoding = "binary" | "json" | "text";

/** `backward` is an old writer and a new reader; `forward` is a new writer and an old reader. */
export type Direction = "backward" | "forward";

/**
 * What a reader makes of a writer's message, worst first.
 *
 * - `rejected`: it fails to parse the message.
 * - `misread`: it sees another value, another default, or nothing in a field that it does have.
 * - `presence`: it sees the same value, but not whether it was set.
 * - `ignored`: it has no field or enum value for the data.
 */
export type Effect = "rejected" | "misread" | "presence" | "ignored";

export type Verdict = Effect | "safe";

/** One version of a schema, with what a registry alone cannot say. */
export interface SchemaVersion {
  registry: Registry;
  /** The files to check. Their imports count only where fields lead. Default: all but the built-in ones. */
  files?: readonly string[] | undefined;
  /** What reports call this version, such as `git:main`. */
  label?: string | undefined;
  /** By import name, the path that reports give for a file. */
  paths?: ReadonlyMap<string, string> | undefined;
}

/** Two message types are compared with each other whatever their names, along with all that they hold. */
export type SchemaInput = Registry | SchemaVersion | MessageType<unknown>;

/** An intended change. It covers the entries with its `path` that agree with whichever other keys it gives. */
export interface Acceptance {
  path: string;
  reason: string;
  code?: string | undefined;
  encoding?: Encoding | undefined;
  direction?: Direction | undefined;
}

export interface CheckOptions {
  /** Default: binary and JSON. */
  encodings?: readonly Encoding[] | undefined;
  /** The directions that can fail the check. Both are always reported. Default `"both"`. */
  direction?: Direction | "both" | undefined;
  /** The mildest effect that fails the check, and `relay` or `warning` to fail on those too. Default `misread`. */
  failOn?: readonly (Effect | "relay" | "warning" | "never")[] | undefined;
  /** JSON readers reject unknown keys and enum names, instead of ignoring them. */
  strictJson?: boolean | undefined;
  /** The full names of the only messages that are stored or sent whole. Default: every message and service. */
  types?: readonly string[] | undefined;
  /** New full names by old ones, of packages, messages, fields and enum values (`pkg.Enum.VALUE`). */
  renames?: Readonly<Record<string, string>> | undefined;
  accept?: readonly Acceptance[] | undefined;
}

/** A message that was really written with one schema and read with the other. */
export interface Witness {
  /** The full name of the message in the writer's schema. */
  type: string;
  /** The message as written, in text format. */
  text: string;
  /** What travels: hexadecimal for binary, else the JSON or text itself. */
  data: string;
  /** The type that reads it. */
  readerType: string;
  /** What the reader sees, in text format, with comments for defaults and unknown fields. */
  read?: string;
  /** Why the reader fails, if it does. */
  error?: string;
  /** For a change to a service, the path that is called. */
  method?: string;
}

/** What findings, relays and warnings share. */
export interface Entry {
  /** Stable across releases; the wording of `message` and `advice` is not. */
  code: string;
  /** The full name of what changed; inside a renamed type, the fields that lead to it. */
  path: string;
  file: string;
  /** From 1. It is 0 if the schema has no source info. */
  line: number;
  /** The version that `file` and `line` are in: the new one, unless it has no such place. */
  side: "new" | "old";
  message: string;
  advice: string;
  /** The label of the old version. */
  against: string;
  /** Whether it fails the check, under the options given. */
  fails: boolean;
}

export interface Finding extends Entry {
  encoding: Encoding;
  direction: Direction;
  effect: Effect;
  witness: Witness;
}

/** What goes wrong when an old program reads a new message and writes it back. `witness.read` is the result. */
export interface Relay extends Entry {
  encoding: Encoding;
  witness: Witness & {
    /** What the old program set before it wrote the message back, in text format. */
    edit?: string;
  };
}

/** A risk for a later change, or a change that only breaks code. */
export type Warning = Entry;

/** A field that `tagwire/options.proto` marks as replaced by another. */
export interface MigrationStatus {
  path: string;
  replacedBy: string;
  file: string;
  line: number;
  /** The steps of the rollout, in order. */
  phases: { phase: "old" | "both" | "new" | "done"; description: string; isCurrent: boolean }[];
}

/** `migration` means that no order is safe without one. */
export type Rollout = "any" | "readers-first" | "writers-first" | "migration";

export interface CompatibilityReport {
  /** True if any entry `fails`. */
  failed: boolean;
  /** The worst effect in each encoding and direction, accepted findings included. */
  verdicts: Partial<Record<Encoding, Record<Direction, Verdict> & { rollout: Rollout }>>;
  /** The order of rollout that is safe in all the encodings. */
  rollout: Rollout;
  findings: Finding[];
  relays: Relay[];
  warnings: Warning[];
  accepted: ((Finding | Relay | Warning) & { reason: string })[];
  migrations: MigrationStatus[];
}
