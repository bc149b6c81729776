import type { Declaration, FileDescriptor } from "../descriptor/types.js";
import { exportName, fileExportName, isGenerated } from "./export-names.js";
import type { SourceFile } from "./source-file.js";

export type Language = "ts" | "js" | "d.ts";

/** The codec's locals are single lower-case letters, and would hide a type of that name. */
const CODEC_LOCALS = [..."abcdefghijklmnopqrstuvwxyz"];

/** The names in one generated module. */
export class ModuleScope {
  readonly file: FileDescriptor;
  readonly language: Language;
  readonly output: SourceFile;
  /** How to say `Uint8Array`, which a message may have taken. */
  readonly bytesType: string;

  constructor(file: FileDescriptor, language: Language, output: SourceFile) {
    const exported = [...file.declarations.values()].filter(isGenerated).map(exportName);
    this.file = file;
    this.language = language;
    this.output = output;
    this.bytesType = exported.includes("Uint8Array") ? "globalThis.Uint8Array" : "Uint8Array";
    for (const name of new Set([...exported, ...CODEC_LOCALS, "Uint8Array", fileExportName(file)]))
      output.declare(name);
  }

  /** The name of a declaration or a file in a type, or outside the codec's functions. */
  name(declaration: Declaration | FileDescriptor): string {
    return this.output.import(declaration);
  }

  /** The name of a declaration inside the codec's functions; the module defines an alias where it differs. */
  nameInCodec(declaration: Declaration): string {
    const name = this.name(declaration);
    return CODEC_LOCALS.includes(name) ? `$${name}` : name;
  }
}
