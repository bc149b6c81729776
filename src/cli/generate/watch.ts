import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type FSWatcher, watch } from "chokidar";
import { BUF_FILES } from "../../node/project/buf-workspace.js";
import { CONFIG_NAME } from "../../node/project/config.js";
import { isWithin, SourceTree, statOf } from "../../node/source-tree.js";
import { reportError } from "../report-error.js";
import { applyPlan, compileInputs, makePlan, summaryOf } from "./run.js";
import type { Settings } from "./settings.js";

/** A save may take several writes, and chokidar drops a change that comes within 50 ms of the last. */
const QUIET_MS = 75;
const SETTINGS_NAMES: readonly string[] = [CONFIG_NAME, ...BUF_FILES];

/** Generates now and after every change, until the process is ended. Only the first reading of the settings can fail it. */
export async function watchAndGenerate(
  readSettings: () => Promise<Settings>,
  configFile: string | undefined,
  mayReplaceAny: boolean,
): Promise<never> {
  const changes = new Changes();
  let first: Settings | undefined = await readSettings();
  let folders: string[] = [];
  const files = new Set(configFile === undefined ? [] : [configFile]);
  for (; ; first = undefined) {
    try {
      const settings = first ?? (await readSettings());
      folders = new SourceTree(settings.importPaths).folders;
      for (const file of settings.buf.files) files.add(file);
      await changes.follow(folders, files);
      const compiled = compileInputs(settings, (file) => files.add(file));
      const plan = makePlan(compiled, settings);
      applyPlan(plan, settings.out, mayReplaceAny);
      console.error(summaryOf(plan, settings.out));
    } catch (error) {
      reportError(error);
    }
    await changes.follow(folders, files);
    console.error("watching for changes");
    await changes.next();
  }
}

/** Notices changes to the .proto and settings files under some folders, and to some other files. */
class Changes {
  private watcher: FSWatcher | undefined;
  private followed = "";
  private count = 0;
  private seen = 0;
  private wake = () => {};

  /** Resolves once nothing more can be missed. */
  async follow(folders: readonly string[], others: Iterable<string>): Promise<void> {
    const roots = folders.map((folder) => path.resolve(folder));
    const isSearched = (file: string) => roots.some((root) => isSearchedFrom(root, file));
    const isWanted = (file: string) =>
      file.endsWith(".proto") || SETTINGS_NAMES.includes(path.basename(file));
    const files = Array.from(others, (file) => path.resolve(file)).filter(
      (file) => !isSearched(file) || !isWanted(file),
    );
    const targets = [...roots, ...files];
    const key = JSON.stringify(targets.map((target) => [target, statOf(target)?.ino]));
    if (key === this.followed) return;
    this.followed = key;

    // The folder above each target is watched too, since the target may be deleted and made again.
    const starts = [...new Set(targets.map((target) => nearestFolder(path.dirname(target))))];
    const leadsToTarget = (file: string) => targets.some((target) => isWithin(file, target));
    const earlier = this.watcher;
    this.watcher = watch(starts, {
      ignoreInitial: true,
      ignorePermissionErrors: true,
      ignored: (file, stats) =>
        !leadsToTarget(file) && (!isSearched(file) || (stats?.isFile() === true && !isWanted(file))),
    });
    this.watcher.on("error", (error) => console.error(`warning: cannot watch: ${(error as Error).message}`));
    this.watcher.on("all", (event, file) => {
      // The files in a folder have events of their own, and the output folder must not start another run.
      if (event.endsWith("Dir") && !roots.includes(path.resolve(file))) return;
      this.count++;
      this.wake();
    });
    await new Promise<void>((resolve) => this.watcher!.once("ready", resolve));
    await earlier?.close();
  }

  /** Resolves when there has been a change since the last call, and then a quiet moment. */
  async next(): Promise<void> {
    if (this.count === this.seen) await new Promise<void>((resolve) => (this.wake = resolve));
    while (this.count !== this.seen) {
      this.seen = this.count;
      await sleep(QUIET_MS);
    }
  }
}

/** As for an input folder, hidden entries and `node_modules` are passed over. */
function isSearchedFrom(root: string, file: string): boolean {
  const parts = path.relative(root, file).split(path.sep);
  return isWithin(root, file) && !parts.some((part) => part.startsWith(".") || part === "node_modules");
}

function nearestFolder(start: string): string {
  let folder = start;
  while (!statOf(folder) && folder !== path.dirname(folder)) folder = path.dirname(folder);
  return folder;
}
