import { qualify, scopeOf } from "../../descriptor/names.js";
import type { DescriptorProto, FileDescriptorProto } from "../../gen/google/protobuf/descriptor_pb.js";

// Work on files as a server sent them, before they are linked.

/** The messages of a file at any depth, each with its full name. */
export function messagesOf(file: FileDescriptorProto): [string, DescriptorProto][] {
  const named = (scope: string, messages: DescriptorProto[]) =>
    messages.map((message): [string, DescriptorProto] => [qualify(scope, message.name ?? ""), message]);
  const all = named(file.package ?? "", file.messageType);
  for (const [name, { nestedType }] of all) for (const nested of named(name, nestedType)) all.push(nested);
  return all;
}

/** A server built on proto-loader names no imports and marks no `optional` fields. This works both out. */
export function restoreOmissions(files: readonly FileDescriptorProto[]): void {
  if (files.some(({ dependency }) => dependency.length > 0)) return;
  addImports(files);
  for (const file of files) {
    if (file.syntax === "proto3") for (const [, message] of messagesOf(file)) markOptionalFields(message);
  }
}

/** The oneof behind an `optional` field has its name after an underscore, and must follow all real oneofs. */
function markOptionalFields({ field: fields, oneofDecl }: DescriptorProto): void {
  for (let index = oneofDecl.length - 1; index >= 0; index--) {
    const [member, ...others] = fields.filter(({ oneofIndex }) => oneofIndex === index);
    if (member === undefined || others.length > 0 || oneofDecl[index]!.name !== `_${member.name}`) return;
    member.proto3Optional = true;
  }
}

function addImports(files: readonly FileDescriptorProto[]): void {
  const homes = new Map(files.flatMap((file) => typeNamesOf(file).map((name) => [name, file] as const)));
  const homeOf = (scope: string, name: string): FileDescriptorProto | undefined => {
    if (name.startsWith(".")) return homes.get(name.slice(1));
    while (scope !== "" && !homes.has(qualify(scope, name))) scope = scopeOf(scope);
    return homes.get(qualify(scope, name));
  };
  for (const file of files) {
    const imports = new Set(referencesOf(file).map(([scope, name]) => homeOf(scope, name)));
    file.dependency = [...imports].flatMap((home) => (home === file ? [] : (home?.name ?? [])));
  }
}

function scopesOf(file: FileDescriptorProto) {
  return [[file.package ?? "", { ...file, field: [] }] as const, ...messagesOf(file)];
}

function typeNamesOf(file: FileDescriptorProto): string[] {
  const enums = scopesOf(file).flatMap(([scope, { enumType }]) =>
    enumType.map(({ name = "" }) => qualify(scope, name)),
  );
  return [...messagesOf(file).map(([name]) => name), ...enums];
}

function referencesOf(file: FileDescriptorProto): (readonly [scope: string, name: string])[] {
  const inScope = (scope: string, names: (string | undefined)[]) =>
    names.flatMap((name) => (name ? [[scope, name] as const] : []));
  const methods = file.service.flatMap(({ method }) => method);
  return [
    ...inScope(
      file.package ?? "",
      methods.flatMap(({ inputType, outputType }) => [inputType, outputType]),
    ),
    ...scopesOf(file).flatMap(([scope, { field, extension }]) =>
      inScope(
        scope,
        [...field, ...extension].flatMap(({ typeName, extendee }) => [typeName, extendee]),
      ),
    ),
  ];
}
