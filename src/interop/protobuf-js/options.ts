import { descriptorOf } from "../../descriptor/descriptor-of.js";
import { isBare } from "../../descriptor/field-table.js";
import { typeNumberOf } from "../../descriptor/link-field.js";
import type { FieldDescriptor, MessageDescriptor } from "../../descriptor/types.js";
import { encode } from "../../message/encode.js";
import type { ExtensionType } from "../../message/extension-type.js";
import { isSigned } from "../../message/field-type.js";
import { checkObject } from "../../message/input.js";
import type { DynamicMessage } from "../../message/shape.js";
import { encodeUtf8 } from "../../wire/utf8.js";
import type { JsObject } from "./reflection.js";

// protobuf.js keeps options as they were written, with no types: an enum's value is its name, and bytes are text.

export type Optioned = Pick<JsObject, "options" | "parsedOptions">;

/** The custom options of a declaration: each name as it was written, and a value to merge into the ones before. */
export function customOptions({ options, parsedOptions }: Optioned): [name: string, value: unknown][] {
  const entries = (parsedOptions?.length ? parsedOptions : [options ?? {}]).flatMap((each) =>
    Object.entries(each),
  );
  return entries.flatMap(([key, value]) => {
    const [, name, path = ""] = /^\(([^)]+)\)(?:\.(.+))?$/.exec(key) ?? [];
    const steps = path.split(".").filter(Boolean);
    return name === undefined ? [] : [[name, steps.reduceRight((inner, step) => ({ [step]: inner }), value)]];
  });
}

export function encodeOption(extension: ExtensionType, written: unknown): Uint8Array {
  return encode(
    extension.holder,
    { value: typedField(descriptorOf(extension), written) },
    { allowPartial: true },
  );
}

/** Leaves out names that are no field: beside options, protobuf.js keeps `default` and the like. */
export function typedMessage(descriptor: MessageDescriptor, written: unknown): DynamicMessage {
  const message: DynamicMessage = {};
  for (const [name, value] of Object.entries(checkObject(written))) {
    const field = descriptor.fieldByName(name) ?? descriptor.fields.find(({ textName }) => textName === name);
    if (field === undefined || value == null) continue;
    const typed = typedField(field, value);
    if (field.realOneof) message[field.realOneof.property!] = { case: field.property, value: typed };
    else message[field.property] = typed;
  }
  return message;
}

function typedField(field: FieldDescriptor, written: unknown): unknown {
  if (!field.isList && !field.isMap) return typedValue(field, written);
  const elements = [written].flat().map((element) => typedValue(field, element));
  if (field.isList) return elements;
  return Object.fromEntries(
    (elements as DynamicMessage[]).map(({ key = field.mapKey!.defaultValue, value }) => [key, value]),
  );
}

function typedValue(field: FieldDescriptor, written: unknown): unknown {
  if (field.message) {
    const message = typedMessage(field.message, written);
    return isBare(field) ? (message.value ?? field.message.fields[0]!.defaultValue) : message;
  }
  if (field.type.endsWith("64")) return nearestInt64(written, isSigned(typeNumberOf(field)));
  if (typeof written !== "string") return written;
  return field.type === "bytes" ? encodeUtf8(written) : (field.enum?.valueByName(written)?.number ?? written);
}

/** protobuf.js reads every number in a schema as a double, which rounds the largest 64-bit values out of range. */
export function nearestInt64(written: unknown, signed: boolean): unknown {
  if (!Number.isInteger(written)) return written;
  const [value, limit] = [BigInt(written as number), 1n << (signed ? 63n : 64n)];
  return value === limit ? limit - 1n : value;
}
