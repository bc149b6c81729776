import { descriptorOf } from "../descriptor/descriptor-of.js";
import { isWrapper } from "../descriptor/field-table.js";
import type { EnumDescriptor, FieldDescriptor } from "../descriptor/types.js";
import { EnumValueOptions } from "../gen/google/protobuf/descriptor_pb.js";
import { json as jsonOption } from "../gen/google/protobuf/json_enumvalue_options_pb.js";
import { getExtension } from "../message/extension-access.js";
import type { ExtensionType } from "../message/extension-type.js";
import type { Field } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";
import { invalidType } from "../wire/scalar-check.js";

// What JSON needs to know of a type beyond its layout, worked out once from the descriptor.

/** The well-known types that JSON does not write as an object of their fields. */
export type SpecialForm =
  "Any" | "Timestamp" | "Duration" | "FieldMask" | "Struct" | "ListValue" | "Value" | "wrapper";

export interface EnumPlan {
  readonly typeName: string;
  /** True for `NullValue`, which is written as `null`. */
  readonly isNull: boolean;
  readonly names: ReadonlyMap<number, string>;
  /** By the schema's names and by custom JSON names. */
  readonly numbers: ReadonlyMap<string, number>;
}

export interface FieldPlan {
  readonly field: Field;
  /** The key that is written, unless `useProtoNames` is on. */
  readonly key: string;
  readonly enum: EnumPlan | undefined;
}

export interface MessagePlan {
  readonly form: SpecialForm | undefined;
  /** In number order. */
  readonly fields: readonly FieldPlan[];
  /** By JSON name and by the schema's name. */
  readonly byKey: ReadonlyMap<string, FieldPlan>;
  /** True if a JSON name is a number, which an object lists ahead of its other keys. */
  readonly hasIndexKey: boolean;
}

/** Each special type's fields, so that a changed copy that only shares the name is an ordinary message. */
const SHAPES = new Map([
  ["Any", "1 typeUrl string, 2 value bytes"],
  ["Timestamp", "1 seconds int64, 2 nanos int32"],
  ["Duration", "1 seconds int64, 2 nanos int32"],
  ["FieldMask", "1 paths string[]"],
  ["Struct", "1 fields map<string, Value>"],
  ["ListValue", "1 values Value[]"],
  [
    "Value",
    "1 kind.nullValue NullValue, 2 kind.numberValue double, 3 kind.stringValue string, 4 kind.boolValue bool, " +
      "5 kind.structValue Struct, 6 kind.listValue ListValue",
  ],
]);

const messagePlans = new WeakMap<MessageType, MessagePlan>();
const enumPlans = new WeakMap<EnumDescriptor, EnumPlan>();

export function planOf(type: MessageType): MessagePlan {
  let plan = messagePlans.get(type);
  if (plan === undefined) messagePlans.set(type, (plan = makePlan(type)));
  return plan;
}

export function extensionPlan(extension: ExtensionType): FieldPlan {
  return fieldPlan(extension.field, descriptorOf(extension), extension.field.name);
}

/** True if `null` is one of the values of the field's type, and so does not mean unset. */
export function holdsNull({ field, enum: enumPlan }: FieldPlan): boolean {
  return field.messageType ? planOf(field.messageType).form === "Value" : enumPlan?.isNull === true;
}

function makePlan(type: MessageType): MessagePlan {
  if (type?.kind !== "message") throw invalidType("a message type", type);
  const descriptor = descriptorOf(type);
  const declared = [...descriptor.fields].sort((a, b) => a.number - b.number);
  const owners = keyOwners(declared);
  const plans = new Map(
    declared.map((field) => {
      const key = owners.get(field.jsonName) === field ? field.jsonName : field.name;
      return [field, fieldPlan(type.layout.fields[field.index]!, field, key)];
    }),
  );
  const name = /^google\.protobuf\.(\w+)$/.exec(type.typeName)?.[1] ?? "";
  const isSpecial = SHAPES.has(name) && SHAPES.get(name) === declared.map(shapeOf).join(", ");
  return {
    form: isSpecial ? (name as SpecialForm) : isWrapper(descriptor) ? "wrapper" : undefined,
    fields: [...plans.values()],
    hasIndexKey: declared.some(({ jsonName }) => /^\d+$/.test(jsonName)),
    byKey: new Map([...owners].map(([key, field]) => [key, plans.get(field)!])),
  };
}

/**
 * The field that each key is read into. A JSON name beats another field's own name, unless two fields share one,
 * as proto2 allows: then own names come first, so that each field still has a key to be written under.
 */
function keyOwners(fields: readonly FieldDescriptor[]): Map<string, FieldDescriptor> {
  const byName = fields.map((field) => [field.name, field] as const);
  const byJsonName = new Map(fields.map((field) => [field.jsonName, field] as const).reverse());
  return new Map(byJsonName.size < fields.length ? [...byJsonName, ...byName] : [...byName, ...byJsonName]);
}

function shapeOf(field: FieldDescriptor): string {
  const element = field.mapValue ?? field;
  const type = (element.message ?? element.enum)?.fullName.replace("google.protobuf.", "") ?? element.type;
  const whole = field.mapKey ? `map<${field.mapKey.type}, ${type}>` : field.isList ? `${type}[]` : type;
  return `${field.number} ${field.realOneof ? `${field.realOneof.property}.` : ""}${field.property} ${whole}`;
}

function fieldPlan(field: Field, descriptor: FieldDescriptor, key: string): FieldPlan {
  const enumDescriptor = (descriptor.mapValue ?? descriptor).enum;
  return { field, key, enum: enumDescriptor && enumPlanOf(enumDescriptor) };
}

function enumPlanOf(descriptor: EnumDescriptor): EnumPlan {
  let plan = enumPlans.get(descriptor);
  if (plan === undefined) {
    const names = new Map<number, string>();
    const numbers = new Map<string, number>();
    for (const { name, number, options } of descriptor.values) {
      const jsonName = (options && getExtension(EnumValueOptions, options, jsonOption).string) ?? name;
      if (!names.has(number)) names.set(number, jsonName);
      numbers.set(name, number).set(jsonName, number);
    }
    const typeName = descriptor.fullName;
    enumPlans.set(
      descriptor,
      (plan = { typeName, isNull: typeName === "google.protobuf.NullValue", names, numbers }),
    );
  }
  return plan;
}
