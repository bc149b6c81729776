import { concatBytes } from "../wire/bytes.js";
import { hasField, storeField } from "./access.js";
import { clone, wrappedField } from "./copy.js";
import { liftExtension } from "./extension-access.js";
import { storeExtension } from "./extension-space.js";
import { BARE } from "./field-type.js";
import { checkObject, guardDepth, storedValue } from "./input.js";
import type { Field } from "./layout.js";
import { setEntry } from "./map.js";
import type { MessageType } from "./message-type.js";
import { handles } from "./methods.js";
import type { WalkOptions } from "./options.js";
import { isZeroScalar } from "./scalar.js";
import type { DynamicMessage, MessageInput } from "./shape.js";

/**
 * Changes `target` as decoding `source` after it would, and returns it: set fields overwrite, messages merge,
 * lists grow, and map entries replace. The two share nothing afterwards. A bad `source` changes nothing.
 */
export function merge<T>(
  type: MessageType<T>,
  target: NoInfer<T>,
  source: MessageInput<T>,
  options?: WalkOptions,
): T {
  const owned = clone(type, source, options) as DynamicMessage;
  if (type.methods?.merge && handles(type.methods, options))
    type.methods.merge(target, owned as T, options ?? {});
  else guardDepth(() => mergeOwned(type as MessageType, checkObject(target), owned, options));
  return target;
}

/** `source` is exact, and its parts may move into `target`. */
function mergeOwned(
  type: MessageType,
  target: DynamicMessage,
  source: DynamicMessage,
  options: WalkOptions | undefined,
): DynamicMessage {
  for (const field of type.layout.fields) {
    if (!hasField(source, field)) continue;
    storeField(
      target,
      field,
      mergeValue(field, storedValue(target, field), storedValue(source, field), options),
    );
  }
  for (const [extension, value] of type.extensions?.entries(source, options?.registry) ?? []) {
    // Unknown fields are written last, so an older value left there would win over the new one.
    const { value: earlier, unknown } = liftExtension(type, target, extension, options);
    if (unknown) target.$unknown = unknown;
    else if (target.$unknown) delete target.$unknown;
    storeExtension(type.extensions!, target, extension, mergeValue(extension.field, earlier, value, options));
  }
  if (source.$unknown) {
    target.$unknown = target.$unknown ? concatBytes([target.$unknown, source.$unknown]) : source.$unknown;
  }
  return target;
}

function mergeValue(
  field: Field,
  earlier: unknown,
  later: unknown,
  options: WalkOptions | undefined,
): unknown {
  if (earlier === undefined) return later;
  if (field.isList) for (const element of later as unknown[]) (earlier as unknown[]).push(element);
  else if (field.entry) {
    for (const [key, value] of Object.entries(later as object))
      setEntry(earlier as DynamicMessage, key, value);
  } else if (field.flags & BARE) return isZeroScalar(wrappedField(field), later) ? earlier : later;
  else if (field.messageType)
    mergeOwned(field.messageType, checkObject(earlier), later as DynamicMessage, options);
  else return later;
  return earlier;
}
