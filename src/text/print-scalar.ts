import type { EnumDescriptor } from "../descriptor/types.js";
import { BYTES, DOUBLE, FLOAT, STRING, VALIDATE_UTF8 } from "../message/field-type.js";
import type { Field } from "../message/layout.js";
import { encodeUtf8 } from "../wire/utf8.js";
import { formatDouble, formatFloat } from "./syntax/numbers.js";
import { bytesToByteString, escapeBytes } from "./syntax/strings.js";

const NEEDS_ESCAPES = /[^ !#-&(-[\]-~]/;

/** An exact scalar or enum value, as protoc prints it. */
export function printScalar(field: Field, enumType: EnumDescriptor | undefined, value: unknown): string {
  switch (field.type) {
    case STRING:
      return NEEDS_ESCAPES.test(value as string)
        ? quoteBytes(encodeUtf8(value as string, (field.flags & VALIDATE_UTF8) !== 0))
        : `"${value}"`;
    case BYTES:
      return quoteBytes(value as Uint8Array);
    case DOUBLE:
      return formatDouble(value as number);
    case FLOAT:
      return formatFloat(value as number);
    default:
      return enumType?.valueByNumber(value as number)?.name ?? `${value}`;
  }
}

export function quoteBytes(bytes: Uint8Array): string {
  return `"${escapeBytes(bytesToByteString(bytes))}"`;
}
