import {
  DescriptorProto,
  Edition,
  FieldDescriptorProto,
  FieldOptions,
  FieldDescriptorProto_Label as Label,
  FieldDescriptorProto_Type as Type,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { create } from "../../message/copy.js";
import { formatDouble } from "../../text/syntax/numbers.js";
import { Token } from "../../text/syntax/scanner.js";
import { escapeBytes } from "../../text/syntax/strings.js";
import { error } from "../diagnostics/log.js";
import { INT32, INTEGER_RANGES, type IntegerRange, isFloatType } from "../field-types.js";
import { mapEntryNameOf } from "../names.js";
import type { Location } from "../source-info/location-table.js";
import { FieldPath, NAME } from "../source-info/paths.js";
import { isOptionNamed, parseDouble, parseListedOption, parseOptionList } from "./option.js";
import type { Parser } from "./parser.js";
import { parseType } from "./type.js";

const LABELS = new Map<string, Label>([
  ["optional", Label.LABEL_OPTIONAL],
  ["repeated", Label.LABEL_REPEATED],
  ["required", Label.LABEL_REQUIRED],
]);
const UNSIGNED: IntegerRange = [0n, INT32[1]];

/**
 * Reads a field up to its `;`, or a group up to its body. `field` already holds its oneof or extendee.
 * For a map, returns the message that holds its entries.
 */
export function parseFieldHead(
  parser: Parser,
  location: Location,
  field: FieldDescriptorProto,
): DescriptorProto | undefined {
  const { scanner } = parser;
  parseLabel(parser, location, field);
  const { start } = scanner;
  const type = scanner.accept("map") ? "map" : parseType(parser);
  const entryTypes = type === "map" && scanner.text === "<" ? parseMapTypes(parser, start, field) : undefined;
  parser.record(location, typeof type === "string" ? FieldPath.typeName : FieldPath.type, start);
  setType(field, type);
  if (
    field.label === undefined &&
    field.oneofIndex === undefined &&
    parser.edition === Edition.EDITION_PROTO2
  ) {
    const message = 'a proto2 field starts with "optional", "required" or "repeated"';
    if (scanner.kind === Token.Identifier) error(parser.since(start), "missing_label", message);
  }
  field.label ??= Label.LABEL_OPTIONAL;

  field.name = parser.name(location, NAME, "a field name");
  if (!scanner.accept("=")) parser.expected('"=" and a field number');
  parser.open(location, FieldPath.number);
  field.number = parser.int32("a field number", UNSIGNED);
  if (scanner.text === "[") parseFieldOptions(parser, location, field);
  return entryTypes && mapEntryFor(field, entryTypes);
}

function setType(field: FieldDescriptorProto, type: Type | string): void {
  if (typeof type === "string") field.typeName = type;
  else field.type = type;
}

function parseLabel(parser: Parser, location: Location, field: FieldDescriptorProto): void {
  const label = LABELS.get(parser.scanner.text);
  if (label === undefined) return;
  if (field.oneofIndex !== undefined) {
    error(parser.here, "invalid_label", "a field in a oneof takes no label");
  } else {
    field.label = label;
    if (label === Label.LABEL_OPTIONAL && parser.edition === Edition.EDITION_PROTO3)
      field.proto3Optional = true;
    if (label === Label.LABEL_OPTIONAL && parser.usesEditions) {
      const message =
        'editions have no "optional": a field has presence unless features.field_presence says not';
      error(parser.here, "not_in_edition", message);
    }
  }
  parser.open(location, FieldPath.label);
  parser.scanner.next();
}

function parseMapTypes(parser: Parser, start: number, field: FieldDescriptorProto): (Type | string)[] {
  const refuse = (message: string) => parser.fail("invalid_map", message, parser.since(start));
  if (field.oneofIndex !== undefined) refuse("a map cannot be in a oneof");
  if (field.extendee !== undefined) refuse("a map cannot be an extension");
  if (field.label !== undefined) refuse("a map takes no label");
  field.label = Label.LABEL_REPEATED;
  parser.expect("<");
  const key = parseType(parser);
  parser.expect(",");
  const value = parseType(parser);
  parser.expect(">");
  return [key, value];
}

/** The key and the value take the features that are set on the map. */
function mapEntryFor(field: FieldDescriptorProto, types: (Type | string)[]): DescriptorProto {
  field.typeName = mapEntryNameOf(field.name!);
  const entry = create(DescriptorProto, { name: field.typeName, options: { mapEntry: true } });
  const features = field.options?.uninterpretedOption.filter((option) => isOptionNamed(option, "features"));
  entry.field = types.map((type, index) => {
    const part = create(FieldDescriptorProto, {
      name: index === 0 ? "key" : "value",
      number: index + 1,
      label: Label.LABEL_OPTIONAL,
    });
    setType(part, type);
    if (features?.length) part.options = { ...create(FieldOptions), uninterpretedOption: features };
    return part;
  });
  return entry;
}

/** `default` and `json_name` are written like options, but are part of the field itself. */
function parseFieldOptions(parser: Parser, location: Location, field: FieldDescriptorProto): void {
  const { scanner } = parser;
  parseOptionList(parser, location, FieldPath.options, (list) => {
    const { text, start } = scanner;
    if (text !== "default" && text !== "json_name") {
      parseListedOption(parser, list, (field.options ??= create(FieldOptions)));
      return;
    }
    if ((text === "default" ? field.defaultValue : field.jsonName) !== undefined) {
      error(parser.here, "duplicate_option", `option "${text}" is already set`);
    }
    scanner.next();
    parser.expect("=");
    const valueStart = scanner.start;
    if (text === "default") field.defaultValue = parseDefault(parser, field.type);
    else {
      field.jsonName = parser.string("the JSON name in quotes");
      parser.record(location, FieldPath.jsonName, start);
    }
    parser.record(location, text === "default" ? FieldPath.defaultValue : FieldPath.jsonName, valueStart);
  });
}

function parseDefault(parser: Parser, type: Type | undefined): string {
  const { scanner } = parser;
  const range = INTEGER_RANGES.get(type);
  if (range) return String(parser.integer(range[0] < 0n ? "an integer" : "an unsigned integer", range));
  if (isFloatType(type)) return (scanner.accept("-") ? "-" : "") + formatDouble(parseDouble(parser));
  if (type === Type.TYPE_STRING) return parser.string("a string");
  if (type === Type.TYPE_BYTES) return escapeBytes(parser.bytes("a string"));
  // Any token will do for a named type: if the type is misspelt, that is the error to report.
  const { text } = scanner;
  if (type === Type.TYPE_BOOL && text !== "true" && text !== "false") parser.expected('"true" or "false"');
  if (text === "]" || scanner.kind === Token.End) parser.expected("a default value");
  scanner.next();
  return text;
}
