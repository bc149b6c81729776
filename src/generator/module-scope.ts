import { isBuiltinFile } from "../descriptor/builtin.js";
import type { Declaration, FileDescriptor } from "../descriptor/types.js";
import { exportName, fileExportName, isGenerated, moduleName } from "./export-names.js";
import { Imports, relativeSpecifier } from "./imports.js";

export type Language = "ts" | "js" | "d.ts";

export interface ScopeOptions {
  importExtension: string;
  /** The files generated in this run. A built-in file that is not among them comes from `tagwire/wkt`. */
  generated: ReadonlySet<string>;
}

/** The codec's locals are single lower-case letters, and would hide a type of that name. */
const CODEC_LOCALS = [..."abcdefghijklmnopqrstuvwxyz"];

/** The names in one generated module. */
export class ModuleScope {
  readonly file: FileDescriptor;
  readonly language: Language;
  readonly imports: Imports;
  /** How to say `Uint8Array`, which a message may have taken. */
  readonly bytesType: string;
  private readonly options: ScopeOptions;

  constructor(file: FileDescriptor, language: Language, options: ScopeOptions) {
    const exported = [...file.declarations.values()].filter(isGenerated).map(exportName);
    this.file = file;
    this.language = language;
    this.options = options;
    this.imports = new Imports([...exported, ...CODEC_LOCALS, "Uint8Array", fileExportName(file)]);
    this.bytesType = exported.includes("Uint8Array") ? "globalThis.Uint8Array" : "Uint8Array";
  }

  /** The name of a declaration in a type, or outside the codec's functions. */
  name(declaration: Declaration): string {
    const name = exportName(declaration);
    return declaration.file === this.file ? name : this.imports.use(this.specifier(declaration.file), name);
  }

  /** The name of a declaration inside the codec's functions; the module defines an alias where it differs. */
  nameInCodec(declaration: Declaration): string {
    const name = this.name(declaration);
    return CODEC_LOCALS.includes(name) ? `$${name}` : name;
  }

  fileName(file: FileDescriptor): string {
    return file === this.file
      ? fileExportName(file)
      : this.imports.use(this.specifier(file), fileExportName(file));
  }

  private specifier({ name }: FileDescriptor): string {
    if (isBuiltinFile(name) && !this.options.generated.has(name)) return "tagwire/wkt";
    return relativeSpecifier(this.file.name, moduleName(name)) + this.options.importExtension;
  }
}
