import { BARE } from "../../message/field-type.js";
import { storedValue } from "../../message/input.js";
import type { Field } from "../../message/layout.js";
import { pathKey } from "../../message/map.js";
import type { MessageType } from "../../message/message-type.js";
import type { TypeResolver } from "../../message/options.js";
import type { DynamicMessage } from "../../message/shape.js";
import { joinPath } from "../../wire/error.js";

export type Visitor = (type: MessageType, message: DynamicMessage, path: string) => void;

/** Visits a decoded message, and then each message inside it. */
export function visitMessages(
  type: MessageType,
  message: object,
  registry: TypeResolver,
  visit: Visitor,
  path = "",
): void {
  visit(type, message as DynamicMessage, path);
  const enter = ({ messageType, flags, name, isList, entry }: Field, value: unknown) => {
    if (!messageType || flags & BARE || value === undefined) return;
    const here = joinPath(path, name);
    if (!isList && !entry) return visitMessages(messageType, value as object, registry, visit, here);
    for (const [key, element] of Object.entries(value as object))
      visitMessages(messageType, element, registry, visit, here + pathKey(key, entry?.[0].type));
  };
  for (const field of type.layout.fields) if (field.messageType) enter(field, storedValue(message, field));
  for (const [{ field }, value] of type.extensions?.entries(message, registry) ?? []) enter(field, value);
}
