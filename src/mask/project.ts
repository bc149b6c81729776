import { storeField } from "../message/access.js";
import { copyMessage, copyValue, emptyMessage } from "../message/copy.js";
import { liftExtension } from "../message/extension-access.js";
import { storeExtension } from "../message/extension-space.js";
import { checkMessage, chosenField, guardDepth, storedValue } from "../message/input.js";
import type { Field } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";
import type { TypeResolver, WalkOptions } from "../message/options.js";
import type { DynamicMessage, MessageInput } from "../message/shape.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { mapElements } from "./elements.js";
import type { Mask, MaskPath } from "./path-types.js";
import { extensionNamed, resolveMask } from "./resolve.js";
import { elementSegment, WILDCARD } from "./syntax.js";
import { isWhole, type Selection, select } from "./tree.js";

/** A deep copy that holds only the masked fields. With no mask at all, as with `*`, that is every field. */
export function project<T, const Path extends string = string>(
  type: MessageType<T>,
  message: MessageInput<T>,
  mask: Mask<MaskPath<T, Path>> | undefined,
  options?: WalkOptions,
): T {
  const root = resolveMask(type as MessageType, mask ?? [WILDCARD], "read", options);
  return projectTree(type as MessageType, message, [root], options) as T;
}

/** Checks and copies what `selection` reaches, and looks at nothing else. */
export function projectTree(
  type: MessageType,
  message: unknown,
  selection: Selection,
  options: WalkOptions | undefined,
): DynamicMessage {
  const depth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  return guardDepth(() => projectMessage(type, message, selection, depth, options?.registry));
}

function projectMessage(
  type: MessageType,
  input: unknown,
  selection: Selection,
  depth: number,
  registry: TypeResolver | undefined,
): DynamicMessage {
  if (isWhole(selection)) return copyMessage(type, input, depth, { registry, copiesBytes: true });
  const source = checkMessage(input, depth);
  const result = emptyMessage(type) as DynamicMessage;
  for (const field of type.layout.fields) {
    const next = select(selection, field.name);
    if (next.length === 0) continue;
    if (field.oneof !== undefined && chosenField(type, field.oneof, source[field.oneof]) !== field) continue;
    const value = storedValue(source, field);
    if (value !== undefined) storeField(result, field, projectField(field, value, next, depth, registry));
  }
  for (const name of type.extensions ? new Set(selection.flatMap((node) => [...node.children.keys()])) : []) {
    const extension = extensionNamed(type, name, registry);
    const value = extension && liftExtension(type, source, extension, { registry, maxDepth: depth }).value;
    if (!extension || value === undefined) continue;
    const copy = projectField(extension.field, value, select(selection, name), depth, registry);
    storeExtension(type.extensions!, result, extension, copy);
  }
  return result;
}

function projectField(
  field: Field,
  value: unknown,
  selection: Selection,
  depth: number,
  registry: TypeResolver | undefined,
): unknown {
  const takesAll = isWhole(selection);
  return mapElements(field, value, (element, key) => {
    const next = takesAll || key === undefined ? selection : select(selection, elementSegment(key));
    if (isWhole(next)) return copyValue(field, element, depth, { registry, copiesBytes: true });
    return next.length > 0
      ? projectMessage(field.messageType!, element, next, depth - 1, registry)
      : undefined;
  });
}
