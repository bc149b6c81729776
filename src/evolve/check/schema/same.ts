import type { EnumDescriptor, EnumValueDescriptor, FieldDescriptor } from "../../../descriptor/types.js";
import { equalBytes } from "../../../wire/bytes.js";
import { enumJsonName } from "./spelling.js";
import { isSpecial } from "./version.js";

// What needs no trial: the parts of two schemas that are written and read alike in every encoding.

/** The same fields, in the same order and oneofs. */
export function haveSameFields(a: readonly FieldDescriptor[], b: readonly FieldDescriptor[]): boolean {
  if (a === b) return true;
  return (
    a.length === b.length &&
    a.every((field, index) => {
      const other = b[index]!;
      return isSameField(field, other) && field.realOneof?.name === other.realOneof?.name;
    })
  );
}

/** The fields of a message that the field holds are not looked at, and neither is its oneof. */
export function isSameField(a: FieldDescriptor, b: FieldDescriptor): boolean {
  return (
    a.number === b.number &&
    a.name === b.name &&
    a.jsonName === b.jsonName &&
    a.textName === b.textName &&
    a.kind === b.kind &&
    a.hasPresence === b.hasPresence &&
    a.isRequired === b.isRequired &&
    a.validatesUtf8 === b.validatesUtf8 &&
    a.isDelimited === b.isDelimited &&
    a.containingMessage.isMessageSet === b.containingMessage.isMessageSet &&
    hasSameCardinality(a, b) &&
    hasSameType(a, b) &&
    hasSameDefault(a, b) &&
    (!a.enum || isSameEnum(a.enum, b.enum!)) &&
    (!a.isMap || (isSameEntryPart(a.mapKey!, b.mapKey!) && isSameEntryPart(a.mapValue!, b.mapValue!)))
  );
}

function isSameEntryPart(a: FieldDescriptor, b: FieldDescriptor): boolean {
  return a.validatesUtf8 === b.validatesUtf8 && (!a.enum || isSameEnum(a.enum, b.enum!));
}

export function hasSameCardinality(a: FieldDescriptor, b: FieldDescriptor): boolean {
  return a.isList === b.isList && a.isMap === b.isMap;
}

/** Messages and enums may have other names, unless a name decides their JSON. */
export function hasSameType(a: FieldDescriptor, b: FieldDescriptor): boolean {
  if (a.isMap && b.isMap) return hasSameType(a.mapKey!, b.mapKey!) && hasSameType(a.mapValue!, b.mapValue!);
  if (a.type !== b.type) return false;
  const [typeA, typeB] = [a.message ?? a.enum, b.message ?? b.enum];
  return !typeA || typeA.fullName === typeB!.fullName || !(isSpecial(typeA) || isSpecial(typeB!));
}

function hasSameDefault({ defaultValue: a }: FieldDescriptor, { defaultValue: b }: FieldDescriptor): boolean {
  if (typeof a !== "object" || typeof b !== "object") return Object.is(a, b);
  return a instanceof Uint8Array ? equalBytes(a, b as Uint8Array) : a.number === (b as typeof a).number;
}

const lastCompared = new WeakMap<EnumDescriptor, readonly [EnumDescriptor, boolean]>();

export function isSameEnum(a: EnumDescriptor, b: EnumDescriptor): boolean {
  const known = lastCompared.get(a);
  if (known?.[0] === b) return known[1];
  const isSame =
    a.isClosed === b.isClosed &&
    a.values.length === b.values.length &&
    a.values.every((value, index) => isSameValue(value, b.values[index]!));
  lastCompared.set(a, [b, isSame]);
  return isSame;
}

export function isSameValue(a: EnumValueDescriptor, b: EnumValueDescriptor): boolean {
  return a.number === b.number && a.name === b.name && enumJsonName(a) === enumJsonName(b);
}
