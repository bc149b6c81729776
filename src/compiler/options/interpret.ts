import type { UninterpretedOption } from "../../gen/google/protobuf/descriptor_pb.js";
import { encode } from "../../message/encode.js";
import { ProtobufError } from "../../wire/error.js";
import { decodeRawFields } from "../../wire/raw-fields.js";
import { error } from "../diagnostics/log.js";
import { NO_STATEMENTS } from "../link/declare.js";
import type { Element, FieldElement, FileElement, MessageElement } from "../link/elements.js";
import { atStatement } from "../link/places.js";
import { isRepeated } from "../link/queries.js";
import type { Resolver } from "../link/resolver.js";
import type { Options } from "../parse/option.js";
import { resolveFeatures } from "./features.js";
import { decodeOptions, OPTION_DEPTH, OPTIONS_KINDS } from "./kinds.js";
import { optionName, resolveName, resolveValue } from "./statement.js";
import { MessageValue, type Value } from "./value.js";
import { toRawField, writeValue } from "./value-codec.js";

/** Gives the schema's definition of an element's options message. */
export type OptionsTypeOf = (element: Element) => MessageElement;

/** A field that the options of one element have set, and the fields set within it. */
interface Assignment {
  statement: UninterpretedOption | undefined;
  /** Of a repeated field, the values set one by one. */
  count: number;
  within: Map<FieldElement, Assignment> | undefined;
}

/**
 * Turns the options of a file into wire fields, and resolves its features. The built-in options go first, since
 * how a custom option is encoded can depend on features set in the same file.
 */
export function interpretOptions(file: FileElement, resolver: Resolver, optionsTypeOf: OptionsTypeOf): void {
  const withOptions = file.elements.filter(({ proto }) => proto.options !== undefined);
  for (const element of withOptions) {
    const proto: { options?: Options | undefined } = element.proto;
    proto.options!.uninterpretedOption = [];
    const isGiven = !file.locations || element.statements.length === 0;
    const given = isGiven && encode(OPTIONS_KINDS[element.kind].type, proto.options!, OPTION_DEPTH);
    element.optionFields = given ? decodeRawFields(given, OPTION_DEPTH) : [];
    if (interpret(element, false, resolver, optionsTypeOf))
      proto.options = decodeOptions(element, element.optionFields);
  }
  resolveFeatures(file);
  for (const element of withOptions) interpret(element, true, resolver, optionsTypeOf);
}

/** Interprets either the custom options of an element or the others, and tells whether it has any. */
function interpret(
  element: Element,
  custom: boolean,
  resolver: Resolver,
  optionsTypeOf: OptionsTypeOf,
): boolean {
  let assigned: Assignment | undefined;
  for (const statement of element.statements) {
    if ((statement.name[0]?.isExtension === true) !== custom) continue;
    assigned ??= { statement: undefined, count: 0, within: undefined };
    const options = optionsTypeOf(element);
    resolver.usedFiles.add(options.file);
    const fields = resolveName(element, statement, options, resolver);
    const leaf = fields?.at(-1);
    if (!fields || !leaf) continue;

    const assignment = fields.reduce((outer, field) => assign(outer, field, statement), assigned);
    const path = fields.map(({ number }) => number);
    if (isRepeated(leaf)) path.push(assignment.count++);
    else if (assignment.statement !== statement) {
      error(
        atStatement(element, statement),
        "duplicate_option",
        `option ${optionName(statement)} is already set`,
        [atStatement(element, assignment.statement), "it is first set here"],
      );
      continue;
    }
    element.file.optionPaths.set(statement, path);

    const value = resolveValue(element, statement, leaf, resolver);
    if (value === undefined) continue;
    if (!isRepeated(leaf)) assignWithin(assignment, value, statement);
    try {
      let raw = toRawField(leaf, value instanceof MessageValue ? writeValue(value) : value);
      for (let i = fields.length - 2; i >= 0; i--) raw = toRawField(fields[i]!, [raw]);
      element.optionFields!.push(raw);
    } catch (cause) {
      // Field numbers are validated after options, which validation needs.
      if (!(cause instanceof ProtobufError) || cause.code !== "out_of_range") throw cause;
      error(
        atStatement(element, statement),
        "invalid_field_number",
        `option ${optionName(statement)}: ${cause.reason}`,
      );
    }
  }
  return assigned !== undefined;
}

function assign(outer: Assignment, field: FieldElement, statement: UninterpretedOption): Assignment {
  outer.within ??= new Map();
  let assignment = outer.within.get(field);
  if (!assignment) outer.within.set(field, (assignment = { statement, count: 0, within: undefined }));
  return assignment;
}

function assignWithin(outer: Assignment, value: Value, statement: UninterpretedOption): void {
  if (!(value instanceof MessageValue)) return;
  for (const [field, [inner]] of value.fields) {
    if (!isRepeated(field)) assignWithin(assign(outer, field, statement), inner!, statement);
  }
}

/** Options as written are the larger part of a linked file, and only its own diagnostics need them. */
export function forgetStatements(file: FileElement): void {
  file.locations?.settleOptions(file.optionPaths);
  file.optionPaths.clear();
  for (const element of file.elements) {
    element.statements = NO_STATEMENTS;
    // A copy has no spare room.
    element.optionFields &&= element.optionFields.slice();
  }
}
