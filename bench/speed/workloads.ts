import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { encode } from "tagwire";
import { loadProtos } from "tagwire/node";
import { scratchFolder } from "../support/scratch.js";
import { MADE_WORKLOADS } from "./made-workloads.js";

export interface Workload {
  name: string;
  /** Means are given for each group, and for all. */
  group: "made" | "given";
  importPath: string;
  file: string;
  payloads: { typeName: string; bytes: Uint8Array }[];
}

export function madeWorkloads(): Workload[] {
  return Object.entries(MADE_WORKLOADS).map(([name, { schema, messages }]) => {
    const file = "schema.proto";
    const importPath = scratchFolder(`schemas/${name}`, { [file]: `syntax = "proto3";\n${schema}\n` });
    const registry = loadProtos([file], { importPaths: [importPath] });
    const payloads = messages.map(([typeName, message]) => ({
      typeName,
      bytes: encode(registry.messageType(typeName), message),
    }));
    return { name, group: "made", importPath, file, payloads };
  });
}

/** `index.json` maps each name to a `file` and a `type`; the folder of that name is the import path, and holds `payload.bin`. */
export function givenWorkloads(folder: string): Workload[] {
  const index: Record<string, { file: string; type: string }> = JSON.parse(
    readFileSync(join(folder, "index.json"), "utf8"),
  );
  return Object.entries(index).map(([name, { file, type }]) => {
    const importPath = resolve(folder, name);
    const bytes = readFileSync(join(importPath, "payload.bin"));
    return { name, group: "given", importPath, file, payloads: [{ typeName: type, bytes }] };
  });
}
