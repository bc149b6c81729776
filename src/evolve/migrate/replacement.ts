import type { EnumDescriptor, FieldDescriptor } from "../../descriptor/types.js";
import { FieldOptions } from "../../gen/google/protobuf/descriptor_pb.js";
import { replaced_by } from "../../gen/tagwire/options_pb.js";
import { getExtension, hasExtension } from "../../message/extension-access.js";
import { ProtobufError } from "../../wire/error.js";

/** Which fields writers fill while one replaces the other. */
export type Phase = "old" | "both" | "new";

/** By their numbers in `tagwire.Replacement.Phase`. */
const PHASES: readonly Phase[] = ["both", "old", "both", "new"];

/** A field's `(tagwire.replaced_by)` option, resolved and checked. */
export interface FieldReplacement {
  readonly oldField: FieldDescriptor;
  readonly newField: FieldDescriptor;
  /** As the schema states it; `"both"` if it does not. A program may override it. */
  readonly phase: Phase;
  /** The name of the program's conversion, or `undefined` for a built-in one. */
  readonly functionName: string | undefined;
  /** Between a bool and an enum, the numbers that stand for the two values. */
  readonly boolValues: { readonly true: number; readonly false: number } | undefined;
}

/**
 * What replaces `field`, or `undefined` if it has no `(tagwire.replaced_by)` option. Throws `invalid_migration` if the
 * option cannot work, such as when it names no field, or the two types have no built-in conversion.
 */
export function replacementOf(field: FieldDescriptor): FieldReplacement | undefined {
  const option = optionOf(field);
  if (option === undefined) return undefined;
  const refuse = (reason: string) => invalidMigration(field, reason);
  if (field.kind === "extension") throw refuse("an extension cannot be replaced");
  if (option.$unknown) throw refuse("the option has parts that need a newer tagwire");
  const phase = PHASES[option.phase];
  if (phase === undefined) throw refuse(`phase ${option.phase} needs a newer tagwire`);
  const newField = field.containingMessage.fieldByName(option.field);
  if (newField === undefined) throw refuse(`its message has no field ${JSON.stringify(option.field)}`);
  if (field.isRequired || newField.isRequired) throw refuse("neither field may be required");
  if (leadsBack(field)) throw refuse("its replacements lead back to it");
  const rival = field.containingMessage.fields.find(
    (other) => other !== field && optionOf(other)?.field === option.field,
  );
  if (rival) throw refuse(`${newField.name} also replaces ${rival.name}`);
  if (phase === "both" && field.realOneof && field.realOneof === newField.realOneof) {
    throw refuse(`a oneof cannot hold both it and ${newField.name}: set the phase to OLD or NEW`);
  }
  const functionName = option.function || undefined;
  if (!functionName && !hasBuiltinConversion(field, newField)) {
    throw refuse(`there is no built-in conversion to the type of ${newField.name}: name a function`);
  }
  const enumType = functionName ? undefined : enumBesideBool(field, newField);
  if (!enumType && (option.trueValue || option.falseValue)) {
    throw refuse("true_value and false_value are only for the built-in conversion of a bool and an enum");
  }
  const numberOf = (name: string, fallback: number) => {
    const value = name ? enumType!.valueByName(name) : enumType!.valueByNumber(fallback);
    if (value) return value.number;
    throw refuse(`${enumType!.fullName} has no value ${name || fallback}: set true_value and false_value`);
  };
  const boolValues = enumType && {
    true: numberOf(option.trueValue, 1),
    false: numberOf(option.falseValue, 0),
  };
  if (boolValues && boolValues.true === boolValues.false)
    throw refuse("true and false need different values");
  return { oldField: field, newField, phase, functionName, boolValues };
}

export function invalidMigration(field: FieldDescriptor, reason: string): ProtobufError {
  return new ProtobufError("invalid_migration", `cannot replace ${field.fullName}: ${reason}`);
}

function optionOf({ options }: FieldDescriptor) {
  if (!options || !hasExtension(FieldOptions, options, replaced_by)) return undefined;
  return getExtension(FieldOptions, options, replaced_by);
}

function leadsBack(start: FieldDescriptor): boolean {
  const seen = new Set<FieldDescriptor>();
  let field: FieldDescriptor | undefined = start;
  while (field && !seen.has(field)) {
    seen.add(field);
    field = start.containingMessage.fieldByName(optionOf(field)?.field ?? "");
  }
  return field === start;
}

const WRAPPER = /^google\.protobuf\.(?:Double|Float|U?Int(?:32|64)|Bool|String|Bytes)Value$/;

/** The field that holds one value: a wrapper's `value`, or else the field itself. */
export function unwrapped(field: FieldDescriptor): FieldDescriptor {
  return (WRAPPER.test(field.message?.fullName ?? "") && field.message!.fields[0]) || field;
}

export type ValueKind = "number" | "string" | "bytes" | "bool" | "enum" | "message";

export function valueKind(field: FieldDescriptor): ValueKind {
  const { type } = unwrapped(field);
  return /\d|float|double/.test(type) ? "number" : (type as ValueKind);
}

function kindsOf(a: FieldDescriptor, b: FieldDescriptor): string {
  return [valueKind(a), valueKind(b)].sort().join(" ");
}

function hasBuiltinConversion(a: FieldDescriptor, b: FieldDescriptor): boolean {
  if (a.isMap || b.isMap) return false;
  if (valueKind(a) === valueKind(b)) return a.enum === b.enum;
  return ["number string", "bool enum"].includes(kindsOf(a, b));
}

function enumBesideBool(a: FieldDescriptor, b: FieldDescriptor): EnumDescriptor | undefined {
  return kindsOf(a, b) === "bool enum" ? (a.enum ?? b.enum) : undefined;
}
