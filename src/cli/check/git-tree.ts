import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import path from "node:path";
import { statOf } from "../../node/source-tree.js";
import { CommandError } from "../exit.js";

const SYMLINK = "120000";
const SUBMODULE = "160000";
const MOST_LINKS = 40;

/** The files of a commit, read from git's objects: no shell runs, and the working tree is left alone. */
export class GitTree {
  readonly #top: string;
  /** By path from the top of the repository, with `/`. */
  readonly #entries = new Map<string, { mode: string; id: string }>();
  readonly #children = new Map<string, string[]>([["", []]]);
  readonly #blobs = new Map<string, Uint8Array>();

  /** `near` is a path in the repository. */
  constructor(ref: string, near: string) {
    const folder = folderAround(near);
    const top = git(
      folder,
      ["rev-parse", "--show-toplevel"],
      `git:${ref} needs a git repository at ${folder}`,
    );
    this.#top = realpathSync(top.toString().replace(/\r?\n$/, ""));
    const unknown = `there is no git ref ${JSON.stringify(ref)}; in a shallow clone, fetch it first`;
    if (ref.startsWith("-")) throw new CommandError(unknown);
    const tree = git(this.#top, ["rev-parse", "--verify", "--quiet", `${ref}^{tree}`], unknown)
      .toString()
      .trim();
    const listing = git(this.#top, ["ls-tree", "-r", "-t", "-z", tree], `cannot list git:${ref}`).toString();
    for (const [, mode, id, name] of listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]*)\0/g)) {
      this.#entries.set(name!, { mode: mode!, id: id! });
      if (mode === "040000") this.#children.set(name!, []);
      this.#children.get(parentOf(name!))!.push(path.posix.basename(name!));
    }
  }

  /** The path in the repository of a path on disk, which need not exist; `undefined` if it is outside. */
  locate(onDisk: string): string | undefined {
    const parts = path.resolve(onDisk).split(path.sep);
    // Links inside the repository are followed as the commit has them, and those above it as the disk has.
    for (let length = 1; length <= parts.length; length++) {
      const start = parts.slice(0, length).join(path.sep) + path.sep;
      const inside = statOf(start) && path.relative(this.#top, realpathSync(start));
      if (inside !== undefined && !path.isAbsolute(inside) && inside.split(path.sep)[0] !== "..")
        return [...inside.split(path.sep), ...parts.slice(length)].filter(Boolean).join("/");
    }
    return undefined;
  }

  kindOf(name: string): "file" | "folder" | undefined {
    const real = this.#resolve(name);
    if (real === undefined || this.#entries.get(real)?.mode === SUBMODULE) return undefined;
    return this.#children.has(real) ? "folder" : "file";
  }

  read(name: string): Uint8Array | undefined {
    return this.kindOf(name) === "file" ? this.#blob(this.#resolve(name)!) : undefined;
  }

  /** The .proto files under a folder, found as they would be on disk. They are fetched in one go. */
  protoFilesIn(folder: string): string[] {
    const visited = new Set<string>();
    const list = (name: string): string[] => {
      const real = this.#resolve(name);
      if (real === undefined || visited.has(real)) return [];
      const children = this.#children.get(real);
      if (!children) return name.endsWith(".proto") && this.kindOf(name) ? [name] : [];
      visited.add(real);
      const shown = children.filter((child) => !child.startsWith(".") && child !== "node_modules");
      return shown.sort().flatMap((child) => list(path.posix.join(name, child)));
    };
    const files = list(folder);
    this.#fetch(files.map((name) => this.#resolve(name)!));
    return files;
  }

  /** Follows symbolic links. */
  #resolve(name: string): string | undefined {
    const pending = name.split("/");
    let real = "";
    for (let links = 0, part = pending.shift(); part !== undefined; part = pending.shift()) {
      if (part === "" || part === ".") continue;
      if (part === ".." && real === "") return undefined;
      const next = part === ".." ? parentOf(real) : path.posix.join(real, part);
      const mode = this.#entries.get(next)?.mode;
      if (mode === undefined && next !== "") return undefined;
      if (mode === SYMLINK) {
        const target = Buffer.from(this.#blob(next)).toString();
        if (++links > MOST_LINKS || target.startsWith("/")) return undefined;
        pending.unshift(...target.split("/"));
      } else real = next;
    }
    return real;
  }

  #blob(real: string): Uint8Array {
    if (!this.#blobs.has(real)) this.#fetch([real]);
    return this.#blobs.get(real)!;
  }

  #fetch(names: readonly string[]): void {
    const ids = names.map((name) => `${this.#entries.get(name)!.id}\n`).join("");
    const output = git(this.#top, ["cat-file", "--batch"], "cannot read from git", ids);
    let at = 0;
    for (const name of names) {
      const start = output.indexOf("\n", at) + 1;
      const size = Number(output.toString("latin1", at, start).split(" ")[2]);
      if (!Number.isInteger(size)) throw new CommandError(`git does not have the content of ${name}`);
      this.#blobs.set(name, output.subarray(start, start + size));
      at = start + size + 1;
    }
  }
}

/** Commits know their own order, whichever way they are listed. Any other history is taken as it is given. */
export function oldestFirst<T extends { ref: string | undefined; path: string }>(sources: T[]): T[] {
  if (sources.length < 2 || sources.some(({ ref }) => ref === undefined || ref.startsWith("-")))
    return sources;
  const lines = (...args: string[]) =>
    git(folderAround(sources[0]!.path), args, "cannot order the commits").toString().split(/\r?\n/);
  try {
    const ids = sources.map(({ ref }) => lines("rev-parse", "--verify", `${ref}^{commit}`)[0]!);
    const order = lines("rev-list", "--date-order", "--reverse", ...ids, "--");
    const places = new Map(sources.map((source, index) => [source, order.indexOf(ids[index]!)]));
    return [...sources].sort((a, b) => places.get(a)! - places.get(b)!);
  } catch (error) {
    // A ref may name a tree, which has no date. One that is unknown is reported when it is loaded.
    if (error instanceof CommandError) return sources;
    throw error;
  }
}

function folderAround(file: string): string {
  let folder = path.resolve(file);
  while (!statOf(folder)?.isDirectory()) folder = path.dirname(folder);
  return folder;
}

const parentOf = (name: string): string => name.slice(0, Math.max(name.lastIndexOf("/"), 0));

function git(cwd: string, args: readonly string[], failure: string, input = ""): Buffer {
  const { status, stdout, stderr, error } = spawnSync("git", args, { cwd, input, maxBuffer: 2 ** 31 - 1 });
  if (status === 0) return stdout;
  if (status === null && error) throw new CommandError(`cannot run git: ${error.message}`);
  const detail = stderr.toString().trim().split("\n")[0];
  throw new CommandError(detail ? `${failure} (${detail})` : failure);
}
