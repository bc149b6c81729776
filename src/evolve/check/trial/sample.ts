import { descriptorOf } from "../../../descriptor/descriptor-of.js";
import type { FieldDescriptor, MessageDescriptor } from "../../../descriptor/types.js";
import { hasField } from "../../../message/access.js";
import { BARE } from "../../../message/field-type.js";
import { storedValue } from "../../../message/input.js";
import type { Field } from "../../../message/layout.js";
import type { ExtensibleMessage } from "../../../message/shape.js";
import type { Registry } from "../../../reflect/registry.js";
import { typeOf } from "../../../reflect/type-of.js";
import { bytesToByteString, escapeBytes } from "../../../text/syntax/strings.js";
import { encodeUtf8 } from "../../../wire/utf8.js";

/** Integers and enums are bigints, and floats are numbers. */
export type Value = bigint | number | boolean | string | Uint8Array | Sample;

/**
 * A message in one form for every schema: each field that is set has a list of values. A map is a list of
 * entries, and a wrapper is a message. A field without presence may be "set" to zero, as it may in text format.
 */
export type Sample = ReadonlyMap<FieldDescriptor, readonly Value[]>;

export const EMPTY: Sample = new Map();

export const isSample = (value: Value | undefined): value is Sample => value instanceof Map;

export const isRepeated = (field: FieldDescriptor): boolean => field.isList || field.isMap;

export const sampleOf = (field: FieldDescriptor, ...values: Value[]): Sample => new Map([[field, values]]);

export function withField(sample: Sample, field: FieldDescriptor, values: readonly Value[]): Sample {
  return new Map(sample).set(field, values);
}

/** What a singular field reads as when it is unset. */
export function defaultOf(field: FieldDescriptor): Value {
  const value = field.defaultValue;
  if (field.message) return EMPTY;
  const isEnumValue = typeof value === "object" && !(value instanceof Uint8Array);
  return toValue(field, isEnumValue ? value.number : (value ?? 0));
}

export function isZero(value: Value): boolean {
  if (typeof value === "object") return isSample(value) ? value.size === 0 : value.length === 0;
  return value === 0n || value === "" || value === false || Object.is(value, 0);
}

/** False if the values leave no trace in the data. */
export function isWritten(field: FieldDescriptor, values: readonly Value[]): boolean {
  if (values.length === 0) return false;
  return field.hasPresence || isRepeated(field) || field.containingMessage.isMapEntry || !isZero(values[0]!);
}

/** The text format, on one line. */
export function printSample(sample: Sample): string {
  return [...sample]
    .sort(([a], [b]) => a.number - b.number)
    .flatMap(([field, values]) => values.map((value) => printField(field, value)))
    .join(" ");
}

export function printField(field: FieldDescriptor, value: Value): string {
  if (!isSample(value)) return `${field.textName}: ${printValue(field, value)}`;
  const inner = printSample(value);
  return `${field.textName} {${inner && ` ${inner} `}}`;
}

export function printValue(field: FieldDescriptor, value: Value): string {
  if (isSample(value)) return `{${printSample(value)}}`;
  if (typeof value === "string" || typeof value === "object")
    return `"${escapeBytes(bytesToByteString(bytesOf(value)))}"`;
  if (typeof value !== "number") return field.enum?.valueByNumber(Number(value))?.name ?? `${value}`;
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  if (field.type === "double" || Number.isSafeInteger(value)) return `${value}`;
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== Math.fround(value)) digits++;
  return `${Number(value.toPrecision(digits))}`;
}

export function bytesOf(text: string | Uint8Array): Uint8Array {
  return typeof text === "string" ? encodeUtf8(text) : text;
}

const unknownFields = new WeakMap<Sample, Uint8Array>();

/** The unknown fields of the message that a sample was taken from. */
export const unknownOf = (sample: Sample): Uint8Array | undefined => unknownFields.get(sample);

/** Takes a sample of a decoded message. */
export function toSample(
  descriptor: MessageDescriptor,
  message: ExtensibleMessage,
  registry: Registry,
): Sample {
  const sample = new Map<FieldDescriptor, readonly Value[]>();
  const one = (field: FieldDescriptor, { flags }: Field, value: unknown): Value =>
    field.message
      ? toSample(field.message, (flags & BARE ? { value } : value) as ExtensibleMessage, registry)
      : toValue(field, value);
  const all = (field: FieldDescriptor, layout: Field, value: unknown): Value[] => {
    if (field.isList) return (value as unknown[]).map((each) => one(field, layout, each));
    if (!field.isMap) return [one(field, layout, value)];
    return Object.entries(value as object).map(([key, each]) => {
      const keyValue = toValue(field.mapKey!, field.mapKey!.type === "bool" ? key === "true" : key);
      return withField(sampleOf(field.mapKey!, keyValue), field.mapValue!, [
        one(field.mapValue!, layout, each),
      ]);
    });
  };
  typeOf(descriptor).layout.fields.forEach((layout, index) => {
    const field = descriptor.fields[index]!;
    if (hasField(message, layout)) sample.set(field, all(field, layout, storedValue(message, layout)));
  });
  for (const [name, value] of Object.entries(message.$extensions ?? {})) {
    const extension = registry.extension(name);
    const field = descriptorOf(extension);
    sample.set(field, all(field, extension.field, value));
  }
  if (message.$unknown) unknownFields.set(sample, message.$unknown);
  return sample;
}

function toValue({ type }: FieldDescriptor, value: unknown): Value {
  return /\d$|enum/.test(type) ? BigInt(value as number) : (value as Value);
}
