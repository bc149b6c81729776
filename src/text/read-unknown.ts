import { encodeRawFields, type RawField } from "../wire/raw-fields.js";
import { MAX_FIELD_NUMBER, WireType } from "../wire/wire-type.js";
import { UINT64_RANGE } from "./read-scalar.js";
import type { Fail, TextField, TextValue } from "./syntax/parser.js";
import { integerOf } from "./syntax/scalars.js";
import { byteStringToBytes } from "./syntax/strings.js";

/**
 * The wire bytes of a field given by number: the reverse of `printUnknown`. A group prints as a message does, so it
 * comes back length-delimited.
 */
export function encodeNumberedField(field: TextField, fail: Fail): Uint8Array {
  return encodeRawFields(rawFields(field, fail));
}

function rawFields({ name, offset, values }: TextField, fail: Fail): RawField[] {
  const number = Number(name);
  if (!/^[1-9]\d*$/.test(name) || number > MAX_FIELD_NUMBER)
    fail("invalid_tag", `expected a field number from 1 to ${MAX_FIELD_NUMBER}`, offset);
  return values.map((value) => rawField(number, value, fail));
}

function rawField(number: number, value: TextValue, fail: Fail): RawField {
  if (value.kind === "string")
    return { number, wireType: WireType.LengthDelimited, value: byteStringToBytes(value.bytes) };
  if (value.kind === "message") {
    const inner = value.fields.flatMap((field) => rawFields(field, fail));
    return { number, wireType: WireType.LengthDelimited, value: encodeRawFields(inner) };
  }
  const integer =
    integerOf(value, ...UINT64_RANGE) ??
    fail("invalid_type", "an unknown field holds an unsigned integer, a string or a message", value.offset);
  if (/^0x.{8}$/i.test(value.text)) return { number, wireType: WireType.Fixed32, value: Number(integer) };
  return {
    number,
    wireType: /^0x.{16}$/i.test(value.text) ? WireType.Fixed64 : WireType.Varint,
    value: integer,
  };
}
