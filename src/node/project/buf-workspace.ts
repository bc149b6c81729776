import path from "node:path";
import { protoFilesIn } from "../inputs.js";
import { isWithin, statOf } from "../source-tree.js";
import {
  foldersUpFrom,
  invalidConfig,
  isPathList,
  isRecord,
  readSettingsText,
  shortPath,
} from "./settings-file.js";

/** A folder that is an import path. With no `includes`, all of it but `excludes` belongs to the module. */
export interface BufModule {
  root: string;
  includes: string[];
  excludes: string[];
}

export interface BufWorkspace {
  modules: BufModule[];
  /** The modules that buf would fetch from its registry. */
  dependencies: string[];
  /** The YAML files that were read. */
  files: string[];
}

export const BUF_FILES = ["buf.yaml", "buf.work.yaml"] as const;

/** The workspace or lone module around `start`, looked for up to the root of the repository. */
export async function findBufWorkspace(start: string): Promise<BufWorkspace | undefined> {
  let nearest: BufWorkspace | undefined;
  for (const folder of foldersUpFrom(start, [".git"])) {
    const [moduleFile, workFile] = BUF_FILES.map((name) => path.join(folder, name)) as [string, string];
    if (statOf(workFile)) {
      const workspace = await readWorkFile(workFile);
      const isMember = workspace.files.includes(nearest?.files[0] ?? workFile);
      return isMember ? workspace : nearest;
    }
    if (nearest || !statOf(moduleFile)) continue;
    const yaml = await YamlFile.read(moduleFile);
    nearest = describeModules(yaml);
    // Only an older buf.yaml can be a member of a workspace further up.
    if (yaml.top.version === "v2") break;
  }
  return nearest;
}

/** The .proto files of a module that lie under `folder`. */
export function filesOfModule({ root, includes, excludes }: BufModule, folder: string): string[] {
  const isUnder = (folders: string[], file: string) => folders.some((each) => isWithin(each, file));
  return protoFilesIn(isWithin(root, folder) ? folder : root).filter(
    (file) => (includes.length === 0 || isUnder(includes, file)) && !isUnder(excludes, file),
  );
}

export function joinWorkspaces(parts: readonly BufWorkspace[]): BufWorkspace {
  return {
    modules: parts.flatMap(({ modules }) => modules),
    dependencies: [...new Set(parts.flatMap(({ dependencies }) => dependencies))],
    files: parts.flatMap(({ files }) => files),
  };
}

async function readWorkFile(file: string): Promise<BufWorkspace> {
  const yaml = await YamlFile.read(file);
  const parts: BufWorkspace[] = [{ modules: [], dependencies: [], files: [file] }];
  for (const root of yaml.paths(yaml.top, "directories")) {
    const moduleFile = path.join(root, BUF_FILES[0]);
    parts.push(
      statOf(moduleFile)
        ? describeModules(await YamlFile.read(moduleFile))
        : { modules: [{ root, includes: [], excludes: [] }], dependencies: [], files: [] },
    );
  }
  return joinWorkspaces(parts);
}

function describeModules(yaml: YamlFile): BufWorkspace {
  const { file, top } = yaml;
  const found = { dependencies: yaml.list(top, "deps"), files: [file] };
  if (top.version !== "v2") {
    const build = yaml.mapping(top.build, '"build"');
    const roots = yaml.paths(build, "roots");
    const excludes = yaml.paths(build, "excludes");
    const folders = roots.length > 0 ? roots : [path.dirname(file)];
    return { ...found, modules: folders.map((root) => ({ root, includes: [], excludes })) };
  }
  const listed = top.modules ?? [];
  if (!Array.isArray(listed)) throw invalidConfig(file, '"modules" must be a list');
  const modules = (listed.length > 0 ? listed : [{}]).map((item) => {
    const entry = yaml.mapping(item, "each module");
    const folder = entry.path ?? ".";
    if (typeof folder !== "string") throw invalidConfig(file, '"path" must be a path');
    const root = shortPath(path.dirname(file), folder);
    return { root, includes: yaml.paths(entry, "includes"), excludes: yaml.paths(entry, "excludes") };
  });
  return { ...found, modules };
}

/** One of buf's files. Only the keys that tell where .proto files are get checked; the rest is buf's business. */
class YamlFile {
  readonly file: string;
  readonly top: Record<string, unknown>;

  private constructor(file: string, content: unknown) {
    this.file = file;
    this.top = this.mapping(content, "the file");
    const { version = "v1beta1" } = this.top;
    if (version !== "v1beta1" && version !== "v1" && version !== "v2")
      throw invalidConfig(
        file,
        `version ${JSON.stringify(version)} is not known; give the import paths yourself`,
      );
  }

  static async read(file: string): Promise<YamlFile> {
    const { parse } = await import("yaml");
    const text = readSettingsText(file);
    let content: unknown;
    try {
      // As in buf, a folder called 2024 is text.
      const customTags = (tags: unknown[]) =>
        tags.filter((tag) => !/:(?:int|float|bool)$/.test(Object(tag).tag));
      content = parse(text, { logLevel: "error", merge: true, customTags: customTags as never });
    } catch (cause) {
      throw invalidConfig(file, (cause as Error).message.replace(/:\n.*/s, ""), { cause });
    }
    return new YamlFile(file, content);
  }

  mapping(value: unknown, what: string): Record<string, unknown> {
    if (value == null || isRecord(value)) return value ?? {};
    throw invalidConfig(this.file, `${what} must be a mapping`);
  }

  list(parent: Record<string, unknown>, key: string): string[] {
    const value = parent[key] ?? [];
    if (isPathList(value)) return value;
    throw invalidConfig(this.file, `"${key}" must be a list of names`);
  }

  paths(parent: Record<string, unknown>, key: string): string[] {
    return this.list(parent, key).map((each) => shortPath(path.dirname(this.file), each));
  }
}
