import { defaultElement, storeField } from "../message/access.js";
import { acceptsTag } from "../message/check-wire.js";
import { emptyMessage } from "../message/copy.js";
import { readExtension } from "../message/extension-wire.js";
import * as Type from "../message/field-type.js";
import { storedValue } from "../message/input.js";
import type { Field } from "../message/layout.js";
import { setEntry } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import type { ReadState } from "../message/read-state.js";
import { markPartial } from "../message/required.js";
import { represent64 } from "../message/scalar.js";
import type { DynamicMessage } from "../message/shape.js";
import { keepUnknown, readUnknown } from "../message/unknown.js";
import { readLazy } from "../runtime/lazy.js";
import { readBytes, wrap } from "../runtime/read.js";
import { tooDeep } from "../wire/cursor.js";
import { Reader } from "../wire/reader.js";
import { makeTag, WireType } from "../wire/wire-type.js";

/** The reading half of the interpreted codec: the plain statement of what the specialised code must do. */
export function readMessage(
  type: MessageType,
  state: ReadState,
  start: number,
  end: number,
  depth: number,
  into: object | undefined,
  endTag: number,
): object {
  if (depth < 0) throw tooDeep(start);
  const message = into ?? emptyMessage(type);
  const reader = new Reader(state.bytes, start, end);
  for (let at = start, tag: number; (tag = reader.tag(endTag)); at = reader.position) {
    const field = type.layout.byNumber.get(tag >>> 3);
    if (field === undefined || !acceptsTag(field, tag)) {
      reader.position = type.extensions
        ? readExtension(state, type, message, at, end, depth)
        : readUnknown(state, message, at, end, depth);
    } else if ((tag & 7) !== Type.wireTypeOf(field.type) && field.isList) {
      readPacked(state, reader.delimited(), message, field);
    } else if (!(field.entry ? readEntry : readField)(state, reader, message, field, depth)) {
      keepUnknown(state, message, at, reader.position);
    }
  }
  const isMissing = (field: Field) =>
    field.flags & Type.REQUIRED && storedValue(message, field) === undefined;
  if (type.layout.fields.some(isMissing)) markPartial(state);
  state.position = reader.position;
  return message;
}

/** Returns `false` for a number that a closed enum lacks, which makes the field unknown. */
function readField(state: ReadState, reader: Reader, message: object, field: Field, depth: number): boolean {
  const earlier = storedValue(message, field);
  if (field.flags & Type.LAZY) {
    const { position, end } = reader.delimited();
    const { messageType, property } = field;
    storeField(
      message,
      field,
      readLazy(state, messageType!, position, end, depth - 1, earlier as object, message, property),
    );
    return true;
  }
  const value = readValue(state, reader, field, depth, field.isList ? undefined : earlier);
  if (field.closedValues?.has(value as number) === false) return false;
  if (!field.isList) storeField(message, field, value);
  else if (earlier === undefined) storeField(message, field, [value]);
  else (earlier as unknown[]).push(value);
  return true;
}

function readPacked(state: ReadState, run: Reader, message: object, field: Field): void {
  while (!run.isDone) {
    const start = run.position;
    if (readField(state, run, message, field, 0)) continue;
    keepUnknown(state, message, -makeTag(field.number, WireType.Varint), 0);
    keepUnknown(state, message, start, run.position);
  }
}

function readEntry(state: ReadState, reader: Reader, message: object, field: Field, depth: number): boolean {
  const entry = reader.delimited();
  const parts: unknown[] = [undefined, undefined];
  for (let tag: number; (tag = entry.tag()); ) {
    const index = (tag >>> 3) - 1;
    const part = field.entry![index];
    if (part && acceptsTag(part, tag)) parts[index] = readValue(state, entry, part, depth, parts[index]);
    else entry.skip(tag, depth);
  }
  const key = parts[0] ?? defaultElement(field.entry![0]);
  const value =
    parts[1] ?? field.messageType?.read(state, 0, 0, depth, undefined, 0) ?? defaultElement(field);
  if (field.closedValues?.has(value as number) === false) return false;
  setEntry(storedValue(message, field) as DynamicMessage, String(key), value);
  return true;
}

/** A message merges into its `earlier` value. */
function readValue(state: ReadState, reader: Reader, field: Field, depth: number, earlier: unknown): unknown {
  const { messageType, flags } = field;
  if (messageType === undefined) {
    const value = readScalar(state, reader, field);
    return typeof value === "bigint" ? represent64(value, flags) : value;
  }
  const into = (flags & Type.BARE ? wrap(earlier) : earlier) as object | undefined;
  const isGroup = field.type === Type.GROUP;
  const { position, end } = isGroup ? reader : reader.delimited();
  const endTag = isGroup ? makeTag(field.number, WireType.EndGroup) | 0 : 0;
  const message = messageType.read(state, position, end, depth - 1, into, endTag);
  if (isGroup) reader.position = state.position;
  return flags & Type.BARE ? (message as DynamicMessage).value : message;
}

// biome-ignore format: a table
function readScalar(state: ReadState, reader: Reader, { type, flags }: Field): unknown {
  switch (type) {
    case Type.DOUBLE: return reader.double();
    case Type.FLOAT: return reader.float();
    case Type.INT64: return reader.int64();
    case Type.UINT64: return reader.uint64();
    case Type.SINT64: return reader.sint64();
    case Type.FIXED64: return reader.fixed64();
    case Type.SFIXED64: return reader.sfixed64();
    case Type.UINT32: return reader.uint32();
    case Type.SINT32: return reader.sint32();
    case Type.FIXED32: return reader.fixed32();
    case Type.SFIXED32: return reader.sfixed32();
    case Type.BOOL: return reader.bool();
    case Type.STRING: return reader.string((flags & Type.VALIDATE_UTF8) !== 0);
    case Type.BYTES: {
      const { position, end } = reader.delimited();
      return readBytes(state, position, end);
    }
    default: return reader.int32();
  }
}
