import { lstatSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import path from "node:path";
import { SchemaError } from "../../compiler/diagnostics/schema-error.js";
import { type CompiledProtos, compileProtos } from "../../node/compile-protos.js";
import { listInputs } from "../../node/project/sources.js";
import { statOf } from "../../node/source-tree.js";
import { type FileContent, writeFiles } from "../../node/write-files.js";
import { ProtobufError } from "../../wire/error.js";
import { printDiagnostics } from "../diagnostics.js";
import { CommandError } from "../exit.js";
import { withProgress } from "../progress.js";
import { type Plan, planOutput } from "./plan.js";
import type { Settings } from "./settings.js";

export function compileInputs(settings: Settings, onRead?: (file: string) => void): CompiledProtos {
  const { importPaths, experimentalEditions, buf } = settings;
  try {
    return withProgress("compiling", (onProgress) =>
      compileProtos(listInputs(settings), {
        importPaths,
        experimentalEditions,
        includeSourceInfo: true,
        onRead,
        onProgress,
      }),
    );
  } catch (error) {
    const lacksFile =
      error instanceof SchemaError && error.diagnostics.some(({ code }) => code === "file_not_found");
    if (!lacksFile || buf.dependencies.length === 0) throw error;
    printDiagnostics(error.diagnostics);
    const remedy = "copy them with `buf export`, and give all import paths with -I";
    throw new CommandError(
      `the deps of buf.yaml (${buf.dependencies.join(", ")}) are not fetched; ${remedy}`,
    );
  }
}

/** Prints the warnings of the schema and of the plan. */
export function makePlan(compiled: CompiledProtos, settings: Settings): Plan {
  printDiagnostics(compiled.warnings);
  const plan = withProgress("generating", (onProgress) => planOutput(compiled, settings, onProgress));
  for (const warning of plan.warnings) console.error(`warning: ${warning}`);
  return plan;
}

/** Writes all of the files or none. The manifest keeps no entry for a stale file, so those go last. */
export function applyPlan(plan: Plan, out: string, mayReplaceAny: boolean): void {
  if (plan.foreign.length > 0 && !mayReplaceAny) {
    const [first, ...others] = plan.foreign;
    const files = others.length > 0 ? `${first} and ${others.length} more were` : `${first} was`;
    const reason = `${files} not written by tagwire; choose another --out, or add --force to overwrite`;
    throw new ProtobufError("foreign_file", reason);
  }
  writeFiles(new Map<string, FileContent>([...plan.writes, ...(plan.manifest ? [plan.manifest] : [])]));
  for (const file of plan.stale) {
    rmSync(file, { force: true });
    removeEmptyFolders(path.dirname(file), out);
  }
}

/** Lists what is out of date, and fails if anything is. */
export function checkPlan({ writes, foreign, stale }: Plan): void {
  const notOurs = new Set(foreign);
  for (const file of writes.keys()) {
    const state = notOurs.has(file) ? "not written by tagwire" : statOf(file) ? "out of date" : "missing";
    console.error(`${file}: ${state}`);
  }
  for (const file of stale) console.error(`${file}: stale`);
  if (writes.size + stale.length > 0)
    throw new CommandError("the generated code is not current; run this command without --check");
}

export function summaryOf({ writes, unchanged, stale }: Plan, out: string): string {
  return `${out}: ${writes.size} written, ${unchanged} unchanged, ${stale.length} removed`;
}

function removeEmptyFolders(start: string, out: string): void {
  for (let folder = start; path.relative(out, folder) !== ""; folder = path.dirname(folder)) {
    if (lstatSync(folder).isSymbolicLink() || readdirSync(folder).length > 0) return;
    rmdirSync(folder);
  }
}
