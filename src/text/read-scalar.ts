import { didYouMean } from "../descriptor/suggest.js";
import type { EnumDescriptor, FieldDescriptor } from "../descriptor/types.js";
import {
  AS_NUMBER,
  BOOL,
  BYTES,
  DOUBLE,
  FLOAT,
  is64Bit,
  isSigned,
  STRING,
  VALIDATE_UTF8,
} from "../message/field-type.js";
import type { Field } from "../message/layout.js";
import { represent64 } from "../message/scalar.js";
import { hasEscapedBytes } from "../wire/utf8.js";
import { readScalar, type TextParser, type TextScalar } from "./syntax/parser.js";
import { boolOf, floatOf, integerOf } from "./syntax/scalars.js";
import { byteStringToBytes, byteStringToText, shorten } from "./syntax/strings.js";

const INT32_RANGE = [-0x8000_0000n, 0x7fff_ffffn] as const;
const UINT32_RANGE = [0n, 0xffff_ffffn] as const;
const INT64_RANGE = [-0x8000_0000_0000_0000n, 0x7fff_ffff_ffff_ffffn] as const;
export const UINT64_RANGE = [0n, 0xffff_ffff_ffff_ffffn] as const;

/** Reads one value of a scalar or enum field, in the exact form that a message holds. */
export function readScalarValue(parser: TextParser, field: Field, descriptor: FieldDescriptor): unknown {
  const token = readScalar(parser.scanner) ?? parser.expected(expectation(field, descriptor));
  const value = convert(parser, field, descriptor, token);
  if (value !== undefined) return value;
  const reason = `expected ${expectation(field, descriptor)}, found ${describeToken(token)}`;
  return parser.fail("invalid_type", reason, token.offset);
}

/** Gives `undefined` for a token of the wrong kind. */
function convert(parser: TextParser, field: Field, descriptor: FieldDescriptor, token: TextScalar): unknown {
  const { type, flags } = field;
  if (token.kind === "string") {
    if (type !== STRING) return type === BYTES ? byteStringToBytes(token.bytes) : undefined;
    const text = byteStringToText(token.bytes);
    if (flags & VALIDATE_UTF8 && hasEscapedBytes(text))
      parser.fail("invalid_utf8", "a string is not valid UTF-8", token.offset);
    return text;
  }
  if (type === STRING || type === BYTES) return undefined;
  if (type === BOOL) return boolOf(token);
  if (type === DOUBLE || type === FLOAT) {
    const number = floatOf(token);
    return number !== undefined && type === FLOAT ? Math.fround(number) : number;
  }
  if (descriptor.enum && token.kind === "identifier" && !token.negative)
    return enumNumber(parser, descriptor.enum, token.text, token.offset);
  if (token.kind !== "integer") return undefined;

  const tooLarge = (range: string) =>
    parser.fail("out_of_range", `${describeToken(token)} is out of range for ${range}`, token.offset);
  const [signed, unsigned] = is64Bit(type) ? [INT64_RANGE, UINT64_RANGE] : [INT32_RANGE, UINT32_RANGE];
  const [min, max] = isSigned(type) ? signed : unsigned;
  const integer = integerOf(token, min, max) ?? tooLarge(descriptor.type);
  const number = Number(integer);
  if (flags & AS_NUMBER && !Number.isSafeInteger(number)) tooLarge("a safe integer");
  if (field.closedValues?.has(number) === false) tooLarge(`the closed enum ${descriptor.enum!.fullName}`);
  return is64Bit(type) ? represent64(integer, flags) : number;
}

function enumNumber(parser: TextParser, enumType: EnumDescriptor, name: string, offset: number): number {
  const value = enumType.valueByName(name);
  if (value) return value.number;
  const names = enumType.values.map((each) => each.name);
  const prefixed = names.find((each) => each.endsWith(`_${name.toUpperCase()}`));
  const hint = didYouMean(name, names) || (prefixed ? `; did you mean "${prefixed}"?` : "");
  return parser.fail("unknown_enum_value", `${enumType.fullName} has no value ${quote(name)}${hint}`, offset);
}

function expectation({ type }: Field, descriptor: FieldDescriptor): string {
  if (type === STRING || type === BYTES) return "a string in quotes";
  if (type === BOOL) return "true or false";
  if (type === DOUBLE || type === FLOAT) return "a decimal number, inf or nan";
  return descriptor.enum ? `a value of ${descriptor.enum.fullName}` : "an integer";
}

function describeToken(token: TextScalar): string {
  return token.kind === "string" ? "a string" : shorten((token.negative ? "-" : "") + token.text);
}

/** A name from the input, for an error message. */
export const quote = (name: string): string => `"${shorten(name)}"`;
