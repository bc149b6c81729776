import { isImportName } from "../compiler/names.js";
import { ProtobufError } from "../wire/error.js";
import { Imports } from "./imports.js";
import { type ImportRules, type SourceFile, SourceFileWriter } from "./source-file.js";

export interface OutputFile {
  /** A slash-separated path under the output folder. */
  name: string;
  content: string;
  /** Set when `content` goes into a file that is written earlier in the same run. */
  insertionPoint?: string;
}

/** What one run of a plugin writes. */
export class Outputs {
  private readonly rules: ImportRules;
  private readonly owner: string;
  private readonly created = new Set<string>();
  /** By file name, for the outputs that are not yet taken. */
  private readonly imports = new Map<string, Imports>();
  private readonly pending: { writer: SourceFileWriter; insertionPoint?: string }[] = [];

  /** `owner` is the plugin's name. */
  constructor(owner: string, rules: ImportRules) {
    this.owner = owner;
    this.rules = rules;
  }

  createFile(name: string): SourceFile {
    if (this.created.has(checkPath(name)))
      throw new ProtobufError("duplicate_name", `two outputs are called ${JSON.stringify(name)}`);
    this.created.add(name);
    this.imports.set(name, new Imports());
    const writer = new SourceFileWriter(name, this.imports.get(name)!, this.rules);
    this.pending.push({ writer });
    return writer;
  }

  insertInto(name: string, insertionPoint: string): SourceFile {
    // The names in another plugin's file are not known, so those imported into it carry this plugin's.
    const suffix = `$${this.owner.replace(/^protoc-gen-/, "").replace(/\W/g, "_")}`;
    const imports = this.imports.get(checkPath(name)) ?? new Imports(suffix);
    this.imports.set(name, imports);
    const writer = new SourceFileWriter(name, imports, this.rules);
    this.pending.push({ writer, insertionPoint });
    return writer;
  }

  /** Finishes all that was started since the last call. */
  take(): OutputFile[] {
    return this.pending.splice(0).flatMap(({ writer, insertionPoint }): OutputFile[] => {
      const { name } = writer;
      const imports = this.imports.get(name)?.lines() ?? [];
      this.imports.delete(name);
      if (insertionPoint === undefined) return [{ name, content: writer.text(imports) }];
      const inserted = { name, insertionPoint, content: writer.text([]) };
      if (imports.length === 0) return [inserted];
      return [{ name, insertionPoint: "imports", content: `${imports.join("\n")}\n` }, inserted];
    });
  }
}

function checkPath(name: string): string {
  if (typeof name === "string" && isImportName(name) && !/^[A-Za-z]:/.test(name)) return name;
  const reason = `${JSON.stringify(name)} cannot name an output: it must be a path inside the output folder, with "/" between its parts`;
  throw new ProtobufError("invalid_output", reason);
}
