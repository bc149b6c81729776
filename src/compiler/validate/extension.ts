import {
  Edition,
  type ExtensionRangeOptions,
  type ExtensionRangeOptions_Declaration,
  FieldDescriptorProto_Type as Type,
  ExtensionRangeOptions_VerificationState as Verification,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { camelCase } from "../../message/layout.js";
import { error } from "../diagnostics/log.js";
import { keywordOf, TYPE_KEYWORDS } from "../field-types.js";
import { DESCRIPTOR_FILE } from "../link/builtins.js";
import type { FieldElement, MessageElement } from "../link/elements.js";
import { at, atName, atType } from "../link/places.js";
import { isDelimited, isMessageSet, isRepeated, isRequired } from "../link/queries.js";
import { quote } from "../names.js";
import { OPTIONS_KINDS } from "../options/kinds.js";
import { FieldPath, MessagePath } from "../source-info/paths.js";
import { isLite } from "./file.js";
import { atNumber, type Range, rangeContaining } from "./numbers.js";

type Declaration = ExtensionRangeOptions_Declaration;

const OPTIONS_MESSAGES = new Set(Object.values(OPTIONS_KINDS).map(({ name }) => name.join(".")));
const declarationsByNumber = new WeakMap<ExtensionRangeOptions, Map<number, Declaration>>();

const isScalarName = (type: string): boolean =>
  type === "enum" || (type !== "group" && TYPE_KEYWORDS.has(type));
const isFullName = (name: string): boolean => /^\.[\w.]*\w$/.test(name) && !name.includes("..");

export function validateExtension(field: FieldElement): void {
  const { proto, owner, file } = field;
  const name = `extension ${quote(field.fullName)}`;
  if (isRequired(field)) error(at(field, FieldPath.label), "invalid_label", `${name} cannot be required`);
  if (proto.jsonName !== camelCase(field.name)) {
    error(at(field, FieldPath.jsonName), "invalid_json_name", `${name} cannot have a json_name`);
  }
  if (!owner) return;
  if (file.edition === Edition.EDITION_PROTO3 && !OPTIONS_MESSAGES.has(owner.fullName)) {
    error(
      at(field, FieldPath.extendee),
      "not_in_edition",
      `proto3 can extend options only, not ${quote(owner.fullName)}`,
    );
  }
  if (isLite(file) && !isLite(owner.file)) {
    const message = `a LITE_RUNTIME file cannot extend ${quote(owner.fullName)}, which is not in one`;
    error(at(field, FieldPath.extendee), "lite_runtime", message);
  }
  const isOptionalMessage = proto.type === Type.TYPE_MESSAGE && !isDelimited(field) && !isRepeated(field);
  if (isMessageSet(owner) && proto.type !== undefined && !isOptionalMessage) {
    error(atType(field), "invalid_message_set", `${name} of a message set must be an optional message`);
  }
  const range = rangeContaining(owner, field.number);
  if (range?.kind !== "extension") {
    const message = `${quote(owner.fullName)} has no extension range that holds ${field.number}`;
    error(atNumber(field), "invalid_field_number", message, [atName(owner), "it is defined here"]);
  } else if (owner.file.name !== DESCRIPTOR_FILE) matchDeclaration(field, owner, range);
}

/** Checks the declarations of a message's extension ranges among themselves. */
export function validateDeclarations(message: MessageElement): void {
  const names = new Set<string>();
  for (const [index, { start = 0, end = 0, options }] of message.proto.extensionRange.entries()) {
    if (!options?.declaration.length) continue;
    const fail = (fault: string) =>
      error(at(message, MessagePath.extensionRange, index), "invalid_declaration", fault);
    if (options.verification === Verification.UNVERIFIED)
      fail("a range with declarations cannot be UNVERIFIED");
    const numbers = new Set<number>();
    for (const { number = 0, fullName, type, reserved } of options.declaration) {
      const subject = `the declaration of extension ${number} in ${quote(message.fullName)}`;
      if (number < start || number >= end) fail(`${subject} is outside its range`);
      if (numbers.has(number)) fail(`${subject} is given twice`);
      numbers.add(number);
      if (fullName === undefined || type === undefined) {
        if (fullName !== type || !reserved) fail(`${subject} needs both "full_name" and "type"`);
        continue;
      }
      if (names.has(fullName)) fail(`${subject} repeats the name ${quote(fullName)}`);
      names.add(fullName);
      for (const name of isScalarName(type) ? [fullName] : [fullName, type]) {
        if (!isFullName(name))
          fail(`${subject} has ${quote(name)} where a full name with a leading dot is needed`);
      }
    }
  }
}

function matchDeclaration(field: FieldElement, owner: MessageElement, range: Range): void {
  const { options } = owner.proto.extensionRange[range.index]!;
  if (!options || (options.declaration.length === 0 && options.verification !== Verification.DECLARATION))
    return;
  let declarations = declarationsByNumber.get(options);
  if (!declarations) {
    declarations = new Map(options.declaration.map((declaration) => [declaration.number ?? 0, declaration]));
    declarationsByNumber.set(options, declarations);
  }
  const fault = mismatch(field, declarations.get(field.number));
  if (fault === undefined) return;
  const message = `extension number ${field.number} of ${quote(owner.fullName)} ${fault}`;
  error(atName(field), "declaration_mismatch", message, [range.place(), "its range is here"]);
}

function mismatch(field: FieldElement, declaration: Declaration | undefined): string | undefined {
  if (!declaration) return "is not declared, though its range needs that";
  const { reserved, fullName, type, repeated = false } = declaration;
  const actualType = field.proto.typeName ?? keywordOf(field.proto.type!);
  if (reserved) return "is declared as reserved";
  if (fullName && fullName !== `.${field.fullName}`) return `is declared with the name ${quote(fullName)}`;
  if (type && field.proto.type !== undefined && type !== actualType)
    return `is declared with the type ${quote(type)}`;
  return repeated === isRepeated(field)
    ? undefined
    : `is declared as ${repeated ? "repeated" : "not repeated"}`;
}
