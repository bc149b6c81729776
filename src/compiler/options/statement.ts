import {
  FieldDescriptorProto_Type as Type,
  type UninterpretedOption,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { error } from "../diagnostics/log.js";
import { INTEGER_RANGES, isFloatType } from "../field-types.js";
import { MAX_OPTION_NESTING } from "../limits.js";
import type { Element, FieldElement, MessageElement } from "../link/elements.js";
import { atStatement } from "../link/places.js";
import { aKind, fieldNamed, isRepeated, namesOf, valueNamed } from "../link/queries.js";
import { isExtension, type Resolver } from "../link/resolver.js";
import { quote } from "../names.js";
import { isOptionNamed } from "../parse/option.js";
import { AggregateReader } from "./aggregate.js";
import { describeExpected, floatToWire, integerToFloat, integerToWire, type WireScalar } from "./scalars.js";
import type { Value } from "./value.js";

/** The name of an option as written, in quotes. */
export function optionName({ name }: UninterpretedOption, parts = name.length): string {
  const written = name
    .slice(0, parts)
    .map((part) => (part.isExtension ? `(${part.namePart})` : part.namePart));
  return quote(written.join("."));
}

/** The field that each part of an option's name stands for, or `undefined` after an error. */
export function resolveName(
  element: Element,
  statement: UninterpretedOption,
  options: MessageElement,
  resolver: Resolver,
): FieldElement[] | undefined {
  const fail = (code: string, message: string) => void error(atStatement(element, statement), code, message);
  const { name: parts } = statement;
  if (parts.length === 0)
    return fail("invalid_descriptor", `an option of ${quote(element.fullName)} has no name`);
  if (parts.length > MAX_OPTION_NESTING) {
    return fail("limit_exceeded", `the name of an option has at most ${MAX_OPTION_NESTING} parts`);
  }
  if (parts[0]!.namePart === "uninterpreted_option")
    return fail("invalid_option", '"uninterpreted_option" cannot be set');
  if (element.kind === "message" && isOptionNamed(statement, "map_entry")) {
    return fail("invalid_option", '"map_entry" cannot be set; write a field of type map<Key, Value>');
  }

  const fields: FieldElement[] = [];
  let type = options;
  for (const part of parts) {
    const name = part.namePart ?? "";
    const found = part.isExtension ? resolver.lookup(name, element.scope) : fieldNamed(type, name);
    if (!found && part.isExtension) {
      return void resolver.reportMissing(atStatement(element, statement), "option", name, element.scope);
    }
    if (!found)
      return fail("unknown_option", unknownField(element, name, type, fields.length === 0, resolver));
    if (found.kind === "field" && (!found.owner || found.proto.type === undefined)) return undefined;
    if (found.kind !== "field" || found.owner !== type) {
      const actual = found.kind === "field" ? `a field of ${quote(found.owner!.fullName)}` : aKind(found);
      return fail(
        "unknown_option",
        `${quote(name)} is ${actual}, not an extension of ${quote(type.fullName)}`,
      );
    }
    if (found.file === element.file && isOptionNamed(statement, "features")) {
      return fail(
        "invalid_feature",
        `feature ${optionName(statement)} cannot be used in the file that defines it`,
      );
    }
    if (fields.push(found) === parts.length) break;
    if (!found.message || isRepeated(found)) {
      const reason = found.message
        ? "is repeated, so each value is set whole, in braces"
        : "is not a message";
      return fail("invalid_option", `option ${optionName(statement, fields.length)} ${reason}`);
    }
    type = found.message;
  }
  return fields;
}

function unknownField(
  element: Element,
  name: string,
  type: MessageElement,
  isFirst: boolean,
  resolver: Resolver,
) {
  const extension = resolver.lookup(name, element.scope);
  const known = namesOf(type.fields, isFirst && element.kind === "field" ? ["default", "json_name"] : []);
  const hint =
    extension && isExtension(extension)
      ? `; did you mean "(${name})"?`
      : element.file.log.suggest(name, known);
  const fault = isFirst ? `${aKind(element)} has no option` : `${quote(type.fullName)} has no field`;
  return `${fault} ${quote(name)}${hint}`;
}

/** The value that an option gives to `field`, or `undefined` after an error. */
export function resolveValue(
  element: Element,
  statement: UninterpretedOption,
  field: FieldElement,
  resolver: Resolver,
): Value | undefined {
  const { aggregateValue, identifierValue } = statement;
  const { log } = element.file;
  if (field.message && aggregateValue !== undefined) {
    const placeOf = (offset: number) => {
      const start = atStatement(element, statement, "value").start + 1 + offset;
      return log.place(start, start + aggregateValue.slice(offset, offset + 100).search(/[^\w.]|$/));
    };
    return new AggregateReader(resolver, placeOf).read(aggregateValue, field.message);
  }
  const value = field.message ? undefined : scalarValue(statement, field);
  if (value !== undefined) {
    if (field.enum) resolver.usedFiles.add(field.enum.file);
    return value;
  }
  let message = `option ${optionName(statement)} takes `;
  if (field.message) message += "a message in braces, or sets one field with a dot";
  else if (field.enum && identifierValue !== undefined) {
    const hint = log.suggest(identifierValue, namesOf(field.enum.values));
    message += `a value of ${quote(field.enum.fullName)}, which has no ${quote(identifierValue)}${hint}`;
  } else message += describeExpected(field.proto.type);
  error(atStatement(element, statement, "value"), "invalid_option_value", message);
  return undefined;
}

function scalarValue(statement: UninterpretedOption, field: FieldElement): WireScalar | undefined {
  const { type } = field.proto;
  const { identifierValue: word, negativeIntValue, doubleValue } = statement;
  const integer = statement.positiveIntValue ?? negativeIntValue;
  const range = INTEGER_RANGES.get(type);
  if (range) {
    const [min, max] = range;
    const fits =
      integer !== undefined &&
      integer >= min &&
      integer <= max &&
      (min < 0n || negativeIntValue === undefined);
    return fits ? integerToWire(type, integer) : undefined;
  }
  if (isFloatType(type)) {
    if (integer !== undefined) return floatToWire(type, integerToFloat(type, integer));
    const number = word === "inf" ? Number.POSITIVE_INFINITY : word === "nan" ? Number.NaN : doubleValue;
    return number === undefined ? undefined : floatToWire(type, number);
  }
  if (type === Type.TYPE_BOOL) return word === "true" ? 1n : word === "false" ? 0n : undefined;
  if (!field.enum) return statement.stringValue;
  const value = valueNamed(field.enum, word ?? "");
  return value && integerToWire(type, BigInt(value.number));
}
