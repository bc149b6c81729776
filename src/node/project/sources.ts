import path from "node:path";
import { ProtobufError } from "../../wire/error.js";
import { defaultImportPaths } from "../inputs.js";
import { isWithin, statOf } from "../source-tree.js";
import { type BufWorkspace, filesOfModule, findBufWorkspace, joinWorkspaces } from "./buf-workspace.js";
import type { Config } from "./config.js";

/** What to compile, and where its imports are. */
export interface Sources {
  /** As given, or else the modules of `buf`. */
  inputs: string[];
  importPaths: string[];
  /** Empty unless the import paths come from buf's files. */
  buf: BufWorkspace;
}

/**
 * Import paths that are not given come from the buf workspace around each input, or else from the inputs. `given`
 * replaces the inputs of `config`, whose folders still count, so that one file gets the name that it has in a full run.
 */
export async function findSources(given: string[], config: Config, projectFolder: string): Promise<Sources> {
  const inputs = given.length > 0 ? given : (config.inputs ?? []);
  if (config.importPaths?.length) return { inputs, importPaths: config.importPaths, buf: joinWorkspaces([]) };

  const known = [...(config.inputs ?? []), ...given];
  const workspaces = new Map<string, BufWorkspace>();
  for (const start of new Set(
    known.length > 0 ? known.map((each) => folderOf(each) ?? projectFolder) : [projectFolder],
  )) {
    const workspace = await findBufWorkspace(start);
    if (workspace) workspaces.set(workspace.files[0]!, workspace);
  }
  const buf = joinWorkspaces([...workspaces.values()]);
  const roots = [...new Set(buf.modules.map(({ root }) => root))];
  const outside = known.filter((input) => statOf(input) && modulesOf(buf, input).length === 0);
  const others = roots.length === 0 || outside.length > 0 ? defaultImportPaths(outside, projectFolder) : [];
  return {
    inputs: inputs.length > 0 ? inputs : roots,
    importPaths: [...new Set([...roots, ...others])],
    buf,
  };
}

/** The inputs, with each folder of a buf workspace replaced by the files that buf takes from it. */
export function listInputs({ inputs, buf }: Sources): string[] {
  return inputs.flatMap((input) => {
    const modules = statOf(input)?.isDirectory() ? modulesOf(buf, input) : [];
    if (modules.length === 0) return [input];
    const files = modules.flatMap((module) => filesOfModule(module, input));
    if (files.length > 0) return files;
    throw new ProtobufError("file_not_found", `${buf.files[0]} takes no .proto files from ${input}`);
  });
}

function modulesOf(buf: BufWorkspace, input: string) {
  return buf.modules.filter(({ root }) => isWithin(root, input) || isWithin(input, root));
}

function folderOf(input: string): string | undefined {
  const stats = statOf(input);
  return stats && (stats.isDirectory() ? input : path.dirname(input));
}
