import { copyBytes } from "../wire/bytes.js";
import { tooDeep } from "../wire/cursor.js";
import { withinPath } from "../wire/error.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { choice } from "./choice.js";
import { BARE, BYTES } from "./field-type.js";
import { checkList, checkMessage, checkObject, chosenField, guardDepth, storedValue } from "./input.js";
import type { Field } from "./layout.js";
import { parseKey, pathKey, setEntry } from "./map.js";
import type { MessageType } from "./message-type.js";
import type { TypeResolver, WalkOptions } from "./options.js";
import { exactScalar } from "./scalar.js";
import type { DynamicMessage, MessageInput } from "./shape.js";
import { checkUnknown } from "./unknown.js";

export interface CopyContext {
  readonly registry?: TypeResolver | undefined;
  readonly copiesBytes?: boolean;
}

/**
 * A message with every property of its type, checked and filled from `init`. It shares no message, list or map
 * with `init`, but does share `bytes` values.
 */
export function create<T>(type: MessageType<T>, init?: MessageInput<T> | null, options?: WalkOptions): T {
  if (init == null) return emptyMessage(type);
  const depth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  return guardDepth(() =>
    copyMessage(type as MessageType, init, depth, { registry: options?.registry }),
  ) as T;
}

/** A deep copy that shares nothing with `message`. */
export function clone<T>(type: MessageType<T>, message: MessageInput<T>, options?: WalkOptions): T {
  const context = { registry: options?.registry, copiesBytes: true };
  const depth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  return guardDepth(() => copyMessage(type as MessageType, message, depth, context)) as T;
}

export function emptyMessage<T>(type: MessageType<T>): T {
  const message = new type.Blank() as DynamicMessage;
  for (const field of type.layout.fields) {
    if (field.isList) message[field.property] = [];
    else if (field.entry) message[field.property] = {};
  }
  return message as T;
}

/** Checks lenient input, and gives the exact message. Its errors are those of every writer. */
export function copyMessage(
  type: MessageType,
  input: unknown,
  depth: number,
  context: CopyContext,
): DynamicMessage {
  const source = checkMessage(input, depth);
  const message = emptyMessage(type) as DynamicMessage;
  for (const field of type.layout.fields) {
    const { oneof, property } = field;
    if (oneof !== undefined && chosenField(type, oneof, source[oneof]) !== field) continue;
    const value = storedValue(source, field);
    if (value === undefined) continue;
    const copy = copyField(field, value, depth, context);
    if (oneof === undefined) message[property] = copy;
    else message[oneof] = choice(property, copy);
  }
  type.extensions?.copy(source, message, depth, context);
  if (source.$unknown != null) {
    const unknown = checkUnknown(source.$unknown, depth);
    if (unknown.length > 0) message.$unknown = copyBytes(unknown);
  }
  return message;
}

/** The exact form of a field's whole value: a list, a map or a single value. */
export function copyField(field: Field, value: unknown, depth: number, context: CopyContext): unknown {
  let key: string | number | undefined;
  try {
    if (field.isList) {
      const list = checkList(value);
      const copy = [];
      for (key = 0; key < list.length; key++) copy.push(copyValue(field, list[key], depth, context));
      return copy;
    }
    if (field.entry === undefined) return copyValue(field, value, depth, context);
    const map = checkObject(value);
    const copy = {};
    for (key of Object.keys(map)) {
      parseKey(key, field.entry[0].type);
      setEntry(copy, key, copyValue(field, map[key], depth, context));
    }
    return copy;
  } catch (error) {
    throw withinPath(
      error,
      key === undefined ? field.name : field.name + pathKey(key, field.entry?.[0].type),
    );
  }
}

/** The exact form of one value of a field that sits in a message at `depth`. */
export function copyValue(field: Field, value: unknown, depth: number, context: CopyContext): unknown {
  const { messageType } = field;
  if (messageType === undefined) {
    const exact = exactScalar(field, value);
    return field.type === BYTES && context.copiesBytes ? copyBytes(exact as Uint8Array) : exact;
  }
  if (!(field.flags & BARE)) return copyMessage(messageType, value, depth - 1, context);
  if (depth < 1) throw tooDeep();
  return copyValue(wrappedField(field), value, depth - 1, context);
}

/** The `value` field behind a bare wrapper. */
export function wrappedField(field: Field): Field {
  return field.messageType!.layout.fields[0]!;
}
