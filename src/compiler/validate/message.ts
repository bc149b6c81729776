import { Edition, FeatureSet_JsonFormat } from "../../gen/google/protobuf/descriptor_pb.js";
import { camelCase } from "../../message/layout.js";
import { error, warning } from "../diagnostics/log.js";
import { MAX_FIELDS, MAX_MESSAGE_NESTING } from "../limits.js";
import type { FieldElement, MessageElement, OneofElement } from "../link/elements.js";
import { at, atName, atOption, pathOf } from "../link/places.js";
import { isMessageSet } from "../link/queries.js";
import { quote } from "../names.js";
import { FieldPath, MessagePath } from "../source-info/paths.js";
import { validateDeclarations } from "./extension.js";
import { validateDistinctNumbers, validateReservations } from "./numbers.js";

export function validateMessage(message: MessageElement): void {
  const { proto, fields, fullName } = message;
  if (message.parent.kind === "message" && pathOf(message).length > 2 * MAX_MESSAGE_NESTING) {
    error(atName(message), "limit_exceeded", `messages nest more than ${MAX_MESSAGE_NESTING} deep`);
  }
  if (fields.length > MAX_FIELDS) {
    error(atName(message), "limit_exceeded", `${quote(fullName)} has more than ${MAX_FIELDS} fields`);
  }
  validateReservations(message);
  validateDistinctNumbers(message);
  if (proto.extensionRange.length > 0) validateDeclarations(message);
  if (!proto.options?.deprecatedLegacyJsonFieldConflicts) validateJsonNames(message);

  if (message.file.edition === Edition.EDITION_PROTO3) {
    if (proto.extensionRange.length > 0) {
      const text = `proto3 has no extension ranges, but ${quote(fullName)} declares one`;
      error(at(message, MessagePath.extensionRange, 0), "not_in_edition", text);
    }
    if (isMessageSet(message)) {
      error(atOption(message, "message_set_wire_format"), "not_in_edition", "proto3 has no message sets");
    }
  }
  if (isMessageSet(message) && fields[0]) {
    error(
      atName(fields[0]),
      "invalid_message_set",
      `the message set ${quote(fullName)} can have extensions only`,
    );
  }
}

const isSynthetic = (oneof: OneofElement | undefined): boolean =>
  oneof?.fields.length === 1 && oneof.fields[0]!.proto.proto3Optional === true;

export function validateOneof(oneof: OneofElement): void {
  const { fields, fullName, parent, index } = oneof;
  const fail = (code: string, fault: string) =>
    error(atName(oneof), code, `oneof ${quote(fullName)} ${fault}`);
  if (fields.length === 0) {
    if (!oneof.file.lacksMembers) fail("empty_oneof", "needs at least one field");
  } else if (fields.at(-1)!.index - fields[0]!.index >= fields.length) {
    fail("invalid_descriptor", "has other fields between its own");
  } else if (!isSynthetic(oneof) && fields.some(({ proto }) => proto.proto3Optional)) {
    fail("invalid_descriptor", "holds a proto3 optional field, so it can hold no other");
  } else if (index > 0 && isSynthetic(parent.oneofs[index - 1]) && !isSynthetic(oneof)) {
    fail("invalid_descriptor", "must come before the oneofs of proto3 optional fields");
  }
}

/** Default names must differ too, even where `json_name` replaces them, since field masks use them. */
function validateJsonNames(message: MessageElement): void {
  const byDefaultName = new Map<string, FieldElement>();
  const custom = new Set<FieldElement>();
  const isLenient = message.features.jsonFormat === FeatureSet_JsonFormat.LEGACY_BEST_EFFORT;

  function claim(names: Map<string, FieldElement>, name: string, field: FieldElement): void {
    const other = names.get(name);
    if (!other) names.set(name, field);
    if (!other || other.name === field.name) return;
    const customCount = names === byDefaultName ? 0 : Number(custom.has(field)) + Number(custom.has(other));
    const text = `${quote(field.fullName)} and ${quote(other.name)} both have the JSON name ${quote(name)}`;
    const report = isLenient && customCount < 2 ? warning : error;
    report(atName(field), "json_name_conflict", text, [atName(other), "the other field is here"]);
  }

  for (const field of message.fields) {
    const name = camelCase(field.name);
    if (name !== field.proto.jsonName) custom.add(field);
    claim(byDefaultName, name, field);
  }
  if (custom.size === 0) return;
  const byName = new Map<string, FieldElement>();
  for (const field of message.fields) {
    const name = field.proto.jsonName!;
    if (!(name.startsWith("[") && name.endsWith("]"))) claim(byName, name, field);
    else
      error(
        at(field, FieldPath.jsonName),
        "invalid_json_name",
        `the JSON name ${quote(name)} would be read as an extension`,
      );
  }
}
