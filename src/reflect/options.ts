import { findDescriptorOf } from "../descriptor/descriptor-of.js";
import { optionsTypeOf, protoOf } from "../descriptor/node.js";
import type { Descriptor, FieldDescriptor } from "../descriptor/types.js";
import { copyField } from "../message/copy.js";
import { liftExtension } from "../message/extension-access.js";
import type { ExtensionType } from "../message/extension-type.js";
import type { TypeResolver } from "../message/options.js";
import { ProtobufError } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { resolverFor } from "./file-resolver.js";
import { typeOf } from "./type-of.js";

export interface GetOptionOptions {
  /** Asked before the file's imports, for an option given by name and for extensions inside its value. */
  registry?: TypeResolver | undefined;
}

/**
 * A copy of a custom option's value, or `undefined` if the declaration does not set it. The option is its
 * extension, that extension's descriptor, or its full name. A name is looked for in the file's imports; if they
 * lack it, the file cannot have set it.
 */
export function getOption<Value>(
  descriptor: Descriptor,
  option: ExtensionType<unknown, Value>,
  options?: GetOptionOptions,
): Value | undefined;
export function getOption(
  descriptor: Descriptor,
  option: ExtensionType | FieldDescriptor | string,
  options?: GetOptionOptions,
): unknown;
export function getOption(descriptor: Descriptor, option: object | string, options?: GetOptionOptions) {
  const owner = findDescriptorOf(descriptor);
  if (owner === undefined) throw invalidType("a descriptor", descriptor);
  const registry = resolverFor(owner.file, options?.registry);
  const extension =
    typeof option === "string" ? registry.findExtension(bareName(option)) : asExtension(option);
  if (extension === undefined) return undefined;
  const { typeName } = optionsTypeOf(owner);
  if (extension.extendee.typeName !== typeName) {
    const reason = `${extension.typeName} extends ${extension.extendee.typeName}, but ${owner} takes ${typeName}`;
    throw new ProtobufError("unknown_extension", reason, { path: `[${extension.typeName}]` });
  }
  const stored = protoOf(owner).options;
  const value = stored && liftExtension(extension.extendee, stored, extension, { registry }).value;
  if (value === undefined) return undefined;
  return copyField(extension.field, value, DEFAULT_MAX_DEPTH, { registry, copiesBytes: true });
}

/** Takes a name as a schema writes it too: `(acme.secret)` or `.acme.secret`. */
function bareName(name: string): string {
  return name.replace(/^\((.*)\)$/, "$1").replace(/^\./, "");
}

function asExtension(option: object): ExtensionType {
  const descriptor = findDescriptorOf(option);
  if (descriptor?.kind !== "extension") throw invalidType("an extension or its full name", option);
  return descriptor === option ? typeOf(descriptor) : (option as ExtensionType);
}
