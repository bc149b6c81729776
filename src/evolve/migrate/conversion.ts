import type { FieldDescriptor } from "../../descriptor/types.js";
import { getField, hasField } from "../../message/access.js";
import { copyField, emptyMessage, wrappedField } from "../../message/copy.js";
import { BARE } from "../../message/field-type.js";
import type { Field } from "../../message/layout.js";
import type { MessageType } from "../../message/message-type.js";
import type { WalkOptions } from "../../message/options.js";
import type { DynamicMessage } from "../../message/shape.js";
import { ProtobufError } from "../../wire/error.js";
import { outOfRange } from "../../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH } from "../../wire/wire-type.js";
import { Carrier } from "../versions/carrier.js";
import { describeThrown } from "../versions/version-error.js";
import { type FieldReplacement, invalidMigration, unwrapped, valueKind } from "./replacement.js";
import { numberToNumber, numberToString, stringToNumber } from "./scalars.js";

/** A field in both views. */
export interface Side {
  readonly descriptor: FieldDescriptor;
  readonly field: Field;
}

/** From the whole value of one field to the exact value of the other, or `undefined` to leave that unset. */
export type Conversion = (value: unknown, options: WalkOptions) => unknown;

/** A conversion by a program's function, or else the built-in one. It throws `migration_failed`. */
export function conversion(
  replacement: FieldReplacement,
  from: Side,
  to: Side,
  custom: ((value: never) => unknown) | undefined,
): Conversion {
  const convert = custom ? (value: unknown) => custom(value as never) : builtin(replacement, from, to);
  return (value, options) => {
    try {
      const result = convert(value, options);
      return result == null
        ? undefined
        : copyField(to.field, result, options.maxDepth ?? DEFAULT_MAX_DEPTH, options);
    } catch (cause) {
      const why = cause instanceof ProtobufError ? cause.reason : describeThrown(cause);
      const how = custom ? ` with ${replacement.functionName}` : "";
      const reason = `cannot be converted to ${to.field.name}${how}: ${why}`;
      throw new ProtobufError("migration_failed", reason, { path: from.field.name, cause });
    }
  };
}

function builtin(replacement: FieldReplacement, from: Side, to: Side): Conversion {
  const convertBare = bareConversion(replacement, from, to);
  const [unwraps, wraps] = [isBoxed(from), isBoxed(to)];
  const convert: Conversion = (element, options) => {
    const value = convertBare(
      unwraps ? getField(element as object, wrappedField(from.field)) : element,
      options,
    );
    return wraps ? { value } : value;
  };
  return (value, options) => {
    const elements = from.field.isList ? (value as unknown[]) : [value];
    if (to.field.isList) return elements.map((element) => convert(element, options));
    if (elements.length === 1) return convert(elements[0], options);
    throw new ProtobufError("out_of_range", `it has ${elements.length} elements, and there is room for one`);
  };
}

const isWrapper = ({ descriptor }: Side) => unwrapped(descriptor) !== descriptor;

/** In a list or a oneof, a wrapper is held as a message. */
const isBoxed = (side: Side) => isWrapper(side) && !(side.field.flags & BARE);

function bareConversion(replacement: FieldReplacement, from: Side, to: Side): Conversion {
  const [source, target] = [from, to].map((side) =>
    isWrapper(side) ? wrappedField(side.field) : side.field,
  );
  const { boolValues } = replacement;
  switch (`${valueKind(from.descriptor)} ${valueKind(to.descriptor)}`) {
    case "number number":
      return (value) => numberToNumber(source!, target!, value);
    case "number string":
      return (value) => numberToString(source!, value);
    case "string number":
      return (value) => stringToNumber(target!, value as string);
    case "bool enum":
      return (value) => (value ? boolValues!.true : boolValues!.false);
    case "enum bool":
      return (value) => {
        if (value === boolValues!.true || value === boolValues!.false) return value === boolValues!.true;
        throw outOfRange("a bool", from.descriptor.enum!.valueByNumber(value as number)?.name ?? value);
      };
    case "message message":
      return messageConversion(replacement, source!.messageType!, target!.messageType!);
    default:
      return (value) => value;
  }
}

/** Carries fields over as a version step does, but refuses to drop one that is set. */
function messageConversion({ oldField }: FieldReplacement, from: MessageType, to: MessageType): Conversion {
  const converter = (a: MessageType, b: MessageType) => (message: DynamicMessage, options: WalkOptions) => {
    const plan = carrier.nestedPlan(a, b);
    const lost = plan.removed.find((field) => hasField(message, field));
    if (lost) throw new ProtobufError("unknown_field", `${b.typeName} has no place for ${lost.name}`);
    const target = emptyMessage(b) as DynamicMessage;
    carrier.fill(plan, message, target, {}, options);
    return target;
  };
  const carrier: Carrier = new Carrier(converter);
  // With no converter to stop it, the plan looks for changes at every depth.
  const changed = new Carrier(() => undefined).plan(from, to).pairs.find(({ change }) => change);
  if (changed) {
    throw invalidMigration(
      oldField,
      `${from.typeName}.${changed.from.name} ${changed.change}: name a function`,
    );
  }
  const convert = converter(from, to);
  return (value, options) => convert(value as DynamicMessage, options);
}
