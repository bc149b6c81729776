import { isBuiltinFile } from "../descriptor/builtin.js";
import { isDescriptor } from "../descriptor/node.js";
import type { Declaration, FileDescriptor } from "../descriptor/types.js";
import { isPlainName } from "../fastpath/code.js";
import { invalidType } from "../wire/scalar-check.js";
import { exportName, fileExportName, moduleName } from "./export-names.js";
import { type Imports, relativeSpecifier } from "./imports.js";

/** A line, or lines at any depth of nesting. `undefined` and `false` print nothing. */
export type Lines = string | undefined | false | readonly Lines[];

/** A file that a plugin is writing, or text that it adds to another's. It need not be JavaScript. */
export interface SourceFile {
  /** A slash-separated path under the output folder. */
  readonly name: string;
  /** Adds lines. With no argument, adds an empty one. */
  print(...lines: Lines[]): void;
  /** Adds lines above the imports. */
  header(...lines: Lines[]): void;
  /** Imports what `tagwire generate` exports for a declaration or a file, and gives its name here. */
  import(declaration: Declaration | FileDescriptor): string;
  /** Imports an export of any module, and gives its name here. A relative `from` starts at the output folder. */
  import(name: string, from: string): string;
  /** `import`, as `import type` unless the value is imported too. */
  importType(declaration: Declaration): string;
  importType(name: string, from: string): string;
  /** A name for a declaration of this file's own: `wanted`, unless that is reserved, declared or imported. */
  declare(wanted: string): string;
  /** Marks a place where later plugins may insert. One called `imports` takes their imports. */
  insertionPoint(name: string): void;
}

export interface ImportRules {
  /** What relative imports end in. */
  importExtension: string;
  /** The files generated in this run. A built-in file that is not among them comes from `tagwire/wkt`. */
  generated: ReadonlySet<string>;
  /** How the output `importer` imports the code of a .proto file, where that is not a `_pb` file in the same tree. */
  specifierOf?: ((protoName: string, importer: string) => string) | undefined;
}

export class SourceFileWriter implements SourceFile {
  readonly name: string;
  readonly #imports: Imports;
  readonly #rules: ImportRules;
  readonly #head: string[] = [];
  readonly #body: string[] = [];

  constructor(name: string, imports: Imports, rules: ImportRules) {
    this.name = name;
    this.#imports = imports;
    this.#rules = rules;
  }

  print(...lines: Lines[]): void {
    append(this.#body, lines.length > 0 ? lines : "");
  }

  header(...lines: Lines[]): void {
    append(this.#head, lines.length > 0 ? lines : "");
  }

  import(what: Declaration | FileDescriptor | string, from?: string): string {
    return this.#use(what, from, false);
  }

  importType(what: Declaration | string, from?: string): string {
    return this.#use(what, from, true);
  }

  declare(wanted: string): string {
    return this.#imports.claim(checkName(wanted));
  }

  insertionPoint(name: string): void {
    if (!/^[\w.:-]+$/.test(name)) throw invalidType("the name of an insertion point", name);
    this.print(`// @@protoc_insertion_point(${name})`);
  }

  /** The whole text, with `imports` below the header. */
  text(imports: readonly string[]): string {
    const lines = [...this.#head, ...imports, ...this.#body];
    return lines.length > 0 ? `${lines.join("\n")}\n` : "";
  }

  #use(what: Declaration | FileDescriptor | string, from: string | undefined, isType: boolean): string {
    if (typeof what === "string") {
      if (typeof from !== "string") throw invalidType("the module to import from", from);
      const isRelative = /^\.\.?\//.test(from);
      const specifier = isRelative ? relativeSpecifier(this.name, from.replace(/^\.\//, "")) : from;
      return this.#imports.use(specifier, checkName(what), isType);
    }
    if (!isDescriptor(what)) throw invalidType("a descriptor, or a name and a module", what);
    const name = what.kind === "file" ? fileExportName(what) : exportName(what);
    const module = moduleName(what.file.name);
    if (this.name.replace(/\.(?:d\.ts|ts|js)$/, "") === module) return name;
    const { generated, importExtension, specifierOf } = this.#rules;
    const isReadyMade = isBuiltinFile(what.file.name) && !generated.has(what.file.name);
    const specifier = isReadyMade
      ? "tagwire/wkt"
      : (specifierOf?.(what.file.name, this.name) ?? relativeSpecifier(this.name, module) + importExtension);
    return this.#imports.use(specifier, name, isType);
  }
}

function checkName(name: string): string {
  if (typeof name !== "string" || !isPlainName(name)) throw invalidType("an identifier", name);
  return name;
}

function append(target: string[], lines: Lines): void {
  if (typeof lines === "string") target.push(lines);
  else if (Array.isArray(lines)) for (const line of lines) append(target, line);
  else if (lines !== undefined && lines !== false) throw invalidType("a string or a list of them", lines);
}
