import { error, type Place } from "../diagnostics/log.js";
import { TYPE_KEYWORDS } from "../field-types.js";
import { quote } from "../names.js";
import { builtinFileDefining } from "./builtins.js";
import type { Definition, FileElement, Package, Scope } from "./elements.js";

/** What other languages call a type, and what it is here. */
const TYPE_ALIASES = new Map([
  ["int", "int32"],
  ["integer", "int32"],
  ["short", "int32"],
  ["uint", "uint32"],
  ["long", "int64"],
  ["ulong", "uint64"],
  ["boolean", "bool"],
  ["str", "string"],
  ["number", "double"],
  ["float32", "float"],
  ["float64", "double"],
]);

export const isType = ({ kind }: Definition): boolean => kind === "message" || kind === "enum";

/** Finds a definition by the parts of its name, whatever file it is in. */
export function descend(
  from: Definition | undefined,
  parts: readonly string[],
  first = 0,
): Definition | undefined {
  let found = from;
  for (let i = first; found && i < parts.length; i++) {
    found = "members" in found ? found.members.get(parts[i]!) : undefined;
  }
  return found;
}

/** Resolves the names that one file uses, and notes which of its imports they come from. */
export class Resolver {
  readonly root: Package;
  readonly usedFiles = new Set<FileElement | undefined>();
  private readonly file: FileElement;
  private readonly files: Set<FileElement>;
  /** These lend their extensions only. */
  private readonly optionFiles: Set<FileElement>;
  private readonly packages = new Set<Package>();
  /** About the last lookup: a match in a file that is not imported, and the scope that a dotted name stopped in. */
  private hidden: Definition | undefined;
  private deadEnd: Scope | undefined;

  constructor(file: FileElement, root: Package) {
    this.file = file;
    this.root = root;
    this.files = this.withPublicImports(file.imports).add(file);
    this.optionFiles = this.withPublicImports(file.optionImports);
    for (const { scope } of [...this.files, ...this.optionFiles]) {
      for (let level: Package | undefined = scope; level; level = level.scope) this.packages.add(level);
    }
  }

  /**
   * Searches from `scope` outwards. Only the first part of a dotted name is searched for: the rest must be inside
   * what it finds. With `typesOnly`, an undotted name passes over whatever is not a message or an enum.
   */
  lookup(name: string, scope: Scope, typesOnly = false): Definition | undefined {
    this.hidden = this.deadEnd = undefined;
    const parts = name.includes(".") ? name.split(".") : undefined;
    if (parts?.[0] === "") return this.visible(descend(this.root, parts, 1));
    for (let level = scope; level.scope; level = level.scope) {
      const first = this.visible(level.members.get(parts ? parts[0]! : name));
      if (!first) continue;
      if (!parts) {
        if (!typesOnly || isType(first)) return first;
      } else if (first.kind === "enum" || "members" in first) {
        this.deadEnd = level;
        return this.visible(descend(first, parts, 1));
      }
    }
    return this.visible(parts ? descend(this.root, parts) : this.root.members.get(name));
  }

  /** Explains why the last lookup failed. `accepts` picks the definitions that are worth suggesting. */
  reportMissing(
    place: Place,
    code: string,
    what: string,
    name: string,
    scope: Scope,
    accepts: (definition: Definition) => boolean,
  ): void {
    // The name may well be in an import that failed to load, which has its own error.
    if (this.file.lacksImports) return;
    const { hidden, deadEnd } = this;
    const parts = name.replace(/^\./, "").split(".");
    const home =
      hidden && hidden.kind !== "package" ? hidden.file.name : builtinFileDefining(parts.join("."));
    const outer = deadEnd && descend(this.root, parts);
    let message = `${what} ${quote(name)} is not defined`;
    if (deadEnd && outer) {
      message += `: it is read as ${quote(`${deadEnd.fullName}.${name}`)}; did you mean ${quote(`.${name}`)}?`;
    } else if (home !== undefined) {
      const isOptionImport = hidden?.file && this.optionFiles.has(hidden.file);
      message = `${what} ${quote(name)} is defined in ${quote(home)}, which is `;
      message += isOptionImport ? "imported for its options only" : "not imported";
      message += `; did you mean to add \`import ${quote(home)};\`?`;
    } else if (accepts === isType && TYPE_ALIASES.has(name.toLowerCase())) {
      message += `; did you mean "${TYPE_ALIASES.get(name.toLowerCase())}"?`;
    } else message += place.log.suggest(name, this.alternatives(name, scope, accepts));
    error(place, code, message);
  }

  /** The names that differ from `name` in its last part only, and would resolve. */
  private *alternatives(name: string, scope: Scope, accepts: (definition: Definition) => boolean) {
    const prefix = name.slice(0, name.lastIndexOf(".") + 1);
    const scopes: (Definition | undefined)[] = [];
    if (prefix.length > 1) scopes.push(this.lookup(prefix.slice(0, -1), scope));
    else
      for (let level: Scope | undefined = prefix ? this.root : scope; level; level = level.scope)
        scopes.push(level);
    for (const level of scopes) {
      if (!level || !("members" in level)) continue;
      for (const [candidate, member] of level.members) {
        if (accepts(member) && this.canSee(member)) yield prefix + candidate;
      }
    }
    if (accepts === isType) yield* TYPE_KEYWORDS.keys();
  }

  private visible(definition: Definition | undefined): Definition | undefined {
    if (!definition) return undefined;
    if (definition.kind !== "package") this.usedFiles.add(definition.file);
    if (this.canSee(definition)) return definition;
    this.hidden = definition;
    return undefined;
  }

  private canSee(definition: Definition): boolean {
    if (definition.kind === "package") return this.packages.has(definition);
    return (
      this.files.has(definition.file) ||
      (definition.kind === "field" && this.optionFiles.has(definition.file))
    );
  }

  private withPublicImports(imports: readonly (FileElement | undefined)[]): Set<FileElement> {
    const files = new Set(imports);
    for (const file of files)
      for (const index of file?.proto.publicDependency ?? []) files.add(file!.imports[index]);
    files.delete(undefined);
    return files as Set<FileElement>;
  }
}
