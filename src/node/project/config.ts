import path from "node:path";
import { didYouMean } from "../../descriptor/suggest.js";
import type { Int64Form } from "../../runtime/define.js";
import { ProtobufError } from "../../wire/error.js";
import { statOf } from "../source-tree.js";
import {
  foldersUpFrom,
  invalidConfig,
  isPathList,
  isRecord,
  readSettingsText,
  shortPath,
} from "./settings-file.js";

export const CONFIG_NAME = "tagwire.config.json";
const CONFIG_VERSION = 1;

/** What a config file may say. Its paths are rewritten to start at the working folder. */
export interface Config {
  inputs?: string[] | undefined;
  importPaths?: string[] | undefined;
  out?: string | undefined;
  target?: "ts" | "js" | undefined;
  importExtension?: ".js" | ".ts" | "none" | undefined;
  int64?: Int64Form | undefined;
  includeImports?: boolean | undefined;
  experimentalEditions?: boolean | undefined;
}

export const CHOICES = {
  target: ["ts", "js"],
  importExtension: [".js", ".ts", "none"],
  int64: ["bigint", "string", "number"],
} as const;

type Rule = [expected: string, accepts: (value: unknown) => boolean];

const PATHS: Rule = ["a list of paths", isPathList];
const FLAG: Rule = ["true or false", (value) => typeof value === "boolean"];
const oneOf = (choices: readonly unknown[]): Rule => [
  `one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}`,
  (value) => choices.includes(value),
];

const RULES = new Map<string, Rule>(
  Object.entries({
    inputs: PATHS,
    importPaths: PATHS,
    out: ["a path", (value) => isPathList([value])],
    target: oneOf(CHOICES.target),
    importExtension: oneOf(CHOICES.importExtension),
    int64: oneOf(CHOICES.int64),
    includeImports: FLAG,
    experimentalEditions: FLAG,
  } satisfies Record<keyof Config, Rule>),
);

/** The nearest config file from `start` up, within its package or repository. */
export function findConfig(start: string): string | undefined {
  return foldersUpFrom(start, ["package.json", ".git"])
    .map((folder) => path.join(folder, CONFIG_NAME))
    .find((file) => statOf(file));
}

export async function readConfig(file: string): Promise<Config> {
  const json = await parseJson(file);
  if (!isRecord(json)) throw invalidConfig(file, "expected an object");
  const { version = CONFIG_VERSION, ...settings } = json;
  if (version !== CONFIG_VERSION) {
    const isNewer = typeof version === "number" && version > CONFIG_VERSION;
    const reason = isNewer
      ? `version ${version} needs a newer tagwire`
      : `"version" must be ${CONFIG_VERSION}`;
    throw invalidConfig(file, reason);
  }
  return rebase(checkSettings(file, settings, [...RULES.keys()]), path.dirname(file));
}

/** Refuses a key that is not among `keys`, and a value that a config file could not hold. `where` starts the message. */
export function checkSettings(where: string, settings: object, keys: readonly string[]): Config {
  for (const [key, value] of Object.entries(settings)) {
    if (!keys.includes(key)) {
      const hint = didYouMean(key, [...keys, "version"]) || `; the settings are ${keys.join(", ")}`;
      throw invalidConfig(where, `there is no setting ${JSON.stringify(key)}${hint}`);
    }
    const rule = RULES.get(key);
    if (rule && value !== undefined && !rule[1](value))
      throw invalidConfig(where, `"${key}" must be ${rule[0]}`);
  }
  return settings;
}

/** Makes paths that start at `folder` start at the working folder. An input that is not on disk is an import name. */
export function rebase(config: Config, folder: string): Config {
  const onDisk = (file: string) => shortPath(folder, file.replaceAll("\\", "/"));
  return {
    ...config,
    out: config.out && onDisk(config.out),
    inputs: config.inputs?.map((input) => (statOf(onDisk(input)) ? onDisk(input) : input)),
    importPaths: config.importPaths?.map((importPath) => {
      const start = statOf(onDisk(importPath)) ? 0 : importPath.indexOf("=") + 1;
      return importPath.slice(0, start) + onDisk(importPath.slice(start));
    }),
  };
}

/** `JSON.parse` gives no line or column, and lets the second of two equal keys win silently. */
async function parseJson(file: string): Promise<unknown> {
  const text = readSettingsText(file);
  const { fromJsonString } = await import("../../json/index.js");
  const { Value } = await import("../../gen/google/protobuf/struct_pb.js");
  try {
    fromJsonString(Value, text);
  } catch (error) {
    if (!(error instanceof ProtobufError)) throw error;
    throw invalidConfig(file, error.reason, { line: error.line, column: error.column });
  }
  return JSON.parse(text);
}
