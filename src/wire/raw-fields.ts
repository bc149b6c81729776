import { tooDeep } from "./cursor.js";
import { guardDepth } from "./overflow.js";
import { Reader } from "./reader.js";
import { invalidType } from "./scalar-check.js";
import { DEFAULT_MAX_DEPTH, makeTag, WireType } from "./wire-type.js";
import { Writer } from "./writer.js";

/** A field as the wire holds it, with no schema. Numbers are unsigned. */
export type RawField = { number: number } & (
  | { wireType: typeof WireType.Varint; value: bigint }
  | { wireType: typeof WireType.Fixed64; value: bigint }
  | { wireType: typeof WireType.LengthDelimited; value: Uint8Array }
  | { wireType: typeof WireType.StartGroup; value: RawField[] }
  | { wireType: typeof WireType.Fixed32; value: number }
);

/** Splits a message, or a message's `$unknown`, into its fields, in wire order. */
export function decodeRawFields(bytes: Uint8Array, options?: { maxDepth?: number | undefined }): RawField[] {
  return guardDepth(() => readFields(new Reader(bytes), 0, options?.maxDepth ?? DEFAULT_MAX_DEPTH));
}

/** The reverse of `decodeRawFields`. */
export function encodeRawFields(
  fields: readonly RawField[],
  options?: { maxDepth?: number | undefined },
): Uint8Array<ArrayBuffer> {
  return guardDepth(() => writeFields(new Writer(), fields, options?.maxDepth ?? DEFAULT_MAX_DEPTH)).finish();
}

function readFields(reader: Reader, endTag: number, depth: number): RawField[] {
  if (depth < 0) throw tooDeep(reader.position);
  const fields: RawField[] = [];
  for (let tag = reader.tag(endTag); tag; tag = reader.tag(endTag)) {
    const number = tag >>> 3;
    const wireType = tag & 7;
    if (wireType === WireType.Varint) fields.push({ number, wireType, value: reader.uint64() });
    else if (wireType === WireType.Fixed64) fields.push({ number, wireType, value: reader.fixed64() });
    else if (wireType === WireType.Fixed32) fields.push({ number, wireType, value: reader.fixed32() });
    else if (wireType === WireType.LengthDelimited)
      fields.push({ number, wireType, value: reader.byteString() });
    else {
      const value = readFields(reader, makeTag(number, WireType.EndGroup), depth - 1);
      fields.push({ number, wireType: WireType.StartGroup, value });
    }
  }
  return fields;
}

function writeFields(writer: Writer, fields: readonly RawField[], depth: number): Writer {
  if (depth < 0) throw tooDeep();
  if (!Array.isArray(fields)) throw invalidType("an array of fields", fields);
  for (const field of fields as readonly RawField[]) {
    if (field == null) throw invalidType("a field", field);
    writer.tag(field.number, field.wireType);
    if (field.wireType === WireType.Varint) writer.uint64(field.value);
    else if (field.wireType === WireType.Fixed64) writer.fixed64(field.value);
    else if (field.wireType === WireType.Fixed32) writer.fixed32(field.value);
    else if (field.wireType === WireType.LengthDelimited) writer.byteString(field.value);
    else writeFields(writer, field.value, depth - 1).tag(field.number, WireType.EndGroup);
  }
  return writer;
}
