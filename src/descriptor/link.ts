import { FileDescriptorProto } from "../gen/google/protobuf/descriptor_pb.js";
import { create } from "../message/copy.js";
import type { MessageInit } from "../message/shape.js";
import { MAX_MESSAGE_BYTES } from "../wire/wire-type.js";
import { checkDeclaration } from "./check.js";
import { Declarer } from "./declare.js";
import { linkField, type ResolveType } from "./link-field.js";
import { qualify, scopeOf } from "./names.js";
import { invalidDescriptor, type Mutable, protoOf } from "./node.js";
import type {
  Declaration,
  Descriptor,
  FileDescriptor,
  MessageDescriptor,
  MethodDescriptor,
} from "./types.js";

export interface LinkContext {
  findFile(name: string): FileDescriptor | undefined;
  /** A quicker look-up than a search of the imports, for a caller that keeps an index. */
  findDeclaration?(fullName: string): Declaration | undefined;
  /** Makes a placeholder of a missing import or type. */
  allowUnresolvable?: boolean | undefined;
}

/**
 * Links one file to its imports, and checks all that the codecs and the generator rely on. It is not the
 * compiler's full validation. `proto` becomes part of the result, and must not change afterwards.
 */
export function linkFile(proto: FileDescriptorProto, context: LinkContext): FileDescriptor {
  const { file, all } = new Declarer(proto);
  const imports = proto.dependency.map((name, index) => {
    const found = context.findFile(name);
    if (found) return found;
    if (context.allowUnresolvable || proto.weakDependency.includes(index)) return placeholderFile({ name });
    throw invalidDescriptor(file, `the import ${JSON.stringify(name)} is missing`, "missing_import");
  });
  file.imports = Object.freeze(imports);
  file.publicImports = Object.freeze(
    proto.publicDependency.map((index) => {
      if (imports[index] === undefined)
        throw invalidDescriptor(file, `there is no import ${index} to make public`);
      return imports[index];
    }),
  );
  const resolve = resolver(file, context);
  for (const node of all) {
    if (node.kind === "field" || node.kind === "extension") linkField(node, resolve);
    else if (node.kind === "method") linkMethod(node, resolve);
  }
  for (const node of all) checkDeclaration(node);
  for (const node of all) Object.freeze(node);
  return file;
}

function linkMethod(method: Mutable<MethodDescriptor>, resolve: ResolveType): void {
  const { inputType = "", outputType = "" } = protoOf(method);
  method.input = resolve(method, inputType, "message") as MessageDescriptor;
  method.output = resolve(method, outputType, "message") as MessageDescriptor;
}

function resolver(file: FileDescriptor, context: LinkContext): ResolveType {
  const placeholders = new Map<string, Declaration>();
  const visible = new Set(file.imports);
  const findImported = (fullName: string) => {
    const indexed = context.findDeclaration?.(fullName);
    if (indexed && visible.has(indexed.file)) return indexed;
    for (const imported of visible) {
      const found = imported.declarations.get(fullName);
      if (found) return found;
      for (const passedOn of imported.publicImports) visible.add(passedOn);
    }
    return undefined;
  };
  const find = (fullName: string) => file.declarations.get(fullName) ?? findImported(fullName);

  return (user, name, kind) => {
    const fullName = name.replace(/^\./, "");
    let found: Declaration | undefined;
    for (let scope = fullName === name ? user.fullName : "x"; !found && scope !== ""; ) {
      scope = scopeOf(scope);
      found = find(qualify(scope, fullName));
      if (found?.kind !== "message" && found?.kind !== "enum") found = undefined;
    }
    if (found === undefined && context.allowUnresolvable) {
      found = placeholders.get(fullName) ?? placeholderType(user, fullName, kind ?? "message");
      placeholders.set(fullName, found);
    }
    if (found === undefined)
      throw invalidDescriptor(user, `the type ${JSON.stringify(name)} is missing`, "unknown_type");
    if (kind && found.kind !== kind)
      throw invalidDescriptor(user, `it needs a ${kind} type, but ${found} is none`);
    return found as MessageDescriptor;
  };
}

function placeholderFile(init: MessageInit<FileDescriptorProto>): FileDescriptor {
  const { file, all } = new Declarer(create(FileDescriptorProto, { syntax: "proto3", ...init }));
  file.imports = file.publicImports = Object.freeze([]);
  for (const node of all) Object.freeze(Object.assign(node, { isPlaceholder: true }));
  return file;
}

/** A message with no fields keeps all its data as unknown, and an open enum keeps any number. */
function placeholderType(user: Descriptor, fullName: string, kind: "message" | "enum"): Declaration {
  const name = fullName.slice(fullName.lastIndexOf(".") + 1);
  const content =
    kind === "enum"
      ? { enumType: [{ name }] }
      : { messageType: [{ name, extensionRange: [{ start: 1, end: MAX_MESSAGE_BYTES }] }] };
  const file = placeholderFile({
    name: `${fullName}.placeholder.proto`,
    package: scopeOf(fullName),
    ...content,
  });
  const declared = file.declarations.get(fullName);
  if (declared === undefined) throw invalidDescriptor(user, `${JSON.stringify(fullName)} is not a type name`);
  return declared;
}
