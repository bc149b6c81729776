import { descriptorOf } from "../descriptor/descriptor-of.js";
import { didYouMean } from "../descriptor/suggest.js";
import type { ExtensionType } from "../message/extension-type.js";
import { BARE } from "../message/field-type.js";
import type { Field } from "../message/layout.js";
import { parseKey } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import type { TypeResolver, WalkOptions } from "../message/options.js";
import { ProtobufError } from "../wire/error.js";
import { describe } from "../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { ANY } from "./packed.js";
import { invalidMask, keyOf, pathsOf, splitPath, trimWildcards, WILDCARD } from "./syntax.js";
import { type MaskNode, maskTree } from "./tree.js";

/** An update cannot go through `*`, and only a redaction can go into an `Any`. */
export type MaskUse = "read" | "update" | "redact";

/** Checks every path of `mask` against the schema. Errors have the mask's path as their `path`. */
export function resolveMask(
  type: MessageType,
  mask: unknown,
  use: MaskUse,
  options: WalkOptions | undefined,
): MaskNode {
  return maskTree(
    pathsOf(mask).map((path) => {
      const segments = splitPath(path);
      try {
        return resolvePath(type, segments, use, options);
      } catch (error) {
        throw error instanceof ProtobufError ? new ProtobufError(error.code, error.reason, { path }) : error;
      }
    }),
  );
}

function resolvePath(
  root: MessageType,
  segments: string[],
  use: MaskUse,
  options: WalkOptions | undefined,
): string[] {
  let type = root;
  let depth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  let end = segments.length;
  for (let at = 0; at < segments.length; ) {
    const name = segments[at++]!;
    if (name === WILDCARD && at === segments.length) break;
    if (depth-- < 0) throw new ProtobufError("max_depth", "the path is deeper than maxDepth");
    if (use === "redact" && type.typeName === ANY && name[0] === "[") {
      type = packedType(name.slice(1, -1), options);
      continue;
    }
    const field = extensionNamed(type, name, options?.registry)?.field ?? fieldNamed(type, name);
    if (at < segments.length && (field.isList || field.entry)) checkElement(field, segments[at++]!);
    if (at === segments.length) break;
    if (!field.messageType) throw invalidMask("", `${name} holds no message, so the path must end there`);
    // A bare wrapper is its `value`.
    if (field.flags & BARE) end = at;
    type = field.messageType;
  }
  const resolved = trimWildcards(segments.slice(0, end));
  if (use === "update" && resolved.includes(WILDCARD)) {
    throw invalidMask("", 'an update cannot go through "*"; name the whole list or map, or one key');
  }
  return resolved;
}

function packedType(fullName: string, options: WalkOptions | undefined): MessageType {
  const type = options?.registry?.findMessageType(fullName);
  if (type) return type;
  throw new ProtobufError("unknown_type", `pass a registry that has the message ${fullName}`);
}

/** The extension that a segment names, or `undefined` if it is not in brackets. */
export function extensionNamed(
  type: MessageType,
  name: string,
  registry: TypeResolver | undefined,
): ExtensionType | undefined {
  if (name[0] !== "[") return undefined;
  if (type.extensions) return type.extensions.byName(name.slice(1, -1), registry);
  throw new ProtobufError("unknown_extension", `${type.typeName} has no extensions`);
}

export function fieldNamed(type: MessageType, name: string): Field {
  const found = descriptorOf(type).fieldByName(name);
  if (found) return type.layout.fields[found.index]!;
  throw new ProtobufError(
    "unknown_field",
    `${type.typeName} has no field ${describe(name)}${hint(type, name)}`,
  );
}

function hint(type: MessageType, name: string): string {
  const message = descriptorOf(type);
  const meant = message.fieldByProperty(name) ?? message.fieldByJsonName(name);
  if (meant) return `; masks use proto names, so write "${meant.name}"`;
  const members = message.oneofByName(name)?.fields.map((field) => field.name);
  if (members) return `; it is a oneof, so name one of ${members.join(", ")}`;
  return didYouMean(
    name,
    message.fields.map((field) => field.name),
  );
}

function checkElement(field: Field, segment: string): void {
  if (segment === WILDCARD) return;
  if (!field.entry) throw invalidMask("", `${field.name} is a list, so only "*" can follow it`);
  if (segment[0] === "[") throw invalidMask("", `put the key ${segment} in backticks`);
  try {
    parseKey(keyOf(segment), field.entry[0].type);
  } catch (error) {
    throw invalidMask("", (error as ProtobufError).reason);
  }
}
