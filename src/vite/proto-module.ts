import { realpathSync, rmSync } from "node:fs";
import path from "node:path";
import { formatDiagnostics } from "../compiler/diagnostics/format.js";
import { SchemaError } from "../compiler/diagnostics/schema-error.js";
import { generate } from "../generator/generate.js";
import { compileProtos } from "../node/compile-protos.js";
import { isOurs, isReplaceable, readOutput } from "../node/generated-file.js";
import { writeFiles } from "../node/write-files.js";
import { ProtobufError } from "../wire/error.js";
import { importPathsFor, type ProtoId, relativePath, specifierFor } from "./naming.js";
import { type BundlerOptions, type Project, readProject } from "./options.js";

/** What each bundler lends to the loading of one module. */
export interface Host {
  root: string;
  /** Called with each file whose change must load the module again, even if loading fails. */
  watch(file: string): void;
  warn(message: string): void;
}

/** The JavaScript for a .proto file. Keeps its declaration file current. Throws a `SchemaError` for a bad schema. */
export async function loadProtoModule(id: ProtoId, options: BundlerOptions, host: Host): Promise<string> {
  const project = await readProject(host.root, id.file, options);
  for (const file of project.settingsFiles) host.watch(path.resolve(file));
  const { code, declarations } = compileModule(id, project, host);
  if (project.declarations !== false)
    writeDeclarations(
      id.file,
      id.name === undefined ? declarations : (declarationsAlone(id, project) ?? declarations),
      host,
    );
  return code;
}

export const declarationFile = (file: string): string => `${file}.d.ts`;

export function removeDeclarations(file: string): void {
  if (isOurs(readOutput(declarationFile(file)) ?? "")) rmSync(declarationFile(file), { force: true });
}

function compileModule(id: ProtoId, project: Project, host?: Host): { code: string; declarations: string } {
  const { name, paths: importPaths } = importPathsFor(id, project);
  const { int64, experimentalEditions } = project;
  const onRead = (file: string) => host?.watch(path.resolve(file));
  const compiled = compileProtos([id.file], {
    importPaths,
    experimentalEditions,
    includeSourceInfo: true,
    onRead,
  });
  const warnings = compiled.warnings.filter((warning) => warning.file === name);
  if (warnings.length > 0) host?.warn(formatDiagnostics(warnings));

  const specifierOf = (imported: string, output: string) => {
    // Bundlers know a file by its real path.
    const file = realpathSync(compiled.paths.get(imported)!);
    // TypeScript finds a.proto.d.ts for "a.proto.js" under every kind of module resolution.
    return output.endsWith(".d.ts")
      ? `${relativePath(id.file, file)}.js`
      : specifierFor(id.file, file, imported, project);
  };
  const [code, declarations] = generate(compiled.files, compiled.inputs, {
    target: "js",
    int64,
    specifierOf,
  });
  return { code: code!.content, declarations: declarations!.content };
}

/** Declarations hold the file's name, and must not depend on which of its names was loaded last. */
function declarationsAlone({ file }: ProtoId, project: Project): string | undefined {
  try {
    return compileModule({ file, name: undefined }, project).declarations;
  } catch (error) {
    if (error instanceof SchemaError) return undefined;
    throw error;
  }
}

/** Types are a convenience, so a failure to write them does not fail the build. */
function writeDeclarations(source: string, text: string, host: Host): void {
  const file = declarationFile(source);
  try {
    const existing = readOutput(file);
    if (!isReplaceable(existing)) host.warn(`${file} was not written by tagwire, so it is left as it is`);
    else if (existing !== text) writeFiles(new Map([[file, text]]));
  } catch (error) {
    if (!(error instanceof ProtobufError)) throw error;
    host.warn(error.message);
  }
}
