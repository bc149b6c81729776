import { ProtobufError, withinPath } from "../wire/error.js";
import { BARE, REQUIRED } from "./field-type.js";
import { storedValue } from "./input.js";
import type { Field } from "./layout.js";
import { pathKey } from "./map.js";
import type { MessageType } from "./message-type.js";
import type { TypeResolver } from "./options.js";

/** Throws for the first `required` field that is unset, at any depth. The message must be well-formed. */
export function findMissing(type: MessageType, message: object, registry: TypeResolver | undefined): void {
  if (type.methods?.checkRequired) {
    type.methods.checkRequired(message);
    return;
  }
  for (const field of type.layout.fields) {
    const value = storedValue(message, field);
    if (value !== undefined) findMissingIn(field, value, registry);
    else if (field.flags & REQUIRED) throw missingRequired(field);
  }
  for (const [{ field }, value] of type.extensions?.entries(message, registry) ?? []) {
    findMissingIn(field, value, registry);
  }
}

function findMissingIn(field: Field, value: unknown, registry: TypeResolver | undefined): void {
  const { messageType, entry } = field;
  if (messageType === undefined || field.flags & BARE) return;
  let key = "";
  try {
    if (!field.isList && !entry) findMissing(messageType, value as object, registry);
    else {
      for (const [name, element] of Object.entries(value as object)) {
        key = pathKey(name, entry?.[0].type);
        findMissing(messageType, element, registry);
      }
    }
  } catch (error) {
    throw withinPath(error, field.name + key);
  }
}

export function missingRequired(field: Field): ProtobufError {
  return new ProtobufError("missing_required", "a required field is not set", { path: field.name });
}

export type RequiredCheck = typeof findMissing;

/**
 * Notes that a `required` field may be missing, so that only then the whole message is searched for one. It hands
 * over the search itself, which a schema with no such field then does not bundle.
 */
export function markPartial(state: { checkRequired: RequiredCheck | undefined }): void {
  state.checkRequired = findMissing;
}
