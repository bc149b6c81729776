import {
  type DescriptorProto,
  DescriptorProto_ExtensionRange,
  DescriptorProto_ReservedRange,
  type EnumDescriptorProto,
  EnumDescriptorProto_EnumReservedRange,
  ExtensionRangeOptions,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { create } from "../../message/copy.js";
import { isIdentifier, Token } from "../../text/syntax/scanner.js";
import { MAX_FIELD_NUMBER } from "../../wire/wire-type.js";
import { error, warning } from "../diagnostics/log.js";
import { INT32, type IntegerRange } from "../field-types.js";
import { MAX_INT32 } from "../limits.js";
import { quote } from "../names.js";
import type { Location } from "../source-info/location-table.js";
import { EnumPath, MessagePath, RangePath } from "../source-info/paths.js";
import { findOption, parseListedOption, parseOptionList } from "./option.js";
import type { Parser } from "./parser.js";

/** The end of a message's range is stored exclusive, so it needs room for one more. */
const FIELD_NUMBERS: IntegerRange = [0n, INT32[1] - 1n];

interface ParsedRange {
  location: Location;
  start: number;
  /** Inclusive; `undefined` for `max`. */
  last: number | undefined;
}

export function parseExtensionRanges(parser: Parser, parent: Location, message: DescriptorProto): void {
  const { locations, scanner } = parser;
  const statement = parser.open(parent, MessagePath.extensionRange);
  parser.expect("extensions");
  const ranges = parseRanges(parser, statement, message.extensionRange.length, FIELD_NUMBERS);
  const options = scanner.text === "[" ? create(ExtensionRangeOptions) : undefined;
  if (options) {
    const first = locations.length;
    parseOptionList(parser, ranges[0]!.location, RangePath.options, (list) =>
      parseListedOption(parser, list, options),
    );
    const end = locations.length;
    for (const range of ranges.slice(1)) locations.copy(first, end, range.location);
  }
  endStatement(parser, statement);
  for (const range of ranges) {
    const proto = create(DescriptorProto_ExtensionRange, exclusive(range));
    proto.options = options && { ...options };
    message.extensionRange.push(proto);
  }
}

export function parseMessageReserved(parser: Parser, parent: Location, message: DescriptorProto): void {
  for (const range of parseReserved(parser, parent, MessagePath, message, FIELD_NUMBERS)) {
    message.reservedRange.push(create(DescriptorProto_ReservedRange, exclusive(range)));
  }
}

export function parseEnumReserved(parser: Parser, parent: Location, proto: EnumDescriptorProto): void {
  for (const { start, last = MAX_INT32 } of parseReserved(parser, parent, EnumPath, proto, INT32)) {
    proto.reservedRange.push(create(EnumDescriptorProto_EnumReservedRange, { start, end: last }));
  }
}

/** Fills in `max`, which depends on an option that may come later in the message. */
export function closeOpenRanges(message: DescriptorProto): void {
  const isMessageSet =
    findOption(message.options?.uninterpretedOption, "message_set_wire_format")?.identifierValue === "true";
  const end = isMessageSet ? MAX_INT32 : MAX_FIELD_NUMBER + 1;
  for (const range of message.extensionRange) range.end ??= end;
  for (const range of message.reservedRange) range.end ??= end;
}

const exclusive = ({ start, last }: ParsedRange) => ({
  start,
  end: last === undefined ? undefined : last + 1,
});

/** Adds reserved names to `proto`, or returns reserved ranges. */
function parseReserved(
  parser: Parser,
  parent: Location,
  paths: { reservedName: number; reservedRange: number },
  proto: DescriptorProto | EnumDescriptorProto,
  bounds: IntegerRange,
): ParsedRange[] {
  const { scanner } = parser;
  const { start } = scanner;
  parser.expect("reserved");
  const hasNames = scanner.kind === Token.String || scanner.kind === Token.Identifier;
  const statement = parser.record(parent, hasNames ? paths.reservedName : paths.reservedRange, start);
  const ranges = hasNames ? [] : parseRanges(parser, statement, proto.reservedRange.length, bounds);
  const names: string[] = [];
  if (hasNames) {
    do names.push(parseReservedName(parser, statement, proto.reservedName.length + names.length));
    while (scanner.accept(","));
  }
  endStatement(parser, statement);
  for (const name of names) proto.reservedName.push(name);
  return ranges;
}

function parseReservedName(parser: Parser, statement: Location, index: number): string {
  const { start, kind } = parser.scanner;
  const isQuoted = kind === Token.String;
  const name = isQuoted ? parser.string("a name") : parser.identifier("a name");
  parser.record(statement, index, start);
  if (isQuoted === parser.usesEditions) {
    const rule = isQuoted ? "without quotes in editions" : "in quotes in proto2 and proto3";
    error(parser.since(start), "not_in_edition", `a reserved name is written ${rule}`);
  } else if (!isIdentifier(name)) {
    warning(
      parser.since(start),
      "invalid_reserved_name",
      `the reserved name ${quote(name)} is not an identifier`,
    );
  }
  return name;
}

function parseRanges(
  parser: Parser,
  statement: Location,
  firstIndex: number,
  bounds: IntegerRange,
): ParsedRange[] {
  const { scanner } = parser;
  const ranges: ParsedRange[] = [];
  do {
    const location = parser.open(statement, firstIndex + ranges.length);
    const { start: from, end: firstTokenEnd } = scanner;
    const start = parser.int32("a number or a range", bounds);
    parser.record(location, RangePath.start, from);
    let last: number | undefined = start;
    if (scanner.accept("to")) {
      const to = scanner.start;
      last = scanner.accept("max") ? undefined : parser.int32('a number or "max"', bounds);
      parser.record(location, RangePath.end, to);
    } else {
      // protoc locates the end of a lone number at its first token, even when that is a minus sign.
      parser.locations.setEnd(parser.record(location, RangePath.end, from), firstTokenEnd);
    }
    parser.close(location);
    ranges.push({ location, start, last });
  } while (scanner.accept(","));
  return ranges;
}

function endStatement(parser: Parser, statement: Location): void {
  parser.terminate(";", statement);
  parser.close(statement);
}
