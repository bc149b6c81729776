import path from "node:path";
import { isBuiltinFile } from "../../descriptor/builtin.js";
import { moduleName } from "../../generator/export-names.js";
import { generateEach } from "../../generator/generate.js";
import type { CompiledProtos } from "../../node/compile-protos.js";
import { isOurs, isReplaceable, readOutput } from "../../node/generated-file.js";
import { shortPath } from "../../node/project/settings-file.js";
import { isWithin, SourceTree, statOf } from "../../node/source-tree.js";
import type { OnProgress } from "../progress.js";
import { type Manifest, manifestPath, manifestText, readManifest } from "./manifest.js";
import type { Settings } from "./settings.js";

/** What would bring the output folder up to date. Making a plan changes nothing. */
export interface Plan {
  /** Files that are missing or differ. As bytes, which lie outside the JavaScript heap. */
  writes: Map<string, Uint8Array>;
  /** Those of `writes` that exist and are not ours. */
  foreign: string[];
  stale: string[];
  unchanged: number;
  /** Given if the manifest has to change. */
  manifest: [file: string, text: string] | undefined;
  warnings: string[];
}

const NAMES_IN_WARNING = 5;

export function planOutput(compiled: CompiledProtos, settings: Settings, onProgress: OnProgress): Plan {
  const { out, target, int64 } = settings;
  const plan: Plan = {
    writes: new Map(),
    foreign: [],
    stale: [],
    unchanged: 0,
    manifest: undefined,
    warnings: [],
  };
  const imported = compiled.files.map(({ name }) => name!).filter((name) => !isBuiltinFile(name));
  const names = new Set(settings.includeImports ? [...compiled.inputs, ...imported] : compiled.inputs);
  const earlier = readManifest(out, (message) => plan.warnings.push(message));
  const current: Manifest = new Map();
  const absent = new Set<string>();

  const importExtension = settings.importExtension === "none" ? "" : settings.importExtension;
  let done = 0;
  for (const { file, outputs } of generateEach(compiled.files, names, { target, int64, importExtension })) {
    const source = compiled.paths.get(file.name);
    for (const { name, content } of outputs) {
      if (source !== undefined) current.set(name, shortPath(source));
      const isChanged = planFile(plan, path.join(out, name), content);
      const rival = earlier?.get(name);
      if (isChanged && rival !== undefined && rival !== current.get(name) && statOf(rival))
        plan.warnings.push(
          `${path.join(out, name)} came from ${rival}, and now comes from ${source ?? file.name}`,
        );
    }
    for (const { name, isPlaceholder } of file.imports)
      if (!isPlaceholder && !names.has(name) && !isBuiltinFile(name)) absent.add(name);
    onProgress(++done, names.size);
  }

  // Only a run over a folder can miss a file, so a run over named files starts no manifest.
  const folders = inputFolders(settings);
  if (earlier || folders.length > 0) planRemovals(plan, out, folders, earlier ?? new Map(), current);
  warnOfAbsentImports(plan, out, absent);
  return plan;
}

function planFile(plan: Plan, file: string, content: string): boolean {
  const existing = readOutput(file);
  if (existing === content) plan.unchanged++;
  else plan.writes.set(file, Buffer.from(content));
  if (!isReplaceable(existing)) plan.foreign.push(file);
  return existing !== content;
}

function inputFolders({ inputs, importPaths }: Settings): string[] {
  const tree = new SourceTree(importPaths);
  return inputs.flatMap((input) => {
    const stats = statOf(input);
    return stats ? (stats.isDirectory() ? [input] : []) : tree.findFolders(path.posix.join(input, "."));
  });
}

/** A file is stale if its source is gone from one of `folders`, or if this run writes it for another target. */
function planRemovals(
  plan: Plan,
  out: string,
  folders: string[],
  earlier: Manifest,
  current: Manifest,
): void {
  const moduleOf = (name: string) => name.replace(/\.(?:d\.ts|ts|js)$/, "");
  const sources = new Map(Array.from(current, ([name, source]) => [moduleOf(name), source]));
  const next = new Map(current);
  for (const [name, source] of earlier) {
    const file = path.join(out, name);
    if (current.has(name) || !statOf(file)) continue;
    const isGone = folders.some((folder) => isWithin(folder, source)) && !statOf(source);
    if (!isGone && sources.get(moduleOf(name)) !== source) next.set(name, source);
    else if (isOurs(readOutput(file) ?? "")) plan.stale.push(file);
  }
  const text = manifestText(out, next);
  if (text !== readOutput(manifestPath(out))) plan.manifest = [manifestPath(out), text];
}

function warnOfAbsentImports(plan: Plan, out: string, imports: ReadonlySet<string>): void {
  const stale = new Set(plan.stale);
  const isPresent = (file: string) => !stale.has(file) && statOf(file);
  const absent = [...imports]
    .filter((name) => ![".ts", ".js"].some((end) => isPresent(path.join(out, moduleName(name) + end))))
    .sort();
  if (absent.length === 0) return;
  const more = absent.length > NAMES_IN_WARNING ? ` and ${absent.length - NAMES_IN_WARNING} more` : "";
  const list = absent.slice(0, NAMES_IN_WARNING).join(", ") + more;
  plan.warnings.push(
    `the generated code imports code for ${list}, which is not in ${out}; add --include-imports, or more inputs`,
  );
}
