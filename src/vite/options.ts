import path from "node:path";
import { checkSettings, findConfig, readConfig, rebase } from "../node/project/config.js";
import { findSources } from "../node/project/sources.js";
import type { Int64Form } from "../runtime/define.js";

/** Each of the first three defaults to the setting of the same name in tagwire.config.json. */
export interface BundlerOptions {
  /** Where imports are looked for, from the project's root. The default is from buf.yaml, or else around each file. */
  importPaths?: readonly string[] | undefined;
  /** How 64-bit fields without a `jstype` are held. Default `"bigint"`. */
  int64?: Int64Form | undefined;
  /** Allows `edition = "UNSTABLE"`. */
  experimentalEditions?: boolean | undefined;
  /** Whether to write `name.proto.d.ts` beside each imported file, which gives the import its types. Default `true`. */
  declarations?: boolean | undefined;
}

export interface Project extends BundlerOptions {
  root: string;
  /** Empty if nothing sets them. */
  importPaths: readonly string[];
  /** The files that the settings came from. */
  settingsFiles: string[];
}

const KEYS: readonly (keyof BundlerOptions)[] = [
  "importPaths",
  "int64",
  "experimentalEditions",
  "declarations",
];

/** The settings for one .proto file. They are read each time, so they are never out of date in a dev server. */
export async function readProject(root: string, file: string, options: BundlerOptions): Promise<Project> {
  const own = rebase(checkSettings("the options of the tagwire plugin", options, KEYS), root);
  const configFile = findConfig(root);
  const config = configFile === undefined ? {} : await readConfig(configFile);
  const given = { ...config, importPaths: own.importPaths ?? config.importPaths };
  const { importPaths, buf } = await findSources([file], given, path.dirname(configFile ?? file));
  const isSet = given.importPaths?.length || given.inputs?.length || buf.modules.length > 0;
  return {
    root,
    importPaths: isSet ? importPaths : [],
    int64: own.int64 ?? config.int64,
    experimentalEditions: own.experimentalEditions ?? config.experimentalEditions,
    declarations: options.declarations,
    settingsFiles: [...(configFile === undefined ? [] : [configFile]), ...buf.files],
  };
}
