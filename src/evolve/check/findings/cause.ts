import type { EnumValueDescriptor, FieldDescriptor } from "../../../descriptor/types.js";
import { hasSameCardinality, hasSameType } from "../schema/same.js";
import { aliasesOf } from "../schema/spelling.js";
import type { Channel } from "../trial/channel.js";
import { isSample, isWritten, type Value } from "../trial/sample.js";
import type { Pair } from "../trial/trial.js";
import type { Verdict } from "../types.js";

/** Causes that spoil a field as a whole. Whatever else shows in such a field is a symptom. */
export const FIELD_CAUSES = [
  "field_renumbered",
  "field_renamed",
  "json_name_changed",
  "number_reused",
  "name_reused",
  "type_changed",
  "cardinality_changed",
  "message_encoding_changed",
] as const;

export type CauseCode =
  | (typeof FIELD_CAUSES)[number]
  | "field_added"
  | "field_removed"
  | "field_required"
  | "default_changed"
  | "presence_changed"
  | "migration_phase_skipped"
  | "oneof_conflict"
  | "utf8_validation_changed"
  | "enum_openness_changed"
  | "enum_value_added"
  | "enum_value_removed"
  | "enum_value_renamed"
  | "enum_value_renumbered"
  | "enum_number_reused";

/** The change behind an effect. A cause only names and groups findings: the trial alone decides their effect. */
export interface Cause {
  readonly code: CauseCode;
  /** The writer's and the reader's field: counterparts or, for a reuse, the two that collide. */
  readonly fields: readonly [FieldDescriptor | undefined, FieldDescriptor | undefined];
  /** Likewise, when the cause is one value of an enum. */
  readonly values?: readonly [EnumValueDescriptor, EnumValueDescriptor | undefined];
  /** The reader's other member of a oneof. */
  readonly rival?: FieldDescriptor;
}

export function causeOf(
  channel: Channel,
  pair: Pair,
  field: FieldDescriptor,
  values: readonly Value[],
  verdict: Verdict,
): Cause {
  const { encoding, flow } = channel;
  const other = flow.fields(pair.writer, pair.reader).readerOf.get(field);
  const target = channel.target(field, pair.reader);
  if (!other) {
    if (target && verdict !== "ignored")
      return { code: encoding === "binary" ? "number_reused" : "name_reused", fields: [field, target] };
    return {
      code: flow.direction === "forward" ? "field_added" : "field_removed",
      fields: [field, undefined],
    };
  }
  const because = (code: CauseCode): Cause => ({ code, fields: [field, other] });
  if (!isWritten(field, values)) {
    if (verdict === "rejected") return because("field_required");
    if (!hasSameCardinality(field, other)) return because("cardinality_changed");
    if (verdict === "presence") return because("presence_changed");
    return because(hasSameType(field, other) ? "default_changed" : "type_changed");
  }
  if (target !== other) {
    const codes = { binary: "field_renumbered", json: "json_name_changed", text: "field_renamed" } as const;
    return because(codes[encoding]);
  }
  if (!hasSameCardinality(field, other)) return because("cardinality_changed");
  if (verdict === "presence" && !other.hasPresence) return because("presence_changed");
  if (!hasSameType(field, other)) return because("type_changed");
  const [element, otherElement] = [field.mapValue ?? field, other.mapValue ?? other];
  if (element.enum) {
    const [value] = isSample(values[0]) ? values[0].get(element)! : values;
    const cause = enumCause(channel, element, otherElement, Number(value));
    if (cause) return { ...cause, fields: [field, other] };
  }
  if (verdict === "presence") return because("presence_changed");
  if ((field.mapKey ?? field).validatesUtf8 !== (other.mapKey ?? other).validatesUtf8)
    return because("utf8_validation_changed");
  if (element.validatesUtf8 !== otherElement.validatesUtf8) return because("utf8_validation_changed");
  return because(field.message && !field.isMap ? "message_encoding_changed" : "type_changed");
}

function enumCause(
  { encoding, flow }: Channel,
  field: FieldDescriptor,
  other: FieldDescriptor,
  number: number,
): Omit<Cause, "fields"> | undefined {
  const value = field.enum!.valueByNumber(number);
  if (!value) return { code: "enum_openness_changed" };
  const { readerOf } = flow.values(field.enum!, other.enum!);
  const alias = aliasesOf(field.enum!, number).find((each) => readerOf.has(each));
  const counterpart = alias && readerOf.get(alias);
  if (counterpart) {
    if (encoding !== "binary") return { code: "enum_value_renamed", values: [value, counterpart] };
    return counterpart.number === number
      ? undefined
      : { code: "enum_value_renumbered", values: [value, counterpart] };
  }
  const usurper = encoding === "binary" ? other.enum!.valueByNumber(number) : undefined;
  if (usurper) return { code: "enum_number_reused", values: [value, usurper] };
  return {
    code: flow.direction === "forward" ? "enum_value_added" : "enum_value_removed",
    values: [value, undefined],
  };
}
