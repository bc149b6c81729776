import { TYPE_KEYWORDS } from "../../compiler/field-types.js";
import { qualify, scopeOf } from "../../descriptor/names.js";
import { protoOf } from "../../descriptor/node.js";
import type { Declaration, FileDescriptor } from "../../descriptor/types.js";

/** Words that mean something else where a type's name may start. */
const KEYWORDS: ReadonlySet<string> = /*@__PURE__*/ new Set(
  "enum export extend extensions local map message oneof option optional repeated required reserved stream".split(
    " ",
  ),
);

const symbolsByFile = new WeakMap<FileDescriptor, Set<string>>();

/** Writes the names that one file refers to as briefly as is safe. */
export class NameShortener {
  private readonly file: FileDescriptor;
  private readonly visible: Set<string>[];

  constructor(file: FileDescriptor) {
    const files = new Set(file.imports);
    for (const each of files) for (const passedOn of each.publicImports) files.add(passedOn);
    this.file = file;
    this.visible = [file, ...files].map(symbolsOf);
  }

  /** How to name `target` inside `scope`. A name in another package, or with `isFull`, keeps its package. */
  nameOf(target: Declaration, scope: string, isFull = false): string {
    const { fullName } = target;
    // What `import option` and missing imports declare is not known, and might hide a shorter name.
    if (
      protoOf(this.file).optionDependency.length > 0 ||
      this.file.imports.some((each) => each.isPlaceholder)
    )
      return `.${fullName}`;
    let base = isFull || target.file.package !== this.file.package ? "" : scope;
    while (base !== "" && !fullName.startsWith(`${base}.`)) base = scopeOf(base);
    const name = base === "" ? fullName : fullName.slice(base.length + 1);
    const [first] = name.split(".") as [string];
    let isHidden = KEYWORDS.has(first) || TYPE_KEYWORDS.has(first);
    for (let level = scope; level !== base && !isHidden; level = scopeOf(level))
      isHidden = this.visible.some((symbols) => symbols.has(qualify(level, first)));
    return isHidden ? `.${fullName}` : name;
  }
}

/** The full name of everything in a file, packages included. */
function symbolsOf(file: FileDescriptor): Set<string> {
  let symbols = symbolsByFile.get(file);
  if (symbols !== undefined) return symbols;
  symbolsByFile.set(file, (symbols = new Set(file.declarations.keys())));
  for (let name = file.fullName; name !== ""; name = scopeOf(name)) symbols.add(name);
  for (const each of file.declarations.values()) {
    const members =
      each.kind === "message"
        ? [...each.fields, ...each.oneofs]
        : each.kind === "enum"
          ? each.values
          : each.kind === "service"
            ? each.methods
            : [];
    for (const { fullName } of members) symbols.add(fullName);
  }
  return symbols;
}
