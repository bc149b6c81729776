import { invalidUtf8, nextTag, readLengthEnd, skipValue, tooDeep } from "../wire/cursor.js";
import { withinPath } from "../wire/error.js";
import { decodeUtf8 } from "../wire/utf8.js";
import { AS_NUMBER, GROUP, isPackable, STRING, VALIDATE_UTF8, wireTypeOf } from "./field-type.js";
import type { Field } from "./layout.js";
import { pathKey } from "./map.js";
import type { MessageType } from "./message-type.js";
import type { ReadState } from "./read-state.js";

/**
 * Walks binary input by the field table without building anything, and throws for its first fault, with the path
 * and offset. Codecs stay free of that bookkeeping: this runs only after one of them has failed.
 */
export function checkWire(
  state: ReadState,
  type: MessageType,
  end: number,
  depth: number,
  endTag: number,
): void {
  if (depth < 0) throw tooDeep(state.position);
  const counts = new Map<Field, number>();
  for (let start = state.position, tag: number; (tag = nextTag(state, end, endTag)); start = state.position) {
    if (type.extensions?.checkItem(state, tag, end, depth)) continue;
    const field =
      type.layout.byNumber.get(tag >>> 3) ??
      type.extensions?.byNumber(tag >>> 3, state.options.registry)?.field;
    if (field === undefined || !acceptsTag(field, tag)) {
      skipValue(state, tag, end, depth);
      continue;
    }
    let index = "";
    const checkElement = (elementEnd: number) => {
      const count = counts.get(field) ?? 0;
      counts.set(field, count + 1);
      if (field.isList) index = pathKey(count);
      checkValue(state, field, elementEnd, depth);
    };
    try {
      if (field.entry) {
        const entryEnd = readLengthEnd(state, end);
        for (let inner: number; (inner = nextTag(state, entryEnd, 0)); ) {
          const part = field.entry[(inner >>> 3) - 1];
          if (part === undefined || !acceptsTag(part, inner)) skipValue(state, inner, entryEnd, depth);
          else {
            const key = checkValue(state, part, entryEnd, depth);
            if (part.number === 1 && key !== undefined) index = pathKey(key, STRING);
          }
        }
      } else if ((tag & 7) === wireTypeOf(field.type)) checkElement(end);
      else for (const runEnd = readLengthEnd(state, end); state.position < runEnd; ) checkElement(runEnd);
      if (field.flags & AS_NUMBER) {
        // The codec knows whether each value fits a number.
        index = "";
        const fieldEnd = state.position;
        type.read(state, start, fieldEnd, depth, undefined, 0);
        state.position = fieldEnd;
      }
    } catch (error) {
      throw withinPath(error, field.name + index, start);
    }
  }
}

/** False when the wire type makes this an unknown field. */
export function acceptsTag(field: Field, tag: number): boolean {
  const wireType = tag & 7;
  if (field.entry) return wireType === 2;
  return wireType === wireTypeOf(field.type) || (wireType === 2 && field.isList && isPackable(field.type));
}

/** Returns the value if it is a string, since a map's key goes into the path. */
function checkValue(state: ReadState, field: Field, end: number, depth: number): string | undefined {
  const { type, flags, messageType } = field;
  if (type === GROUP) checkWire(state, messageType!, end, depth - 1, field.number * 8 + 4);
  else if (messageType) checkWire(state, messageType, readLengthEnd(state, end), depth - 1, 0);
  else if (type === STRING) {
    const textEnd = readLengthEnd(state, end);
    const text = decodeUtf8(state.bytes, state.position, textEnd, (flags & VALIDATE_UTF8) !== 0);
    if (text === undefined) throw invalidUtf8(state.position);
    state.position = textEnd;
    return text;
  } else skipValue(state, wireTypeOf(type), end, depth);
  return undefined;
}
