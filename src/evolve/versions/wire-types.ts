import { acceptsTag } from "../../message/check-wire.js";
import { GROUP } from "../../message/field-type.js";
import type { Field } from "../../message/layout.js";
import { type Cursor, nextTag, readLengthEnd, skipValue, tooDeep } from "../../wire/cursor.js";
import { ProtobufError, withinPath } from "../../wire/error.js";

type Fields = ReadonlyMap<number, Field>;

/**
 * Throws if any field, at any depth, has a wire type that its declaration rules out. Plain decoding would keep it
 * as unknown and give a default, but in unstamped data it shows that another version lost its stamp.
 */
export function checkWireTypes(bytes: Uint8Array, fields: Fields, depth: number): void {
  checkFields({ bytes, position: 0, high: 0 }, fields, bytes.length, 0, depth);
}

function checkFields(cursor: Cursor, fields: Fields, end: number, endTag: number, depth: number): void {
  if (depth < 0) throw tooDeep(cursor.position);
  for (
    let offset = cursor.position, tag: number;
    (tag = nextTag(cursor, end, endTag));
    offset = cursor.position
  ) {
    const field = fields.get(tag >>> 3);
    if (field && !acceptsTag(field, tag)) {
      const reason = `the message has no stamp, and field ${field.number} has wire type ${tag & 7}, so it is not the first version`;
      throw new ProtobufError("version_mismatch", reason, { path: field.name, offset });
    }
    if (field?.entry || field?.messageType) checkInside(cursor, field, end, depth);
    else skipValue(cursor, tag, end, depth);
  }
}

function checkInside(cursor: Cursor, field: Field, end: number, depth: number): void {
  try {
    const inner = field.entry ? entryFields(field.entry) : field.messageType!.layout.byNumber;
    if (field.type === GROUP) checkFields(cursor, inner, end, field.number * 8 + 4, depth - 1);
    else checkFields(cursor, inner, readLengthEnd(cursor, end), 0, field.entry ? depth : depth - 1);
  } catch (error) {
    throw withinPath(error, field.name);
  }
}

const entries = new WeakMap<readonly Field[], Fields>();

function entryFields(entry: readonly Field[]): Fields {
  if (!entries.has(entry)) entries.set(entry, new Map(entry.map((field) => [field.number, field])));
  return entries.get(entry)!;
}
