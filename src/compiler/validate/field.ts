import {
  Edition,
  FieldOptions_JSType,
  FieldDescriptorProto_Label as Label,
  FieldDescriptorProto_Type as Type,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { MAX_FIELD_NUMBER } from "../../wire/wire-type.js";
import { error } from "../diagnostics/log.js";
import { INT32, INTEGER_RANGES } from "../field-types.js";
import type { FieldElement, MessageElement } from "../link/elements.js";
import { at, atName, atOption, atType } from "../link/places.js";
import { isClosed, isDelimited, isMapEntry, isPackable, isRepeated } from "../link/queries.js";
import { quote } from "../names.js";
import { FieldPath } from "../source-info/paths.js";
import { validateExtension } from "./extension.js";
import { validateEditionsField } from "./field-features.js";
import { atNumber, LIBRARY_NUMBERS } from "./numbers.js";

const nameOf = (field: FieldElement): string => `field ${quote(field.fullName)}`;

export function validateField(field: FieldElement): void {
  const { proto, file } = field;
  validateNumber(field);
  if (!file.locations) validateShape(field);
  if (field.isExtension) validateExtension(field);
  if (proto.jsonName!.includes("\0")) {
    error(
      at(field, FieldPath.jsonName),
      "invalid_json_name",
      `the JSON name of ${nameOf(field)} holds U+0000`,
    );
  }
  if (field.message && isMapEntry(field.message)) validateMap(field, field.message);
  if (proto.options && proto.type !== undefined) validateOptions(field);
  if (file.edition === Edition.EDITION_PROTO3) validateProto3(field);
  else if (file.edition >= Edition.EDITION_2023) validateEditionsField(field);
}

function validateNumber(field: FieldElement): void {
  const { number, isExtension } = field;
  const { first, last } = LIBRARY_NUMBERS;
  // An extension is held to the ranges of its message, which in a message set go further.
  if (!isExtension && (number < 1 || number > MAX_FIELD_NUMBER)) {
    error(
      atNumber(field),
      "invalid_field_number",
      `the number of ${nameOf(field)} must be from 1 to ${MAX_FIELD_NUMBER}`,
    );
  } else if (number >= first && number <= last && field.file.isInput) {
    const message = `${nameOf(field)} has a number from ${first} to ${last}, which the protobuf libraries reserve`;
    error(atNumber(field), "invalid_field_number", message);
  }
}

/** What the grammar guarantees of a file that came from text. */
function validateShape(field: FieldElement): void {
  const { proto, oneof, isExtension } = field;
  const fail = (fault: string) => error(atName(field), "invalid_descriptor", `${nameOf(field)} ${fault}`);
  if (!isExtension && proto.extendee !== undefined)
    fail("has an extendee, but is not listed as an extension");
  if (proto.oneofIndex !== undefined && !oneof) fail("has the index of a oneof that it cannot be in");
  if (oneof && proto.label !== Label.LABEL_OPTIONAL)
    fail("is in a oneof, so it cannot be repeated or required");
  if (!proto.proto3Optional) return;
  if (field.file.edition !== Edition.EDITION_PROTO3) fail("is marked proto3_optional outside proto3");
  else if (!oneof && !isExtension) fail("is marked proto3_optional, so it needs a oneof of its own");
}

function validateMap(field: FieldElement, entry: MessageElement): void {
  const fail = (fault: string) => error(atType(field), "invalid_map", `${nameOf(field)} ${fault}`);
  if (entry.mapField !== field || !isRepeated(field)) {
    fail(`cannot have the type ${quote(entry.fullName)}, which is the entry of a map`);
    return;
  }
  const [key, value] = entry.fields;
  const isPart = (part: FieldElement | undefined, name: string, number: number) =>
    part?.name === name && part.number === number && part.proto.label === Label.LABEL_OPTIONAL;
  if (
    entry.members.size > 2 ||
    entry.proto.extensionRange.length > 0 ||
    !isPart(key, "key", 1) ||
    !isPart(value, "value", 2)
  ) {
    fail('is a map, so its entry must hold only "key" = 1 and "value" = 2');
    return;
  }
  const { type } = key!.proto;
  if (
    type !== undefined &&
    !INTEGER_RANGES.has(type) &&
    type !== Type.TYPE_STRING &&
    type !== Type.TYPE_BOOL
  ) {
    fail("is a map, so its key must be an integer, a bool or a string");
  }
  if (value!.enum?.values[0]?.number)
    fail(`is a map, so the first value of ${quote(value!.enum.fullName)} must be 0`);
}

function validateOptions(field: FieldElement): void {
  const { type, options } = field.proto;
  const { lazy, unverifiedLazy, packed, jstype } = options!;
  const fail = (option: string, rule: string) =>
    error(
      atOption(field, option),
      "invalid_option",
      `"${option}" cannot be set on ${nameOf(field)}: it is for ${rule}`,
    );
  if ((lazy || unverifiedLazy) && (type !== Type.TYPE_MESSAGE || isDelimited(field))) {
    fail(lazy ? "lazy" : "unverified_lazy", "length-prefixed messages");
  }
  if (unverifiedLazy && field.isExtension) fail("unverified_lazy", "fields that are not extensions");
  if (packed && !isPackable(field)) fail("packed", "repeated numbers, bools and enums");
  const is64Bit = (INTEGER_RANGES.get(type) ?? INT32)[1] >> 32n > 0n;
  if (jstype !== undefined && jstype !== FieldOptions_JSType.JS_NORMAL && !is64Bit)
    fail("jstype", "64-bit integers");
}

function validateProto3(field: FieldElement): void {
  const { label, type, defaultValue } = field.proto;
  const lacks = (part: number, what: string) =>
    error(at(field, part), "not_in_edition", `proto3 has no ${what}, but ${nameOf(field)} has one`);
  if (label === Label.LABEL_REQUIRED) lacks(FieldPath.label, '"required" label');
  if (defaultValue !== undefined) lacks(FieldPath.defaultValue, "explicit defaults");
  if (type === Type.TYPE_GROUP) lacks(FieldPath.type, "group types");
  if (isClosed(field.enum)) {
    const message = `${nameOf(field)} is in proto3, so it cannot use the closed enum ${quote(field.enum!.fullName)}`;
    error(atType(field), "closed_enum", message);
  }
}
