import { kindOf } from "../wire/bytes.js";
import { tooDeep } from "../wire/cursor.js";
import { withinPath } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import type { Field } from "./layout.js";
import type { MessageType } from "./message-type.js";
import type { Choice, DynamicMessage } from "./shape.js";

export { asCodedError, guardDepth } from "../wire/overflow.js";

// What lenient input must look like. Every writer, in any format, goes through these.

/** Takes any ordinary object, and refuses arrays, `Date`, `Map` and the like, whose content would be lost. */
export function checkObject(value: unknown): DynamicMessage {
  if (kindOf(value) !== "Object") throw invalidType("an object", value);
  return value as DynamicMessage;
}

/** `checkObject` for a message that may have `depth` levels below it. */
export function checkMessage(value: unknown, depth: number): DynamicMessage {
  if (depth < 0) throw tooDeep();
  return checkObject(value);
}

export function checkList(value: unknown): readonly unknown[] {
  if (!Array.isArray(value)) throw invalidType("an array", value);
  return value;
}

/** The member that a oneof's value names, or `undefined` if it is unset. */
export function chosenField(type: MessageType, oneof: string, choice: unknown): Field | undefined {
  if (choice == null) return undefined;
  if (typeof choice === "object" && "case" in choice) {
    const { case: name, value } = choice as Choice;
    const field = type.layout.byProperty.get(name);
    if (field?.oneof === oneof) return value == null ? undefined : field;
    if (name == null && value == null) return undefined;
  }
  const cases = type.layout.fields.filter((field) => field.oneof === oneof).map((field) => field.property);
  throw withinPath(invalidType(`{ case, value } with a case of ${cases.join(", ")}`, choice), oneof);
}

/** What a message holds for a field, unchecked. `undefined` stands for `null` too. */
export function storedValue(message: object, field: Field): unknown {
  if (field.oneof === undefined) return (message as DynamicMessage)[field.property] ?? undefined;
  const choice = (message as DynamicMessage)[field.oneof] as Choice | null | undefined;
  return choice?.case === field.property ? (choice.value ?? undefined) : undefined;
}
