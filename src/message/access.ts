import { copyBytes } from "../wire/bytes.js";
import { ProtobufError, withinPath } from "../wire/error.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { choice } from "./choice.js";
import { copyField, emptyMessage, wrappedField } from "./copy.js";
import { BARE, LAZY, PRESENCE } from "./field-type.js";
import { checkList, checkObject, chosenField, guardDepth, storedValue } from "./input.js";
import type { Field } from "./layout.js";
import { lazyStateOf } from "./lazy-mark.js";
import type { MessageType } from "./message-type.js";
import type { WalkOptions } from "./options.js";
import { exactScalar, isZeroScalar, zeroScalar } from "./scalar.js";
import type { Choice, DynamicMessage, FieldName, FieldValue, MessageInput, ValueInit } from "./shape.js";

// `property` is a field's property, a oneof member's `case`, or the property of a whole oneof.

/** True if the field would be written: it is set or, with no presence, is not zero or empty. */
export function has<T>(type: MessageType<T>, message: MessageInput<T>, property: FieldName<T>): boolean {
  const source = checkObject(message);
  const field = fieldAt(type as MessageType, property);
  return field
    ? hasField(source, field)
    : chosenField(type as MessageType, property, source[property]) !== undefined;
}

/** The field's value or, if it is unset, its default: for a message field, a new empty message. */
export function get<T, Name extends FieldName<T>>(
  type: MessageType<T>,
  message: MessageInput<T>,
  property: Name,
): FieldValue<T, Name> {
  const source = checkObject(message);
  const field = fieldAt(type as MessageType, property);
  return (field ? getField(source, field) : (source[property] ?? undefined)) as FieldValue<T, Name>;
}

/** Sets the field to a checked copy of `value`, replacing any other member of its oneof. `null` clears it. */
export function set<T, Name extends FieldName<T>>(
  type: MessageType<T>,
  message: NoInfer<T>,
  property: Name,
  value: NoInfer<ValueInit<FieldValue<T, Name>>> | null | undefined,
  options?: WalkOptions,
): void {
  const target = checkObject(message);
  const named = fieldAt(type as MessageType, property);
  const field = named ?? chosenField(type as MessageType, property, value);
  if (field === undefined) target[property] = undefined;
  else setField(target, field, named ? value : (value as Choice).value, options);
}

/** Unsets the field. A oneof member that is not the set one is left alone. */
export function clear<T>(type: MessageType<T>, message: NoInfer<T>, property: FieldName<T>): void {
  const target = checkObject(message);
  const field = fieldAt(type as MessageType, property);
  if (field) clearField(target, field);
  else target[property] = undefined;
}

/** Gives `undefined` for a oneof. */
function fieldAt(type: MessageType, property: string): Field | undefined {
  const { byProperty, fields } = type.layout;
  const field = byProperty.get(property);
  if (field || (property !== undefined && fields.some(({ oneof }) => oneof === property))) return field;
  const meant = fields.find(({ name }) => name === property);
  const hint = meant ? `; its property is "${meant.property}"` : "";
  throw new ProtobufError("unknown_field", `${type.typeName} has no such field${hint}`, {
    path: String(property),
  });
}

export function hasField(message: object, field: Field): boolean {
  if (field.flags & LAZY && lazyStateOf(message, field.property)?.bytes) return true;
  const value = storedValue(message, field);
  if (value === undefined) return false;
  if (field.flags & PRESENCE) return true;
  try {
    if (field.isList) return checkList(value).length > 0;
    if (field.entry) return Object.keys(checkObject(value)).length > 0;
    return !isZeroScalar(field, exactScalar(field, value));
  } catch (error) {
    throw withinPath(error, field.name);
  }
}

/** A scalar comes in its exact form; a message, list or map is the one that `message` holds. */
export function getField(message: object, field: Field): unknown {
  const value = storedValue(message, field);
  if (value === undefined) return defaultValue(field);
  const isScalar = !field.isList && !field.entry && (!field.messageType || field.flags & BARE);
  return isScalar ? copyField(field, value, 1, {}) : value;
}

export function setField(message: object, field: Field, value: unknown, options?: WalkOptions): void {
  const depth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  if (value == null) clearField(message, field);
  else
    storeField(
      message,
      field,
      guardDepth(() => copyField(field, value, depth, { registry: options?.registry })),
    );
}

/** Stores an exact value as it is. */
export function storeField(message: object, field: Field, value: unknown): void {
  if (field.oneof === undefined) (message as DynamicMessage)[field.property] = value;
  else (message as DynamicMessage)[field.oneof] = choice(field.property, value);
}

export function clearField(message: object, field: Field): void {
  const target = message as DynamicMessage;
  if (field.oneof === undefined)
    target[field.property] = field.flags & PRESENCE ? undefined : defaultValue(field);
  else if ((target[field.oneof] as Choice | undefined)?.case === field.property)
    target[field.oneof] = undefined;
}

/** What an unset field reads as. Anything that can be changed is new. */
export function defaultValue(field: Field): unknown {
  if (field.isList) return [];
  return field.entry ? {} : defaultElement(field);
}

/** The default of one value of the field, such as the missing value of a map entry. */
export function defaultElement(field: Field): unknown {
  if (field.flags & BARE) return zeroScalar(wrappedField(field));
  if (field.messageType) return emptyMessage(field.messageType);
  const { explicitDefault } = field;
  return explicitDefault instanceof Uint8Array
    ? copyBytes(explicitDefault)
    : (explicitDefault ?? zeroScalar(field));
}
