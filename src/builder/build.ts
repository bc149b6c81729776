import { scopeOf } from "../descriptor/names.js";
import type { ExtensionType } from "../message/extension-type.js";
import { checkObject } from "../message/input.js";
import type { MessageType } from "../message/message-type.js";
import type { Registry } from "../reflect/registry.js";
import type { TypeOptions } from "../reflect/type-of.js";
import { ProtobufError } from "../wire/error.js";
import { checkString } from "../wire/scalar-check.js";
import type { BuiltEnum, BuiltMessage, BuiltValue } from "./built-types.js";
import { FileImports } from "./file-imports.js";
import { loadChecked } from "./load-checked.js";
import type { EnumSpec, ExtensionSpec, FileSpec, MessageSpec, ScopeSpec } from "./spec.js";
import { specToProto } from "./spec-to-proto.js";

/** For a declaration that stands alone, what its file would say. */
export interface BuildOptions extends TypeOptions, Pick<FileSpec, "syntax" | "imports"> {}

type None = Record<never, never>;

/** A registry of one new file and its imports. Throws a `SchemaError` for whatever the compiler would refuse. */
export function buildFile(spec: FileSpec, options?: TypeOptions): Registry {
  checkObject(spec);
  const imports = new FileImports(spec.imports);
  return loadChecked(imports.registry, [specToProto(spec, imports)], options);
}

/** Message types by full name. They share a package, and may refer to each other by name. */
export function buildMessages<
  const Specs extends Readonly<Record<string, MessageSpec>>,
  const Options extends BuildOptions = None,
>(
  specs: Specs,
  options?: Options,
): { [Name in keyof Specs]: MessageType<BuiltMessage<Specs[Name], { specs: Specs; options: Options }>> } {
  const names = Object.keys(checkObject(specs));
  const registry = buildAlone("messages", specs, options);
  return Object.fromEntries(names.map((name) => [name, registry.messageType(name)])) as never;
}

/** One message type, which may refer to itself by name. */
export function buildMessage<
  const Name extends string,
  const Spec extends MessageSpec,
  const Options extends BuildOptions = None,
>(
  fullName: Name,
  spec: Spec,
  options?: Options,
): MessageType<BuiltMessage<Spec, { specs: Record<Name, Spec>; options: Options }>> {
  return buildAlone("messages", { [checkString(fullName)]: spec }, options).messageType(fullName);
}

/** An enum's values by name. It is open unless `syntax` is `"proto2"` or a feature closes it. */
export function buildEnum<const Spec extends EnumSpec>(
  fullName: string,
  spec: Spec,
  options?: BuildOptions,
): BuiltEnum<Spec> {
  return buildAlone("enums", { [checkString(fullName)]: spec }, options).enumType(fullName) as never;
}

/** An extension. Its default `syntax` is `"proto2"`, since proto3 extends nothing but options. */
export function buildExtension<const Spec extends ExtensionSpec, const Options extends BuildOptions = None>(
  fullName: string,
  spec: Spec,
  options?: Options,
): ExtensionType<
  Spec["extendee"] extends MessageType<infer T> ? T : object,
  BuiltValue<Spec, None, { specs: None; options: Options }>
> {
  const settings = { ...options, syntax: options?.syntax ?? "proto2" };
  return buildAlone("extensions", { [checkString(fullName)]: spec }, settings).extension(fullName) as never;
}

/** Builds a file for declarations that are keyed by full name. It is named after the first. */
function buildAlone(
  kind: keyof ScopeSpec,
  specs: object,
  { syntax, imports, ...options }: BuildOptions = {},
): Registry {
  const [first = "empty"] = Object.keys(specs);
  const packageName = scopeOf(first);
  const declarations = Object.entries(specs).map(([fullName, spec]) => {
    if (scopeOf(fullName) === packageName) return [fullName.slice(fullName.lastIndexOf(".") + 1), spec];
    const reason = `messages that are built together share a package, but ${first} has another`;
    throw new ProtobufError("invalid_descriptor", reason, { path: fullName });
  });
  const file = { name: `${first}.built.proto`, package: packageName, syntax, imports };
  return buildFile({ ...file, [kind]: Object.fromEntries(declarations) }, options);
}
