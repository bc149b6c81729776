import { checkObject } from "../message/input.js";
import type { Field } from "../message/layout.js";
import { setEntry } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import type { DynamicMessage, MessageInput } from "../message/shape.js";
import { pairExtensions } from "./extensions.js";
import { patch } from "./patch.js";
import type { Mask, MaskPath } from "./path-types.js";
import { projectTree } from "./project.js";
import { extensionNamed, fieldNamed, resolveMask } from "./resolve.js";
import { keyOf } from "./syntax.js";
import type { MaskNode } from "./tree.js";
import { type ApplyMaskOptions, type Change, descend, Update } from "./update.js";

/**
 * Makes the masked fields of `target` copies of those in `source`, and returns `target`. A masked field that is
 * unset in `source` is cleared. As in AIP-134, `*` replaces the whole message, and no mask at all means the fields
 * that are set (see `patch`). On an error, `target` is unchanged.
 */
export function applyMask<T, const Path extends string = string>(
  type: MessageType<T>,
  target: NoInfer<T>,
  source: MessageInput<T>,
  mask: Mask<MaskPath<T, Path>> | undefined,
  options?: ApplyMaskOptions,
): T {
  if (mask == null) return patch(type, target, source, options);
  const root = resolveMask(type as MessageType, mask, "update", options);
  applyTree(type as MessageType, target, source, root, options);
  return target;
}

export function applyTree(
  type: MessageType,
  target: unknown,
  source: unknown,
  root: MaskNode,
  options: ApplyMaskOptions | undefined,
): void {
  const owned = projectTree(type, source, [root], options);
  Update.run(options, (update) =>
    root.isWhole
      ? planAll(update, type, checkObject(target), owned)
      : planMasked(update, type, checkObject(target), owned, root),
  );
}

function planAll(update: Update, type: MessageType, target: DynamicMessage, source: DynamicMessage): void {
  for (const field of type.layout.fields) {
    update.field(target, source, field, (earlier, later) => update.whole(field, earlier, later));
  }
  const { pairs, unknown } = pairExtensions(type, target, source, update.options);
  update.defer(() => (unknown[1]?.length ? (target.$unknown = unknown[1]) : delete target.$unknown));
  for (const [extension] of pairs) {
    update.extension(target, source, extension, (earlier, later) =>
      update.whole(extension.field, earlier, later),
    );
  }
}

function planMasked(
  update: Update,
  type: MessageType,
  target: DynamicMessage,
  source: DynamicMessage,
  { children }: MaskNode,
): void {
  for (const [name, node] of children) {
    const extension = extensionNamed(type, name, update.options.registry);
    const field = extension?.field ?? fieldNamed(type, name);
    if (extension) update.extension(target, source, extension, maskedValue(update, field, node));
    else update.field(target, source, field, maskedValue(update, field, node));
  }
}

function maskedValue(update: Update, field: Field, node: MaskNode): Change {
  const type = field.messageType!;
  return (earlier, later) => {
    if (node.isWhole) return update.whole(field, earlier, later);
    if (field.entry)
      return planEntries(update, field.entry[1], checkObject(earlier ?? {}), later ?? {}, node);
    return descend(type, earlier, later, (target, source) => planMasked(update, type, target, source, node));
  };
}

function planEntries(
  update: Update,
  valueField: Field,
  target: DynamicMessage,
  source: object,
  { children }: MaskNode,
): DynamicMessage {
  for (const [segment, node] of children) {
    const key = keyOf(segment);
    const entryIn = (map: object) => (Object.hasOwn(map, key) ? (map as DynamicMessage)[key] : undefined);
    const next = maskedValue(update, valueField, node)(entryIn(target), entryIn(source));
    update.defer(() => (next === undefined ? delete target[key] : setEntry(target, key, next)));
  }
  return target;
}
