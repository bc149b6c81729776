import type { RawField } from "../../wire/raw-fields.js";
import type { FieldElement, MessageElement, OneofElement } from "../link/elements.js";
import { hasPresence, isRepeated, isRequired } from "../link/queries.js";
import { isZero, type WireScalar } from "./scalars.js";

export type Value = WireScalar | MessageValue;

const requiredFields = new WeakMap<MessageElement, FieldElement[]>();

/** A message within an element's options, or those options as a whole. Its type is an element of the schema. */
export class MessageValue {
  readonly type: MessageElement;
  /** The fields that are set, each with one value unless it is repeated. */
  readonly fields = new Map<FieldElement, Value[]>();
  readonly unknown: RawField[] = [];
  private chosen: Map<OneofElement, FieldElement> | undefined;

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
      if (field.oneof) (this.chosen ??= new Map()).set(field.oneof, field);
      if (isRepeated(field) || hasPresence(field) || !isZero(value)) this.fields.set(field, [value]);
      else this.fields.delete(field);
    }
  }

  /** The other member of the field's oneof that is set. */
  rivalOf(field: FieldElement): FieldElement | undefined {
    const chosen = field.oneof && this.chosen?.get(field.oneof);
    return chosen === field ? undefined : chosen;
  }

  /** A required field of this message itself that is not set. */
  missingField(): FieldElement | undefined {
    let required = requiredFields.get(this.type);
    if (!required) requiredFields.set(this.type, (required = this.type.fields.filter(isRequired)));
    return required.find((field) => !this.fields.has(field));
  }
}
