import { hasField } from "../message/access.js";
import { clone } from "../message/copy.js";
import { checkObject } from "../message/input.js";
import type { Field } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";
import type { DynamicMessage, MessageInput } from "../message/shape.js";
import { concatBytes } from "../wire/bytes.js";
import { compositeType } from "./atomic.js";
import { liftExtensions } from "./extensions.js";
import { type Change, descend, type PatchOptions, Update } from "./update.js";

/**
 * Copies the fields that are set in `source`, at any depth, into `target`, and returns it. Unlike `merge`, it
 * replaces lists, maps and well-known values such as a `Timestamp`, and a wrapper that holds zero overwrites.
 */
export function patch<T>(
  type: MessageType<T>,
  target: NoInfer<T>,
  source: MessageInput<T>,
  options?: PatchOptions,
): T {
  const owned = clone(type, source, options) as DynamicMessage;
  Update.run(options, (update) => planPatch(update, type as MessageType, checkObject(target), owned));
  return target;
}

function planPatch(update: Update, type: MessageType, target: DynamicMessage, source: DynamicMessage): void {
  for (const field of type.layout.fields) {
    if (hasField(source, field)) update.field(target, source, field, patchValue(update, field));
  }
  const held = type.extensions?.entries(target, update.options.registry).map(([extension]) => extension);
  const { values, unknown } = liftExtensions(type, source, update.options, held);
  for (const [extension] of values) {
    update.extension(target, source, extension, patchValue(update, extension.field));
  }
  if (unknown?.length) {
    update.defer(
      () => (target.$unknown = target.$unknown ? concatBytes([target.$unknown, unknown]) : unknown),
    );
  }
}

function patchValue(update: Update, field: Field): Change {
  const type = compositeType(field);
  return (earlier, later) =>
    type && earlier !== undefined
      ? descend(type, earlier, later, (target, source) => planPatch(update, type, target, source))
      : update.whole(field, earlier, later);
}
