import { Edition, FieldDescriptorProto_Type as Type } from "../../gen/google/protobuf/descriptor_pb.js";
import { TYPE_KEYWORDS } from "../field-types.js";
import type { Parser } from "./parser.js";

/** The unstable edition renames the integer types, and gives the plain names to the fixed-width ones. */
const UNSTABLE_INTEGERS = new Map<string, Type>([
  ["int32", Type.TYPE_SFIXED32],
  ["int64", Type.TYPE_SFIXED64],
  ["uint32", Type.TYPE_FIXED32],
  ["uint64", Type.TYPE_FIXED64],
  ["varint32", Type.TYPE_INT32],
  ["varint64", Type.TYPE_INT64],
  ["uvarint32", Type.TYPE_UINT32],
  ["uvarint64", Type.TYPE_UINT64],
  ["zigzag32", Type.TYPE_SINT32],
  ["zigzag64", Type.TYPE_SINT64],
]);

/** Reads a type keyword, or the name of a message or enum. */
export function parseType(parser: Parser): Type | string {
  const { text } = parser.scanner;
  const type = parser.edition === Edition.EDITION_UNSTABLE ? unstableType(parser) : TYPE_KEYWORDS.get(text);
  if (type === undefined) return parseTypeName(parser, "a type");
  parser.scanner.next();
  return type;
}

export function parseMessageName(parser: Parser): string {
  if (TYPE_KEYWORDS.has(parser.scanner.text)) parser.expected("a message type");
  return parseTypeName(parser, "a message type");
}

function parseTypeName(parser: Parser, what: string): string {
  return parser.scanner.accept(".") ? `.${parser.dottedName(what)}` : parser.dottedName(what);
}

function unstableType(parser: Parser): Type | undefined {
  const { text } = parser.scanner;
  if (UNSTABLE_INTEGERS.has(text)) return UNSTABLE_INTEGERS.get(text);
  const type = TYPE_KEYWORDS.get(text);
  for (const [keyword, renamed] of UNSTABLE_INTEGERS) {
    if (renamed === type)
      parser.fail("not_in_edition", `the unstable edition spells "${text}" as "${keyword}"`);
  }
  return type;
}
