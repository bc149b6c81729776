import type { FieldDescriptor, OneofDescriptor } from "../../descriptor/types.js";
import { camelCase } from "../../message/layout.js";

// How protobuf-es 2 lays out a message.

export interface EsUnknownField {
  no: number;
  wireType: number;
  /** All that follows the tag. */
  data: Uint8Array;
}

export const STRUCT = "google.protobuf.Struct";
export const VALUE = "google.protobuf.Value";

const ESCAPED = new Set(["constructor", "toString", "toJSON", "valueOf"]);

/** A property or, for a member of a oneof, its `case`. */
export function localName(member: FieldDescriptor | OneofDescriptor): string {
  const name = camelCase(member.name);
  return ESCAPED.has(name) && (member.kind === "oneof" || !member.realOneof) ? `${name}$` : name;
}

/** True if the field holds a `Struct` as a JSON object, which it does everywhere but in a `Value`. */
export function holdsJson({ message, containingMessage }: FieldDescriptor): boolean {
  return message?.fullName === STRUCT && containingMessage.fullName !== VALUE;
}
