import { putExtensions } from "../message/extension-wire.js";
import * as Type from "../message/field-type.js";
import { checkList, checkMessage, chosenField, storedValue } from "../message/input.js";
import type { Field } from "../message/layout.js";
import { parseKey } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import { markPartial } from "../message/required.js";
import { exactScalar, isZeroScalar } from "../message/scalar.js";
import type { DynamicMessage } from "../message/shape.js";
import { putLength, putTag, type WriteState } from "../message/write-state.js";
import { lazyBytes } from "../runtime/lazy.js";
import * as scalars from "../runtime/write.js";
import { putString } from "../runtime/write-string.js";
import { makeTag, WireType } from "../wire/wire-type.js";

/** The writing half of the interpreted codec. `fields` are the type's own, highest number first. */
export function writeMessage(
  type: MessageType,
  fields: readonly Field[],
  state: WriteState,
  end: number,
  depth: number,
  input: unknown,
): number {
  const message = checkMessage(input, depth);
  let at = message.$unknown == null ? end : scalars.putUnknown(state, end, depth, message.$unknown);
  let previous = Infinity;
  const putExtensionsAbove = (number: number) => {
    if (type.extensions && message.$extensions != null)
      at = putExtensions(state, at, depth, type, message, number, previous);
    previous = number;
  };
  for (const field of fields) {
    putExtensionsAbove(field.number);
    if (field.oneof !== undefined && chosenField(type, field.oneof, message[field.oneof]) !== field) continue;
    const original =
      field.flags & Type.LAZY && lazyBytes(state, field.messageType!, depth - 1, message, field.property);
    if (original)
      at = scalars.putBytes(state, at, makeTag(field.number, WireType.LengthDelimited), original, true);
    else if (isWritten(field, storedValue(message, field)))
      at = putField(state, at, depth, field, storedValue(message, field));
    else if (field.flags & Type.REQUIRED) markPartial(state);
  }
  putExtensionsAbove(0);
  return at;
}

function isWritten(field: Field, value: unknown): boolean {
  if (value === undefined) return false;
  if (field.flags & Type.PRESENCE || field.entry) return true;
  return field.isList ? checkList(value).length > 0 : !isZeroScalar(field, exactScalar(field, value));
}

function putField(state: WriteState, end: number, depth: number, field: Field, value: unknown): number {
  const lengthTag = makeTag(field.number, WireType.LengthDelimited);
  let at = end;
  if (field.entry) {
    const [keyField, valueField] = field.entry;
    for (const key of scalars.mapKeys(state, value, keyField.type).reverse()) {
      const mark = at - state.spilled;
      const valueStart = putValue(state, at, depth, valueField, (value as DynamicMessage)[key]);
      const keyStart = putValue(state, valueStart, depth, keyField, parseKey(key, keyField.type));
      at = putLength(state, mark, keyStart, lengthTag);
    }
    return at;
  }
  if (!field.isList) return putValue(state, end, depth, field, value);
  const elements = checkList(value);
  const mark = end - state.spilled;
  for (let i = elements.length - 1; i >= 0; i--) {
    // A packed element has no tag: the one-byte tag written for it is dropped again.
    at =
      field.flags & Type.PACKED
        ? putScalar(state, at, 0, field, elements[i]) + 1
        : putValue(state, at, depth, field, elements[i]);
  }
  return field.flags & Type.PACKED ? putLength(state, mark, at, lengthTag) : at;
}

function putValue(state: WriteState, end: number, depth: number, field: Field, value: unknown): number {
  const { messageType, number } = field;
  const tag = makeTag(number, Type.wireTypeOf(field.type));
  if (messageType === undefined) return putScalar(state, end, tag, field, value);
  const message = field.flags & Type.BARE ? { value } : value;
  if (field.type === Type.MESSAGE)
    return putLength(state, end - state.spilled, messageType.write(state, end, depth - 1, message), tag);
  const contentEnd = putTag(state, end, makeTag(number, WireType.EndGroup));
  return putTag(state, messageType.write(state, contentEnd, depth - 1, message), tag);
}

// biome-ignore format: a table
function putScalar(state: WriteState, end: number, tag: number, field: Field, input: unknown): number {
  const { type, flags } = field;
  const value = exactScalar(field, input);
  switch (type) {
    case Type.DOUBLE: return scalars.putDouble(state, end, tag, value, true);
    case Type.FLOAT: return scalars.putFloat(state, end, tag, value, true);
    case Type.INT64: case Type.UINT64: return scalars.putInt64(state, end, tag, value, Type.isSigned(type), true);
    case Type.SINT64: return scalars.putSint64(state, end, tag, value, true);
    case Type.FIXED64: case Type.SFIXED64: return scalars.putFixed64(state, end, tag, value, Type.isSigned(type), true);
    case Type.FIXED32: case Type.SFIXED32: return scalars.putFixed32(state, end, tag, value, Type.isSigned(type));
    case Type.UINT32: return scalars.putUint32(state, end, tag, value);
    case Type.SINT32: return scalars.putSint32(state, end, tag, value);
    case Type.BOOL: return scalars.putBool(state, end, tag, value);
    case Type.STRING: return putString(state, end, tag, value, (flags & Type.VALIDATE_UTF8) !== 0);
    case Type.BYTES: return scalars.putBytes(state, end, tag, value, true);
    default: return scalars.putInt32(state, end, tag, value);
  }
}
