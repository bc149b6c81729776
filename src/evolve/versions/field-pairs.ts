import { descriptorOf } from "../../descriptor/descriptor-of.js";
import type { EnumDescriptor, FieldDescriptor } from "../../descriptor/types.js";
import { wrappedField } from "../../message/copy.js";
import { BARE } from "../../message/field-type.js";
import type { Field } from "../../message/layout.js";
import type { MessageType } from "../../message/message-type.js";
import { equalBytes } from "../../wire/bytes.js";

/** One field as two types declare it. */
export interface FieldPair {
  readonly from: Field;
  readonly to: Field;
  /** Why its values cannot carry over as they are. It does not look inside messages. */
  readonly change: string | undefined;
  /** True if even an unset field would read differently. */
  readonly changesDefault: boolean;
}

export interface FieldPairs {
  readonly pairs: readonly FieldPair[];
  /** The fields that only one of the types has. */
  readonly removed: readonly Field[];
  readonly added: readonly Field[];
}

/** Matches fields by name and then, for those that were renamed, by number. Field `skip` takes no part. */
export function pairFields(from: MessageType, to: MessageType, skip = 0): FieldPairs {
  const sources = from.layout.fields.filter(({ number }) => number !== skip);
  const targets = to.layout.fields.filter(({ number }) => number !== skip);
  const sourceNames = new Set(sources.map(({ name }) => name));
  const byName = new Map(targets.map((field) => [field.name, field]));
  const pairs: FieldPair[] = [];
  const removed: Field[] = [];
  const added = new Set(targets);
  for (const source of sources) {
    const numbered = to.layout.byNumber.get(source.number);
    const target =
      byName.get(source.name) ?? (numbered && !sourceNames.has(numbered.name) ? numbered : undefined);
    if (target === undefined) removed.push(source);
    else {
      added.delete(target);
      const before = descriptorOf(from).fieldByNumber(source.number)!;
      const after = descriptorOf(to).fieldByNumber(target.number)!;
      const retyped =
        typeChange(valueField(source, before), valueField(target, after)) ?? shapeChange(before, after);
      const changesDefault = !retyped && !sameDefault(before, after);
      const change = changesDefault ? "has another default" : retyped;
      pairs.push({ from: source, to: target, change, changesDefault });
    }
  }
  return { pairs, removed, added: [...added] };
}

/** The field that describes one value as a message holds it: a bare wrapper is its scalar. */
export function elementOf(field: Field): Field {
  return field.flags & BARE ? wrappedField(field) : field;
}

function valueField(field: Field, descriptor: FieldDescriptor): FieldDescriptor {
  return field.flags & BARE ? descriptor.message!.fields[0]! : (descriptor.mapValue ?? descriptor);
}

/** The ranges that hold every value of another. */
const WIDER = new Map([
  ["int32", ["int64"]],
  ["uint32", ["int64", "uint64"]],
  ["float", ["double"]],
]);

function fits(from: FieldDescriptor, to: FieldDescriptor): boolean {
  const [a, b] = [from, to].map(({ type }) =>
    type.replace(/^s(?:int|fixed)/, "int").replace("fixed", "uint"),
  );
  return a === b || (WIDER.get(a!)?.includes(b!) ?? false);
}

function typeChange(from: FieldDescriptor, to: FieldDescriptor): string | undefined {
  if (!fits(from, to)) return `changes from ${typeName(from)} to ${typeName(to)}`;
  const moved = from.enum && movedValue(from.enum, to.enum!);
  return moved && `has an enum whose value ${moved} gets another number`;
}

function typeName(field: FieldDescriptor): string {
  return (field.message ?? field.enum)?.fullName ?? field.type;
}

function movedValue(from: EnumDescriptor, to: EnumDescriptor): string | undefined {
  return from.values.find(({ name, number }) => (to.valueByName(name)?.number ?? number) !== number)?.name;
}

function shapeChange(from: FieldDescriptor, to: FieldDescriptor): string | undefined {
  const shape = (field: FieldDescriptor) => (field.isMap ? "a map" : field.isList ? "a list" : "one value");
  if (shape(from) !== shape(to)) return `changes from ${shape(from)} to ${shape(to)}`;
  if (!from.isMap || fits(from.mapKey!, to.mapKey!)) return undefined;
  return `changes its keys from ${from.mapKey!.type} to ${to.mapKey!.type}`;
}

function sameDefault(from: FieldDescriptor, to: FieldDescriptor): boolean {
  const [a, b] = [from.defaultValue, to.defaultValue];
  if (a === undefined || b === undefined) return !from.hasDefault && !to.hasDefault;
  if (a instanceof Uint8Array) return equalBytes(a, b as Uint8Array);
  const text = (value: typeof b) =>
    String(typeof value === "object" && "number" in value ? value.number : value);
  return text(a) === text(b);
}
