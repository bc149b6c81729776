import type { FieldDescriptor } from "tagwire/reflect";
import type { RawField } from "tagwire/wire";

export const hexOf = (bytes: Uint8Array): string[] =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0"));

/** Shows a scalar or an enum's number. */
export function showScalar(field: FieldDescriptor, value: unknown): string {
  if (value instanceof Uint8Array) return showBytes(value);
  if (typeof value === "string") return field.type === "string" ? quote(value) : value;
  if (typeof value !== "number") return String(value);
  if (field.enum) return field.enum.valueByNumber(value)?.name ?? `${value} (no name in this version)`;
  if (Object.is(value, -0)) return "-0";
  return String(field.type === "float" ? shortestFloat(value) : value);
}

/** Shows a field that was read with no schema. */
export function showRaw({ value }: RawField): string {
  if (Array.isArray(value)) return `{ ${value.map((each) => `${each.number}: ${showRaw(each)}`).join(" ")} }`;
  if (!(value instanceof Uint8Array)) return String(value);
  const isPlainText = value.every((byte) => byte >= 0x20 && byte < 0x7f);
  return isPlainText ? quote(new TextDecoder().decode(value)) : showBytes(value);
}

/** A field's type as a schema spells it. */
export function showType(field: FieldDescriptor): string {
  if (field.isMap) return `map<${showType(field.mapKey!)}, ${showType(field.mapValue!)}>`;
  const name = (field.message ?? field.enum)?.name ?? field.type;
  if (field.isList) return `repeated ${name}`;
  if (field.isRequired) return `required ${name}`;
  return field.hasOptionalKeyword ? `optional ${name}` : name;
}

export function isZero(value: unknown): boolean {
  if (value instanceof Uint8Array) return value.length === 0;
  return [0, 0n, "", false].some((zero) => Object.is(value, zero));
}

const showBytes = (bytes: Uint8Array) => `<${hexOf(bytes).join(" ")}>`;

/** Invisible characters are spelled out, since they could hide or reorder the text around them. */
function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (char) => `\\u{${char.codePointAt(0)!.toString(16)}}`,
  );
}

function shortestFloat(value: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return value;
}
