// Where the other JavaScript runtimes from npm are. None needs its package's install script to have run.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const MODULES = fileURLToPath(new URL("../node_modules", import.meta.url));

/** npm installs, under `scope`, only the packages that are built for this machine. */
function executable(scope: string, file: string, ...elsewhere: string[]): string {
  const folder = join(MODULES, scope);
  const packages = existsSync(folder) ? readdirSync(folder).sort() : [];
  const candidates = packages.map((name) =>
    join(folder, name, process.platform === "win32" ? `${file}.exe` : file),
  );
  const found = [...candidates, ...elsewhere].find(existsSync);
  if (found === undefined) throw new Error(`npm installed no ${file} under ${scope} for this machine`);
  return found;
}

/** Bun's install script, if it runs, moves the executable into the package `bun`. */
export const findBun = (): string => executable("@oven", "bin/bun", join(MODULES, "bun/bin/bun.exe"));
export const findDeno = (): string => executable("@deno", "deno");
export const findWorkerd = (): string => executable("@cloudflare", "bin/workerd");
