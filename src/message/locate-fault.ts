import { kindOf } from "../wire/bytes.js";
import { withinPath } from "../wire/error.js";
import { BARE } from "./field-type.js";
import { storedValue } from "./input.js";
import { pathKey } from "./map.js";
import type { MessageType } from "./message-type.js";
import type { EncodeOptions } from "./options.js";
import { SCRATCH_SIZE } from "./scratch.js";
import type { DynamicMessage } from "./shape.js";
import { WriteState } from "./write-state.js";

/**
 * Gives the path to the `error` that writing `message` threw, by writing each field alone, then each element of
 * the one that fails. Codecs stay free of that bookkeeping, and a bundle needs no second set of checks for it.
 */
export function locateFault(
  error: unknown,
  type: MessageType,
  message: unknown,
  depth: number,
  options: EncodeOptions,
): unknown {
  if (depth < 0 || kindOf(message) !== "Object") return error;
  for (const field of type.layout.fields) {
    const { oneof, property, isList, entry, messageType } = field;
    const faultIn = (value: unknown) => {
      try {
        const alone = { [oneof ?? property]: oneof === undefined ? value : { case: property, value } };
        type.write(new WriteState(options, false), SCRATCH_SIZE, depth, alone);
        return undefined;
      } catch (fault) {
        return fault;
      }
    };
    const whole = storedValue(message as object, field) as DynamicMessage;
    const fault = whole === undefined ? undefined : faultIn(whole);
    if (fault === undefined) continue;
    const inside = (found: unknown, value: unknown) =>
      messageType && !(field.flags & BARE)
        ? locateFault(found, messageType, value, depth - 1, options)
        : found;
    if (!isList && !entry) return withinPath(inside(fault, whole), field.name);
    const keys =
      kindOf(whole) !== (isList ? "Array" : "Object")
        ? []
        : isList
          ? [].keys.call(whole)
          : Object.keys(whole);
    for (const key of keys) {
      const own = faultIn(isList ? [whole[key]] : { [key]: whole[key] });
      if (own) return withinPath(inside(own, whole[key]), field.name + pathKey(key, entry?.[0].type));
    }
    return withinPath(fault, field.name);
  }
  try {
    type.extensions?.copy(message as DynamicMessage, {}, depth, options);
    return error;
  } catch (fault) {
    return fault;
  }
}
