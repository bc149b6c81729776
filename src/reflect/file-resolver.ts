import { descriptorOf } from "../descriptor/descriptor-of.js";
import type { Declaration, FieldDescriptor, FileDescriptor, MessageDescriptor } from "../descriptor/types.js";
import type { TypeResolver } from "../message/options.js";
import { homeOf, typeOf } from "./type-of.js";

const extensionIndexes = new WeakMap<FileDescriptor, Map<string, FieldDescriptor>>();

/**
 * The types that a file's options can name: those in `preferred`, in the file and all that it imports, and then in
 * the registry that it was loaded into, which is where the files of `import option` are.
 */
export function resolverFor(file: FileDescriptor, preferred?: TypeResolver): TypeResolver {
  const home = homeOf(file);
  const declared = (fullName: string) => searchImports(file, (each) => each.declarations.get(fullName));
  const typeIf = (kind: Declaration["kind"], found: Declaration | undefined) =>
    (found?.kind === kind ? typeOf(found as never) : undefined) as never;
  return {
    findMessageType: (fullName) =>
      preferred?.findMessageType(fullName) ??
      typeIf("message", declared(fullName)) ??
      home?.findMessageType(fullName),
    findExtension: (fullName) =>
      preferred?.findExtension(fullName) ??
      typeIf("extension", declared(fullName)) ??
      home?.findExtension(fullName),
    findExtensionByNumber: (extendee, number) =>
      preferred?.findExtensionByNumber(extendee, number) ??
      typeIf(
        "extension",
        searchImports(file, (each) => extensionIndex(each).get(`${extendee} ${number}`)),
      ) ??
      home?.findExtensionByNumber(extendee, number),
  };
}

/** The field of `message` with this number, or the extension that `resolver` knows for it. */
export function findField(
  message: MessageDescriptor,
  number: number,
  resolver: TypeResolver | undefined,
): FieldDescriptor | undefined {
  const field = message.fieldByNumber(number);
  if (field || message.extensionRanges.length === 0) return field;
  const extension = resolver?.findExtensionByNumber(message.fullName, number);
  return extension && descriptorOf(extension);
}

/** The first answer from `file` or its imports, nearest first. */
function searchImports<Found>(
  file: FileDescriptor,
  find: (file: FileDescriptor) => Found | undefined,
): Found | undefined {
  const files = new Set([file]);
  for (const each of files) {
    const found = find(each);
    if (found !== undefined) return found;
    for (const imported of each.imports) files.add(imported);
  }
  return undefined;
}

function extensionIndex(file: FileDescriptor): Map<string, FieldDescriptor> {
  let index = extensionIndexes.get(file);
  if (index === undefined) {
    extensionIndexes.set(file, (index = new Map()));
    for (const each of file.declarations.values())
      if (each.kind === "extension") index.set(`${each.containingMessage.fullName} ${each.number}`, each);
  }
  return index;
}
