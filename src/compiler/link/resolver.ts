import type { Place } from "../diagnostics/log.js";
import type { Definition, FileElement, Package, Scope } from "./elements.js";

/** A name that did not resolve. */
export interface Miss {
  place: Place;
  wanted: "type" | "message" | "option" | "extension";
  name: string;
  scope: Scope;
}

export const isExtension = (definition: Definition): boolean =>
  definition.kind === "field" && definition.isExtension;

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
  readonly misses: Miss[] = [];
  readonly file: FileElement;
  /** The file itself, its imports, and what those pass on. */
  readonly files: Set<FileElement>;
  /** These lend their extensions only. */
  readonly optionFiles: Set<FileElement>;
  private readonly packages = new Set<Package>();
  /** About the last lookup: a match in a file that is not imported, and the scope that a dotted name stopped in. */
  hidden: Definition | undefined;
  deadEnd: Scope | undefined;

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
      const candidate = level.members.get(parts ? parts[0]! : name);
      const first = this.visible(candidate);
      if (!first) {
        if (parts) this.hidden ??= descend(candidate, parts, 1);
        continue;
      }
      if (!parts) {
        if (!typesOnly || isType(first)) return first;
      } else if (first.kind === "enum" || "members" in first) {
        this.deadEnd = level;
        return this.visible(descend(first, parts, 1));
      }
    }
    return this.visible(parts ? descend(this.root, parts) : this.root.members.get(name));
  }

  /** Fails the file for a name that did not resolve. The error is worded at the end, when more files are known. */
  reportMissing(place: Place, wanted: Miss["wanted"], name: string, scope: Scope): void {
    // The name may well be in an import that failed to load, which has its own error.
    if (this.file.lacksImports) return;
    this.file.log.hasErrors = true;
    this.misses.push({ place, wanted, name, scope });
  }

  private visible(definition: Definition | undefined): Definition | undefined {
    if (!definition) return undefined;
    if (definition.kind !== "package") this.usedFiles.add(definition.file);
    if (this.canSee(definition)) return definition;
    if (definition.kind !== "package") this.hidden ??= definition;
    return undefined;
  }

  canSee(definition: Definition): boolean {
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
