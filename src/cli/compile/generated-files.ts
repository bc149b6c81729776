import { lstatSync, realpathSync } from "node:fs";
import path from "node:path";
import type { CodeGeneratorResponse_File } from "../../gen/google/protobuf/compiler/plugin_pb.js";
import { statOf } from "../../node/source-tree.js";
import { ProtobufError } from "../../wire/error.js";
import { encodeUtf8 } from "../../wire/utf8.js";
import type { PluginRun } from "./arguments.js";

export const pluginError = ({ name }: PluginRun, reason: string): ProtobufError =>
  new ProtobufError("plugin_failed", `--${name}_out: ${reason}`);

/** What the plugins of one run have made. A later plugin can insert text into the file of an earlier one. */
export class GeneratedFiles {
  /** By absolute path. */
  private readonly files = new Map<string, { file: string; content: string }>();

  add(plugin: PluginRun, chunks: readonly CodeGeneratorResponse_File[]): void {
    for (const { name, insertionPoint, content } of joinChunks(plugin, chunks)) {
      const file = path.join(plugin.folder, name);
      if (!staysInside(plugin.folder, name)) {
        throw pluginError(plugin, `${JSON.stringify(name)} is not a file inside the output folder`);
      }
      const existing = this.files.get(path.resolve(file));
      if (!insertionPoint) {
        if (existing) throw pluginError(plugin, `${name} is generated twice`);
        this.files.set(path.resolve(file), { file, content });
        continue;
      }
      if (!existing)
        throw pluginError(plugin, `cannot insert into ${name}, which this run has not generated`);
      const inserted = insert(existing.content, insertionPoint, content);
      if (inserted === undefined)
        throw pluginError(plugin, `${name} has no insertion point "${insertionPoint}"`);
      existing.content = inserted;
    }
  }

  toBytes(): Map<string, Uint8Array> {
    return new Map([...this.files.values()].map(({ file, content }) => [file, encodeUtf8(content)]));
  }
}

/** A chunk with no name goes on from the one before. */
function joinChunks(plugin: PluginRun, chunks: readonly CodeGeneratorResponse_File[]) {
  const joined: { name: string; insertionPoint: string; content: string }[] = [];
  for (const { name = "", insertionPoint = "", content = "" } of chunks) {
    if (name || insertionPoint) joined.push({ name, insertionPoint, content });
    else if (joined.length > 0) joined.at(-1)!.content += content;
    else throw pluginError(plugin, "the plugin's first file has no name");
  }
  return joined;
}

/** Neither the name nor a link that is already in the folder may lead out of it. */
function staysInside(folder: string, name: string): boolean {
  const parts = name.split(/[\\/]/);
  if (
    path.win32.isAbsolute(name) ||
    name.includes("\0") ||
    parts.includes("..") ||
    /^\.?$/.test(parts.at(-1)!)
  )
    return false;
  if (!statOf(folder)) return true;
  let existing = path.join(folder, name);
  for (; !statOf(existing); existing = path.dirname(existing)) if (isLink(existing)) return false;
  const relative = path.relative(realpathSync(folder), realpathSync(existing));
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

function isLink(file: string): boolean {
  return (
    statOf(path.dirname(file))?.isDirectory() === true &&
    !!lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()
  );
}

/** Text goes above the line of the marker, with that line's indentation, or right before a marker in a block comment. */
function insert(target: string, point: string, content: string): string | undefined {
  const marker = target.indexOf(`@@protoc_insertion_point(${point})`);
  if (marker < 0) return undefined;
  const at =
    marker > 3 && target.startsWith("/*", marker - 3) ? marker - 3 : target.lastIndexOf("\n", marker) + 1;
  const indent = /^[ \t]*/.exec(target.slice(at, marker))![0];
  const lines = content === "" ? [] : content.replace(/\n$/, "").split("\n");
  return target.slice(0, at) + lines.map((line) => `${indent}${line}\n`).join("") + target.slice(at);
}
