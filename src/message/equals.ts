import { equalBytes } from "../wire/bytes.js";
import { withinPath } from "../wire/error.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { hasField } from "./access.js";
import { clone, wrappedField } from "./copy.js";
import { liftExtension } from "./extension-access.js";
import { BARE, BYTES, FLOAT } from "./field-type.js";
import { checkList, checkMessage, checkObject, guardDepth, storedValue } from "./input.js";
import type { Field } from "./layout.js";
import type { MessageType } from "./message-type.js";
import { handles } from "./methods.js";
import type { WalkOptions } from "./options.js";
import { exactScalar } from "./scalar.js";
import type { ExtensibleMessage, MessageInput } from "./shape.js";
import { equalUnknown } from "./unknown-fields.js";

/**
 * True if both messages mean the same on the wire, extensions and unknown fields included. Unset differs from a
 * set zero, NaN equals NaN, 0 differs from -0, and the order of map entries does not count.
 */
export function equals<T>(
  type: MessageType<T>,
  a: MessageInput<T>,
  b: MessageInput<T>,
  options?: WalkOptions,
): boolean {
  if (type.methods?.equals && handles(type.methods, options)) {
    return type.methods.equals(clone(type, a, options), clone(type, b, options), options ?? {});
  }
  return guardDepth(() =>
    equalMessages(type as MessageType, a, b, options?.maxDepth ?? DEFAULT_MAX_DEPTH, options),
  );
}

function equalMessages(
  type: MessageType,
  first: unknown,
  second: unknown,
  depth: number,
  options: WalkOptions | undefined,
): boolean {
  let a: ExtensibleMessage = checkMessage(first, depth);
  let b: ExtensibleMessage = checkMessage(second, depth);
  for (const field of type.layout.fields) {
    const isSet = hasField(a, field);
    if (isSet !== hasField(b, field)) return false;
    if (isSet && !equalFields(field, storedValue(a, field), storedValue(b, field), depth, options))
      return false;
  }
  const space = type.extensions;
  if (space) {
    const entries = [...space.entries(a, options?.registry), ...space.entries(b, options?.registry)];
    for (const extension of new Set(entries.map(([extension]) => extension))) {
      // One side may hold it decoded, and the other as unknown bytes.
      const x = liftExtension(type, a, extension, options);
      const y = liftExtension(type, b, extension, options);
      const unset = extension.field.isList ? [] : undefined;
      if (!equalFields(extension.field, x.value ?? unset, y.value ?? unset, depth, options)) return false;
      a = { $extensions: a.$extensions, $unknown: x.unknown };
      b = { $extensions: b.$extensions, $unknown: y.unknown };
    }
  }
  return equalUnknown(a.$unknown, b.$unknown, space?.isMessageSet ?? false);
}

/** Compares the whole values of a field that sits in a message at `depth`. */
export function equalFields(
  field: Field,
  a: unknown,
  b: unknown,
  depth: number,
  options: WalkOptions | undefined,
): boolean {
  if (a === undefined || b === undefined) return a === b;
  try {
    if (field.isList) {
      const [x, y] = [checkList(a), checkList(b)];
      return (
        x.length === y.length && x.every((element, i) => equalValues(field, element, y[i], depth, options))
      );
    }
    if (!field.entry) return equalValues(field, a, b, depth, options);
    const [x, y] = [checkObject(a), checkObject(b)];
    const keys = Object.keys(x);
    return (
      keys.length === Object.keys(y).length &&
      keys.every((key) => Object.hasOwn(y, key) && equalValues(field, x[key], y[key], depth, options))
    );
  } catch (error) {
    throw withinPath(error, field.name);
  }
}

function equalValues(
  field: Field,
  a: unknown,
  b: unknown,
  depth: number,
  options: WalkOptions | undefined,
): boolean {
  if (field.flags & BARE) return equalValues(wrappedField(field), a, b, depth, options);
  if (field.messageType) return equalMessages(field.messageType, a, b, depth - 1, options);
  if (Object.is(a, b)) return true;
  const x = exactScalar(field, a);
  const y = exactScalar(field, b);
  if (field.type === BYTES) return equalBytes(x as Uint8Array, y as Uint8Array);
  return field.type === FLOAT
    ? Object.is(Math.fround(x as number), Math.fround(y as number))
    : Object.is(x, y);
}
