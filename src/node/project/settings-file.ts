import { existsSync } from "node:fs";
import path from "node:path";
import { decodeSource } from "../../compiler/parse/decode-source.js";
import { type ErrorPlace, ProtobufError } from "../../wire/error.js";
import { readBytes } from "../source-tree.js";

export function invalidConfig(file: string, reason: string, place?: ErrorPlace): ProtobufError {
  return new ProtobufError("invalid_config", `${file}: ${reason}`, place);
}

/** The text of a file in any encoding that a .proto file may have, without its byte-order mark. */
export function readSettingsText(file: string): string {
  const text = decodeSource(readBytes(file));
  if (text === undefined || /\p{Surrogate}/u.test(text))
    throw invalidConfig(file, "the file is neither UTF-8 nor UTF-16; save it as UTF-8");
  return text.replace(/^\ufeff/, "");
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isPathList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string" && item !== "");
}

/** A path as messages show it: from the working folder. */
export function shortPath(...parts: string[]): string {
  return path.relative(".", path.resolve(...parts)) || ".";
}

/** `start` and the folders above it, up to the first that holds one of `markers`. */
export function foldersUpFrom(start: string, markers: readonly string[]): string[] {
  const folders: string[] = [];
  for (let folder = path.resolve(start); ; folder = path.dirname(folder)) {
    folders.push(shortPath(folder));
    const isLast =
      folder === path.dirname(folder) || markers.some((name) => existsSync(path.join(folder, name)));
    if (isLast) return folders;
  }
}
