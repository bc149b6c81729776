import {
  UninterpretedOption,
  UninterpretedOption_NamePart,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { create } from "../../message/copy.js";
import { isDecimal, parseInteger } from "../../text/syntax/numbers.js";
import { Token } from "../../text/syntax/scanner.js";
import { byteStringToBytes } from "../../text/syntax/strings.js";
import { INT64 } from "../field-types.js";
import type { Location } from "../source-info/location-table.js";
import { UNINTERPRETED_OPTION } from "../source-info/paths.js";
import type { Parser } from "./parser.js";

/** Any of the `...Options` messages. */
export interface Options {
  uninterpretedOption: UninterpretedOption[];
}

/** Reads `option name = value;`. `field` is the number of the options within `parent`. */
export function parseOptionStatement(
  parser: Parser,
  parent: Location,
  field: number,
  options: Options,
): void {
  const outer = parser.open(parent, field);
  const location = parser.open(outer, UNINTERPRETED_OPTION);
  parser.expect("option");
  const option = parseAssignment(parser);
  parser.terminate(";", location);
  addOption(parser, location, option, options);
  parser.close(outer);
}

/** Reads `[item, item]` and gives its location to `item`. */
export function parseOptionList(
  parser: Parser,
  parent: Location,
  field: number,
  item: (list: Location) => void,
): void {
  const list = parser.open(parent, field);
  parser.expect("[");
  do item(list);
  while (parser.scanner.accept(","));
  if (!parser.scanner.accept("]")) parser.expected('"," or "]"');
  parser.close(list);
}

/** Reads `name = value` inside square brackets. */
export function parseListedOption(parser: Parser, list: Location, options: Options): void {
  const location = parser.open(list, UNINTERPRETED_OPTION);
  addOption(parser, location, parseAssignment(parser), options);
}

/** The first option that is written with this plain name, which may go on with `.more`. */
export function findOption(
  options: readonly UninterpretedOption[] | undefined,
  name: string,
): UninterpretedOption | undefined {
  return options?.find((option) => isOptionNamed(option, name));
}

export function isOptionNamed({ name: [first] }: UninterpretedOption, name: string): boolean {
  return first?.namePart === name && !first.isExtension;
}

/** Reads an unsigned number, `inf` or `nan`. */
export function parseDouble(parser: Parser): number {
  const { kind, text } = parser.scanner;
  if (kind === Token.Integer && !isDecimal(text))
    return Number(parser.integer("a number", [0n, 2n ** 64n - 1n]));
  if (kind !== Token.Integer && kind !== Token.Float && text !== "inf" && text !== "nan") {
    parser.expected("a number");
  }
  parser.scanner.next();
  return text === "inf" ? Number.POSITIVE_INFINITY : Number.parseFloat(text);
}

function addOption(parser: Parser, location: Location, option: UninterpretedOption, options: Options): void {
  parser.close(location);
  parser.locations.optionAt.set(location, option);
  options.uninterpretedOption.push(option);
}

function parseAssignment(parser: Parser): UninterpretedOption {
  const { scanner } = parser;
  const option = create(UninterpretedOption);
  const nameStart = scanner.start;
  do {
    const part = create(UninterpretedOption_NamePart);
    part.isExtension = scanner.accept("(");
    if (part.isExtension) {
      part.namePart = (scanner.accept(".") ? "." : "") + parser.dottedName("the name of an extension");
      parser.expect(")");
    } else part.namePart = parser.identifier("an option name");
    option.name.push(part);
  } while (scanner.accept("."));
  const nameEnd = scanner.previousEnd;
  parser.expect("=");
  const valueStart = scanner.start;
  parseValue(parser, option);
  parser.locations.optionSpans.set(option, { nameStart, nameEnd, valueStart, valueEnd: scanner.previousEnd });
  return option;
}

function parseValue(parser: Parser, option: UninterpretedOption): void {
  const { scanner } = parser;
  if (scanner.kind === Token.String) option.stringValue = byteStringToBytes(parser.bytes("a string"));
  else if (scanner.kind === Token.Identifier) option.identifierValue = parser.identifier("a name");
  else if (scanner.text === "{") option.aggregateValue = parseAggregate(parser);
  else if (scanner.accept("-")) {
    // As in protoc, the sign before an aggregate is ignored.
    if (scanner.text === "{") option.aggregateValue = parseAggregate(parser);
    else parseNumber(parser, option, true);
  } else if (scanner.kind === Token.Integer || scanner.kind === Token.Float)
    parseNumber(parser, option, false);
  else parser.expected("an option value");
}

/** An integer that does not fit in 64 bits counts as a floating-point number. */
function parseNumber(parser: Parser, option: UninterpretedOption, negative: boolean): void {
  const { scanner } = parser;
  const magnitude = scanner.kind === Token.Integer ? parseInteger(scanner.text) : undefined;
  if (magnitude === undefined || (negative && -magnitude < INT64[0])) {
    option.doubleValue = negative ? -parseDouble(parser) : parseDouble(parser);
    return;
  }
  if (negative) option.negativeIntValue = -magnitude;
  else option.positiveIntValue = magnitude;
  scanner.next();
}

/** The source between a pair of braces. It is read as text format when the option's type is known. */
function parseAggregate(parser: Parser): string {
  const { scanner } = parser;
  const start = scanner.end;
  for (let depth = 0; ; scanner.next()) {
    if (scanner.kind === Token.End) parser.expected('"}"');
    if (scanner.text === "{") depth++;
    else if (scanner.text === "}" && --depth === 0) break;
  }
  const text = scanner.source.slice(start, scanner.start);
  scanner.next();
  return text;
}
