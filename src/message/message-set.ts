import { type Cursor, nextTag, readLengthEnd, readVarint, skipValue, tooDeep } from "../wire/cursor.js";

// A MessageSet writes each extension as `group Item = 1 { int32 type_id = 2; bytes message = 3; }`.

export const ITEM_START = 11;
export const ITEM_END = 12;
export const ITEM_TYPE_ID = 16;
export const ITEM_MESSAGE = 26;

export interface MessageSetItem {
  /** The extension's number; 0 if the item has none. */
  typeId: number;
  /** Where its message lies; both 0 if it has none. */
  start: number;
  end: number;
}

/** Reads an item after its start tag. Its parts come in any order and, as in protoc, the first of each counts. */
export function readItem(cursor: Cursor, end: number, depth: number): MessageSetItem {
  if (depth < 1) throw tooDeep(cursor.position);
  const item = { typeId: 0, start: 0, end: 0 };
  for (let tag: number; (tag = nextTag(cursor, end, ITEM_END)); ) {
    if (tag === ITEM_TYPE_ID && item.typeId === 0) item.typeId = readVarint(cursor, end);
    else if (tag === ITEM_MESSAGE && item.end === 0) {
      item.end = readLengthEnd(cursor, end);
      item.start = cursor.position;
      cursor.position = item.end;
    } else skipValue(cursor, tag, end, depth - 1);
  }
  return item;
}
