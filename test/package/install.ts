import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll } from "vitest";
import { ROOT, writeFiles } from "../support/workspace.js";

export const MANIFEST = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** Outside the checkout, where nothing of it can be found by accident. */
const outside = realpathSync(mkdtempSync(join(tmpdir(), "tagwire-package-")));
afterAll(() => rmSync(outside, { recursive: true, force: true, maxRetries: 3 }));

/** Without what `npm test` adds to the environment. */
const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(?:package|lifecycle)|^npm_config_(?:local_prefix|loglevel)|^NODE_PATH/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

/** Runs a program in a folder, with the folder's bins on the path as under npx, and gives its standard output. */
export async function exec(cwd, command, args, env = {}) {
  const PATH = join(cwd.replace(/\/examples\/.*/, ""), "node_modules/.bin") + delimiter + USER_ENV.PATH;
  try {
    return (await promisify(execFile)(command, args, { cwd, env: { ...USER_ENV, PATH, ...env } })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** The files that a clone would have, as they are now, committed or not. */
function copyOfSources(name) {
  const folder = join(outside, name);
  const ignored = new Set(["node_modules", "dist", ".tmp", ".git"].map((each) => join(ROOT, each)));
  cpSync(ROOT, folder, { recursive: true, filter: (file) => !ignored.has(file) });
  return folder;
}

async function projectWith(name, specifier) {
  const folder = join(outside, name);
  writeFiles(folder, { "package.json": '{ "private": true, "type": "module" }' });
  await exec(folder, "npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", specifier]);
  return folder;
}

/** Packs a copy, since `prepare` must not write dist/ while other tests read it. */
export async function installFromTarball() {
  const source = copyOfSources("source");
  symlinkSync(join(ROOT, "node_modules"), join(source, "node_modules"));
  await exec(source, "npm", ["pack", "--pack-destination", outside]);
  const tarball = join(outside, `tagwire-${MANIFEST.version}.tgz`);
  return { tarball, app: await projectWith("from-tarball", tarball) };
}

export async function installFromGit() {
  const repository = copyOfSources("repository");
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  const git = (...args) => exec(repository, "git", [...settings.flatMap((each) => ["-c", each]), ...args]);
  await git("init", "-q");
  await git("add", "-A");
  await git("commit", "-qm", "Snapshot");
  return projectWith("from-git", `git+${pathToFileURL(repository)}`);
}

/** Lends a project the tools that the examples use, which saves an install. */
export function lendTools(app) {
  for (const tool of ["node_modules/tsx", "node_modules/esbuild"])
    symlinkSync(join(ROOT, tool), join(app, tool));
  symlinkSync(join(ROOT, "node_modules/tsx/dist/cli.mjs"), join(app, "node_modules/.bin/tsx"));
}
