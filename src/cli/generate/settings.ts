import path from "node:path";
import { CONFIG_NAME, type Config, readConfig } from "../../node/project/config.js";
import { findSources, type Sources } from "../../node/project/sources.js";
import { CommandError, ExitCode } from "../exit.js";

export interface Settings extends Omit<Config, keyof Sources>, Sources {
  out: string;
}

/** Each flag that is given replaces the config file's setting. */
export async function resolveSettings(flags: Config, configFile: string | undefined): Promise<Settings> {
  const config = configFile === undefined ? {} : await readConfig(configFile);
  const { inputs = [], ...others } = flags;
  const given = Object.entries(others).filter(([, value]) => value !== undefined);
  const merged: Config = { ...config, ...Object.fromEntries(given) };
  const missing = (what: string, flag: string, key: string) =>
    new CommandError(
      `no ${what}: give ${flag}, or "${key}" in ${configFile ?? CONFIG_NAME}`,
      ExitCode.badUsage,
    );

  if (!merged.out) throw missing("output folder", "--out", "out");
  const sources = await findSources(inputs, merged, path.dirname(configFile ?? "."));
  if (sources.inputs.length === 0) throw missing("input", ".proto files or folders", "inputs");
  return { ...merged, ...sources, out: merged.out };
}
