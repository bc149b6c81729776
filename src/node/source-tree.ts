import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import path from "node:path";
import { isImportName } from "../compiler/names.js";
import { ProtobufError } from "../wire/error.js";

/** A folder whose files are imported as `prefix/...`, or a single file that is imported as `prefix`. */
interface Root {
  prefix: string;
  disk: string;
}

/** What is at a path, or `undefined` if there is nothing. */
export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch (cause) {
    if (/^(?:ENOTDIR|ENAMETOOLONG|ELOOP|ERR_INVALID_ARG_VALUE)$/.test(codeOf(cause))) return undefined;
    throw ioError("read", file, cause);
  }
}

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "";

export function ioError(action: string, file: string, cause: unknown): ProtobufError {
  const reason = String((cause as Error).message).replace(/^[A-Z]+: |, \w+(?: '.*)?$/gs, "");
  return new ProtobufError("io_error", `cannot ${action} ${file}: ${reason}`, { cause });
}

/** Whether `file` is `folder` or lies under it. */
export function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return !path.isAbsolute(relative) && relative.split(path.sep)[0] !== "..";
}

export function readBytes(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (cause) {
    throw ioError("read", file, cause);
  }
}

/** Maps between the names that files are imported by and their paths on disk. Earlier import paths win. */
export class SourceTree {
  private readonly roots: Root[];

  /** As in protoc, an import path is a folder, or `prefix=folder`. */
  constructor(importPaths: readonly string[]) {
    this.roots = importPaths.map((importPath) => {
      const equals = statOf(importPath) ? -1 : importPath.indexOf("=");
      return {
        prefix: importPath.slice(0, Math.max(equals, 0)).replace(/\/+$/, ""),
        disk: importPath.slice(equals + 1),
      };
    });
  }

  get folders(): string[] {
    return this.roots.map(({ disk }) => disk);
  }

  /** The path of the file with this name. */
  find(name: string): string | undefined {
    return this.candidates(name).find((file) => statOf(file)?.isDirectory() === false);
  }

  /** The folders that hold the files whose names start with `name/`. */
  findFolders(name: string): string[] {
    return this.candidates(name).filter((folder) => statOf(folder)?.isDirectory());
  }

  read(name: string): { content: Uint8Array; path: string } | undefined {
    const file = this.find(name);
    return file === undefined ? undefined : { content: readBytes(file), path: file };
  }

  /** The name of a file on disk. An import path that is spelt like the start of `file` is preferred, as protoc knows no other. */
  nameOf(file: string): string | undefined {
    const alike = this.roots.filter(({ disk }) => path.isAbsolute(disk) === path.isAbsolute(file));
    for (const { prefix, disk } of [...alike, ...this.roots]) {
      const relative = path.relative(disk, file);
      const name = path.posix.join(prefix, relative.replaceAll(path.sep, "/"));
      if (!path.isAbsolute(relative) && relative.split(path.sep)[0] !== ".." && isImportName(name))
        return name;
    }
    return undefined;
  }

  /** The files beside where `name` would be, and those that it names without its first parts. */
  namesLike(name: string): string[] {
    const folder = path.posix.dirname(name);
    const folders =
      folder === "."
        ? this.roots.filter(({ prefix }) => !prefix).map(({ disk }) => disk)
        : this.findFolders(folder);
    const siblings = folders.flatMap((disk) =>
      listQuietly(disk).map((entry) => path.posix.join(folder, entry)),
    );
    const parts = name.split("/").slice(-16);
    const tails = parts.map((_, index) => parts.slice(index).join("/")).filter((tail) => this.find(tail));
    return [...siblings.filter((sibling) => sibling.endsWith(".proto")), ...tails];
  }

  private candidates(name: string): string[] {
    if (!isImportName(name)) return [];
    return this.roots
      .filter(({ prefix }) => !prefix || `${name}/`.startsWith(`${prefix}/`))
      .map(({ prefix, disk }) => path.join(disk, name.slice(prefix.length)));
  }
}

function listQuietly(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
