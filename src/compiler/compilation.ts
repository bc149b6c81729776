import { builtinFile, builtinFileNames } from "../descriptor/builtin.js";
import { Edition, FileDescriptorProto } from "../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../message/decode.js";
import { encode } from "../message/encode.js";
import { ProtobufError } from "../wire/error.js";
import { error, FileLog, type Place } from "./diagnostics/log.js";
import { SchemaError } from "./diagnostics/schema-error.js";
import type { Diagnostic } from "./diagnostics/types.js";
import { DESCRIPTOR_FILE } from "./link/builtins.js";
import { newPackage } from "./link/define.js";
import type { Element, FileElement, MessageElement } from "./link/elements.js";
import { defineFile, linkFile, newFile } from "./link/file.js";
import { explainMisses } from "./link/misses.js";
import { at, atImport } from "./link/places.js";
import { descend, type Resolver } from "./link/resolver.js";
import { isImportName, quote } from "./names.js";
import { forgetStatements, interpretOptions } from "./options/interpret.js";
import { OPTIONS_KINDS } from "./options/kinds.js";
import { decodeSource } from "./parse/decode-source.js";
import { parseFile } from "./parse/file.js";
import { FilePath } from "./source-info/paths.js";
import { needsEditionSupport, reportUnusedImports } from "./validate/file.js";
import { validate } from "./validate/validate.js";

/** Where a compilation gets its files: from `read`, or else from `descriptors`, or else from the built-in ones. */
export interface CompilationHost {
  read(name: string): { content: string | Uint8Array; path?: string } | undefined;
  /** Names that `read` knows and that are near `name`, for suggestions. */
  namesLike?(name: string): Iterable<string>;
  descriptors?: Iterable<FileDescriptorProto> | undefined;
  experimentalEditions?: boolean | undefined;
  /** Called as each input is finished. */
  onProgress?: ((done: number, total: number) => void) | undefined;
}

const MAX_SEARCHES = 10;
const MAX_NEIGHBOURS = 200;

/** The built-in descriptor.proto, for the options of schemas that do not import one. */
let standardOptions: Compilation | undefined;

/** Takes files and their imports through every phase. The constructor throws a `SchemaError` if any has an error. */
export class Compilation {
  /** The files that were asked for, each once. */
  readonly inputs: FileElement[];
  readonly warnings: Diagnostic[];
  private readonly host: CompilationHost;
  private readonly inputNames: ReadonlySet<string>;
  private readonly descriptors = new Map<string, FileDescriptorProto>();
  private readonly root = newPackage("");
  /** By name, every file that was found; `undefined` if it could not be parsed. */
  private readonly files = new Map<string, FileElement | undefined>();
  private readonly logs: FileLog[] = [];
  /** The resolvers of the files in which a name did not resolve. */
  private readonly stuck: Resolver[] = [];

  constructor(names: readonly string[], host: CompilationHost) {
    this.host = host;
    this.inputNames = new Set(names);
    for (const proto of host.descriptors ?? []) {
      if (!this.descriptors.has(proto.name ?? "")) this.descriptors.set(proto.name ?? "", proto);
    }
    let done = 0;
    for (const name of this.inputNames) {
      if (!this.files.has(name)) this.load(name);
      host.onProgress?.(++done, this.inputNames.size);
    }
    if (this.stuck.length > 0) this.defineNeighbours();
    for (const resolver of this.stuck) explainMisses(resolver);
    this.warnings = this.logs.flatMap((log) => log.diagnostics);
    if (this.logs.some((log) => log.hasErrors)) throw new SchemaError(this.warnings);
    this.inputs = [...this.inputNames].map((name) => this.files.get(name)!);
  }

  /** A schema's own descriptor.proto defines its options, whichever of its files imports it. */
  readonly optionsTypeOf = (element: Element): MessageElement => {
    const type = descend(this.root, OPTIONS_KINDS[element.kind].name);
    if (type?.kind === "message") return type;
    standardOptions ??= new Compilation([DESCRIPTOR_FILE], { read: () => undefined });
    return standardOptions.optionsTypeOf(element);
  };

  /** Opens files depth first, and builds each after its imports. The stack is explicit, since chains can be long. */
  private load(inputName: string): void {
    if (!this.open(inputName)) {
      const log = new FileLog(inputName);
      this.logs.push(log);
      this.reportMissing(log.place(0), inputName, true);
    }
    const input = this.files.get(inputName);
    const stack = input ? [input] : [];
    const pending = new Set(stack);
    for (let file = input; file; file = stack.at(-1)) {
      const { dependency, optionDependency } = file.proto;
      const index = file.imports.length + file.optionImports.length;
      const name = dependency[index] ?? optionDependency[index - dependency.length];
      if (name === undefined) {
        pending.delete(stack.pop()!);
        this.build(file);
        continue;
      }
      const isOption = index >= dependency.length;
      const isNew = !this.files.has(name);
      const isFound = !isNew || this.open(name);
      let imported = this.files.get(name);
      if (imported && isNew) {
        stack.push(imported);
        pending.add(imported);
        continue;
      }
      if (imported && pending.has(imported)) {
        const cycle = file.log.wantsSuggestions ? stack.slice(stack.indexOf(imported)) : [];
        const chain = [...cycle, imported].map((link) => link.name).join(" -> ");
        error(atImport(file, index), "import_cycle", `${quote(name)} imports itself: ${chain}`);
        imported = undefined;
      }
      // A descriptor's options are already interpreted, so it can do without the files that define them.
      const isNeeded = !isOption || file.locations !== undefined;
      if (!isFound && isNeeded) this.reportMissing(atImport(file, index), name);
      file.lacksImports ||= imported ? imported.lacksImports : isNeeded;
      (isOption ? file.optionImports : file.imports).push(imported);
    }
  }

  /** Reads and parses a file, and tells whether it exists. */
  private open(name: string): boolean {
    const source = isImportName(name) ? this.host.read(name) : undefined;
    const descriptor = source ? undefined : (this.descriptors.get(name) ?? builtinFile(name));
    if (!source && !descriptor) return false;
    const log = new FileLog(name, source?.path);
    this.logs.push(log);
    const parsed = source ? parseSource(source.content, log) : copyDescriptor(descriptor!, log);
    this.files.set(name, parsed && newFile(parsed, log, this.root, this.inputNames.has(name)));
    return true;
  }

  private build(file: FileElement): void {
    if (
      needsEditionSupport(file) &&
      file.edition === Edition.EDITION_UNSTABLE &&
      !this.host.experimentalEditions
    ) {
      const message =
        "the unstable edition needs --experimental_editions, or the option experimentalEditions";
      error(at(file, FilePath.syntax), "unknown_edition", message);
    }
    const resolver = linkFile(file, this.root);
    interpretOptions(file, resolver, this.optionsTypeOf);
    validate(file, this.optionsTypeOf);
    forgetStatements(file);
    if (resolver.misses.length > 0) this.stuck.push(resolver);
    if (file.isInput && file.locations && !file.log.hasErrors && !file.lacksImports) {
      reportUnusedImports(file, resolver.usedFiles);
    }
  }

  /** Defines the names of files near those with a missing name, so that the error can tell which to import. */
  private defineNeighbours(): void {
    const nearby = new Set<string>();
    for (const { file, misses } of this.stuck.slice(0, MAX_SEARCHES)) {
      const inPackages = misses
        .slice(0, MAX_SEARCHES)
        .map(({ name }) => name.replace(/^\./, "").replaceAll(".", "/"));
      for (const name of [file.name, ...inPackages]) {
        for (const other of this.host.namesLike?.(name) ?? []) if (!this.files.has(other)) nearby.add(other);
      }
    }
    for (const name of [...nearby].slice(0, MAX_NEIGHBOURS)) {
      const log = new FileLog(name);
      try {
        const source = this.host.read(name);
        const parsed = source && parseSource(source.content, log);
        if (parsed) defineFile(newFile(parsed, log, this.root, false));
      } catch (thrown) {
        // A file that nobody imports may be unreadable.
        if (!(thrown instanceof ProtobufError)) throw thrown;
      }
    }
  }

  private reportMissing(place: Place, name: string, isInput = false): void {
    if (!isInput && !isImportName(name)) {
      const rule =
        'it is relative to an import path, with "/" between its parts and no "." or ".." among them';
      error(place, "invalid_import", `${quote(name)} cannot name a file: ${rule}`);
      return;
    }
    const known = place.log.wantsSuggestions
      ? [...(this.host.namesLike?.(name) ?? []), ...this.descriptors.keys(), ...builtinFileNames()]
      : [];
    const nested = known.find((other) => other.endsWith(`/${name}`) || name.endsWith(`/${other}`));
    const hint = nested ? `; did you mean ${quote(nested)}?` : place.log.suggest(name, known);
    error(place, "file_not_found", `file ${quote(name)} is not found${hint}`);
  }
}

function parseSource(content: string | Uint8Array, log: FileLog) {
  const text = typeof content === "string" ? content : decodeSource(content);
  if (text !== undefined) return parseFile(text, log);
  error(log.place(0), "invalid_character", "the file is in UTF-32 or is not text; save it as UTF-8");
  return undefined;
}

/** Going through bytes checks each value, fills in what is left out, and turns extensions into wire fields. */
function copyDescriptor(proto: FileDescriptorProto, log: FileLog) {
  try {
    return { proto: decode(FileDescriptorProto, encode(FileDescriptorProto, proto)) };
  } catch (thrown) {
    if (!(thrown instanceof ProtobufError)) throw thrown;
    error(log.place(0), "invalid_descriptor", thrown.message);
    return undefined;
  }
}
