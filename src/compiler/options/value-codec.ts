import { ProtobufError } from "../../wire/error.js";
import { decodeRawFields, encodeRawFields, type RawField } from "../../wire/raw-fields.js";
import { Reader } from "../../wire/reader.js";
import { WireType } from "../../wire/wire-type.js";
import { Writer } from "../../wire/writer.js";
import { MAX_OPTION_NESTING } from "../limits.js";
import type { FieldElement } from "../link/elements.js";
import {
  fieldNumbered,
  isDelimited,
  isMapEntry,
  isMessageSet,
  isPackable,
  isPacked,
  isRepeated,
} from "../link/queries.js";
import { OPTION_DEPTH } from "./kinds.js";
import { integerToWire, wireTypeOf } from "./scalars.js";
import { MessageValue, type Value } from "./value.js";

/** The numbers within an item of a message set. */
const ITEM = 1;
const TYPE_ID = 2;
const PAYLOAD = 3;

/** Merges wire fields into `target`. An extension that `knows` refuses stays unknown. Throws on malformed bytes. */
export function readValue(
  target: MessageValue,
  fields: readonly RawField[],
  knows: (extension: FieldElement) => boolean = () => true,
  depth = 0,
): MessageValue {
  if (depth > MAX_OPTION_NESTING) {
    throw new ProtobufError("max_depth", `messages nest more than ${MAX_OPTION_NESTING} deep`);
  }
  for (const original of fields) {
    const raw = isMessageSet(target.type) ? fromMessageSetItem(original) : original;
    const field = fieldNumbered(target.type, raw.number);
    if (!field || (field.isExtension && !knows(field))) target.unknown.push(original);
    else if (raw.wireType !== fieldWireType(field)) {
      if (raw.wireType === WireType.LengthDelimited && isPackable(field))
        readPacked(target, field, raw.value);
      else target.unknown.push(original);
    } else if (field.message) {
      const earlier = isRepeated(field) ? undefined : target.fields.get(field)?.[0];
      const inner = Array.isArray(raw.value) ? raw.value : decodeRawFields(raw.value as Uint8Array);
      const value = earlier instanceof MessageValue ? earlier : new MessageValue(field.message);
      target.add(field, readValue(value, inner, knows, depth + 1));
    } else target.add(field, raw.value as Value);
  }
  return target;
}

/** Known fields in number order, then unknown ones. */
export function writeValue(value: MessageValue): RawField[] {
  const { type, fields } = value;
  const written: RawField[] = [];
  const order = isMapEntry(type) ? type.fields : [...fields.keys()].sort((a, b) => a.number - b.number);
  for (const field of order) {
    const values = fields.get(field) ?? [zeroOf(field)];
    if (isPacked(field)) written.push(writePacked(field, values));
    else {
      for (const item of values) {
        const raw = toRawField(field, item instanceof MessageValue ? writeValue(item) : item);
        written.push(isMessageSet(type) ? toMessageSetItem(raw) : raw);
      }
    }
  }
  return value.unknown.length > 0 ? written.concat(value.unknown) : written;
}

/** One occurrence of a field, never packed. A message is given as its own fields. */
export function toRawField(field: FieldElement, value: Exclude<Value, MessageValue> | RawField[]): RawField {
  const wireType = fieldWireType(field);
  const isEmbedded = Array.isArray(value) && wireType === WireType.LengthDelimited;
  return {
    number: field.number,
    wireType,
    value: isEmbedded ? encodeRawFields(value, OPTION_DEPTH) : value,
  } as RawField;
}

const fieldWireType = (field: FieldElement) =>
  isDelimited(field) ? WireType.StartGroup : wireTypeOf(field.proto.type);

/** What a map entry writes for a key or value that is not set. */
function zeroOf(field: FieldElement): Value {
  const { type } = field.proto;
  return wireTypeOf(type) === WireType.LengthDelimited ? new Uint8Array(0) : integerToWire(type, 0n);
}

const packedMethod = (field: FieldElement) => {
  const wireType = fieldWireType(field);
  return wireType === WireType.Fixed32 ? "fixed32" : wireType === WireType.Fixed64 ? "fixed64" : "uint64";
};

function readPacked(target: MessageValue, field: FieldElement, bytes: Uint8Array): void {
  const method = packedMethod(field);
  for (const reader = new Reader(bytes); reader.position < bytes.length; )
    target.add(field, reader[method]());
}

function writePacked(field: FieldElement, values: readonly Value[]): RawField {
  const writer = new Writer();
  const method = packedMethod(field);
  for (const value of values) writer[method](value as number);
  return { number: field.number, wireType: WireType.LengthDelimited, value: writer.finish() };
}

function toMessageSetItem(raw: RawField): RawField {
  const typeId: RawField = { number: TYPE_ID, wireType: WireType.Varint, value: BigInt(raw.number) };
  return { number: ITEM, wireType: WireType.StartGroup, value: [typeId, { ...raw, number: PAYLOAD }] };
}

function fromMessageSetItem(raw: RawField): RawField {
  if (raw.number !== ITEM || raw.wireType !== WireType.StartGroup) return raw;
  const typeId = raw.value.find(({ number }) => number === TYPE_ID);
  const payload = raw.value.find(({ number }) => number === PAYLOAD);
  return payload && typeId?.wireType === WireType.Varint ? { ...payload, number: Number(typeId.value) } : raw;
}
