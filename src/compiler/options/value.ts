import type { RawField } from "../../wire/raw-fields.js";
import type { FieldElement, MessageElement } from "../link/elements.js";
import { hasPresence, isMapEntry, isRepeated, isRequired } from "../link/queries.js";
import { isZero, type WireScalar } from "./scalars.js";

export type Value = WireScalar | MessageValue;

/** A message within an element's options, or those options as a whole. Its type is an element of the schema. */
export class MessageValue {
  readonly type: MessageElement;
  /** The fields that are set, each with one value unless it is repeated. */
  readonly fields = new Map<FieldElement, Value[]>();
  readonly unknown: RawField[] = [];

  constructor(type: MessageElement) {
    this.type = type;
  }

  /** Appends to a repeated field, or sets any other in place of the rest of its oneof. */
  add(field: FieldElement, value: Value): void {
    const values = this.fields.get(field);
    if (values && isRepeated(field)) values.push(value);
    else {
      const rival = this.rivalOf(field);
      if (rival) this.fields.delete(rival);
      if (isRepeated(field) || hasPresence(field) || !isZero(value)) this.fields.set(field, [value]);
      else this.fields.delete(field);
    }
  }

  /** The other member of the field's oneof that is set. */
  rivalOf(field: FieldElement): FieldElement | undefined {
    return field.oneof?.fields.find((other) => other !== field && this.fields.has(other));
  }

  /** A required field of this message itself that is not set. */
  missingField(): FieldElement | undefined {
    return isMapEntry(this.type)
      ? undefined
      : this.type.fields.find((field) => isRequired(field) && !this.fields.has(field));
  }
}
