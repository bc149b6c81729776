import {
  chmodSync,
  closeSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { ProtobufError } from "../wire/error.js";
import { ioError, statOf } from "./source-tree.js";

/** Text, bytes, or bytes in parts that are made as they are written. */
export type FileContent = string | Uint8Array | Iterable<Uint8Array>;

/**
 * Writes all of the files or none, making folders as needed. Each is written beside its target and then moved
 * over it. A target that is not a regular file, such as /dev/stdout, is written directly.
 */
export function writeFiles(files: ReadonlyMap<string, FileContent>): void {
  const temporary: string[] = [];
  const moves: [from: string, to: string][] = [];
  const direct: string[] = [];
  let current = "";
  try {
    for (const [file, content] of files) {
      current = file;
      const stats = statOf(file);
      if (stats && !stats.isFile()) {
        if (stats.isDirectory()) throw new Error("it is a folder");
        direct.push(file);
        continue;
      }
      const target = stats ? realpathSync(file) : path.resolve(file);
      const folder = mkdirSync(path.dirname(target), { recursive: true });
      const draft = path.join(path.dirname(target), `.tagwire-${process.pid}-${moves.length}.tmp`);
      temporary.push(folder ?? draft);
      write(draft, content, "wx");
      if (stats) chmodSync(draft, stats.mode);
      moves.push([draft, target]);
    }
    // One file's folder may have been made where another file is to go.
    for (const [, target] of moves)
      if (statOf((current = target))?.isDirectory()) throw new Error("it is a folder");
    for (current of direct) write(current, files.get(current)!, "w");
  } catch (cause) {
    for (const made of temporary) rmSync(made, { recursive: true, force: true });
    throw cause instanceof ProtobufError ? cause : ioError("write", current, cause);
  }
  for (const [draft, target] of moves) renameSync(draft, target);
}

function write(file: string, content: FileContent, flag: string): void {
  const descriptor = openSync(file, flag);
  try {
    const parts = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
    for (const part of parts) writeFileSync(descriptor, part);
  } finally {
    closeSync(descriptor);
  }
}
