import { NameClaims } from "../descriptor/names.js";
import type { Declaration, FileDescriptor } from "../descriptor/types.js";
import { ProtobufError } from "../wire/error.js";

/** Words that cannot name both a constant and a type, and the globals that generated code needs. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  `__esModule any arguments as await bigint boolean break case catch class const continue debugger default delete do else enum
   eval export exports extends false finally for function globalThis if implements import in infer instanceof
   interface intrinsic keyof let never new null number object package private protected public readonly require
   return static string super switch symbol this throw true try typeof undefined unique unknown var void while with
   yield`.split(/\s+/),
);

const namesByFile = new WeakMap<FileDescriptor, Map<Declaration, string>>();

/** The name under which a declaration's generated file exports it, such as `Outer_Inner`. */
export function exportName(declaration: Declaration): string {
  let names = namesByFile.get(declaration.file);
  if (names === undefined) namesByFile.set(declaration.file, (names = nameExports(declaration.file)));
  const name = names.get(declaration);
  if (name !== undefined) return name;
  const reason = `generated code has no export for ${declaration}, only for messages that are not map entries, enums, extensions and services`;
  throw new ProtobufError("unknown_type", reason, { path: declaration.fullName });
}

/** In a clash the outer declaration wins, and then the one whose full name sorts first. */
function nameExports(file: FileDescriptor): Map<Declaration, string> {
  const claims = new NameClaims(RESERVED_WORDS);
  const skipped = file.package === undefined ? 0 : file.package.length + 1;
  const paths = [...file.declarations.values()]
    .filter(isGenerated)
    .map((declaration) => ({ declaration, parts: declaration.fullName.slice(skipped).split(".") }))
    .sort(
      (a, b) => a.parts.length - b.parts.length || (a.declaration.fullName < b.declaration.fullName ? -1 : 1),
    );
  return new Map(paths.map(({ declaration, parts }) => [declaration, claims.claim(parts.join("_"))]));
}

/** A map's entry needs no code of its own. */
export function isGenerated(declaration: Declaration): boolean {
  return declaration.kind !== "message" || !declaration.isMapEntry;
}

/** The export that stands for the whole file. No name in a schema has a `$`, so it clashes with none. */
export function fileExportName(file: FileDescriptor): string {
  return `$file_${file.name.replace(/\.proto$/, "").replace(/\W/g, "_")}`;
}

/** `a/b.proto` becomes `a/b_pb`. */
export function moduleName(protoName: string): string {
  return `${protoName.replace(/\.proto$/, "")}_pb`;
}
