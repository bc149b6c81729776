import { hasField } from "../message/access.js";
import { equalFields } from "../message/equals.js";
import { checkMessage, guardDepth, storedValue } from "../message/input.js";
import type { Field } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";
import type { TypeResolver, WalkOptions } from "../message/options.js";
import type { MessageInput } from "../message/shape.js";
import { withinPath } from "../wire/error.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { compositeType } from "./atomic.js";
import { pairExtensions } from "./extensions.js";

/**
 * The paths at which `a` and `b` differ, presence included, in the order of declaration. It goes into a message
 * that both have; a list, a map or a well-known value is one path. Unknown fields have no path.
 */
export function diffMask<T>(
  type: MessageType<T>,
  a: MessageInput<T>,
  b: MessageInput<T>,
  options?: WalkOptions,
): string[] {
  const depth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  return guardDepth(() => diffFields(type as MessageType, a, b, depth, options?.registry));
}

function diffFields(
  type: MessageType,
  first: unknown,
  second: unknown,
  depth: number,
  registry: TypeResolver | undefined,
): string[] {
  const [a, b] = [checkMessage(first, depth), checkMessage(second, depth)];
  const valueIn = (message: object, field: Field) =>
    hasField(message, field) ? storedValue(message, field) : undefined;
  const paths = type.layout.fields.flatMap((field) =>
    diffValues(field, valueIn(a, field), valueIn(b, field), depth, registry),
  );
  if (!type.extensions) return paths;
  const { pairs } = pairExtensions(type, a, b, { registry, maxDepth: depth });
  return paths.concat(pairs.flatMap(([{ field }, x, y]) => diffValues(field, x, y, depth, registry)));
}

function diffValues(
  field: Field,
  a: unknown,
  b: unknown,
  depth: number,
  registry: TypeResolver | undefined,
): string[] {
  const type = a !== undefined && b !== undefined && compositeType(field);
  if (!type) return equalFields(field, a, b, depth, { registry }) ? [] : [field.name];
  try {
    return diffFields(type, a, b, depth - 1, registry).map((path) => `${field.name}.${path}`);
  } catch (error) {
    throw withinPath(error, field.name);
  }
}
