import { concatBytes, equalBytes } from "../wire/bytes.js";
import { nextTag, skipValue } from "../wire/cursor.js";
import { guardDepth } from "./input.js";
import { ITEM_START, readItem } from "./message-set.js";

export interface UnknownField {
  /** The field's number; for a MessageSet item, its extension's. */
  number: number;
  /** With its tag. */
  bytes: Uint8Array;
}

/** Cuts `$unknown` into its fields, in wire order. */
export function splitUnknown(bytes: Uint8Array, isMessageSet = false): UnknownField[] {
  const fields: UnknownField[] = [];
  const cursor = { bytes, position: 0, high: 0 };
  guardDepth(() => {
    for (let start = 0, tag: number; (tag = nextTag(cursor, bytes.length, 0)); start = cursor.position) {
      let number = tag >>> 3;
      if (isMessageSet && tag === ITEM_START) number = readItem(cursor, bytes.length, Infinity).typeId;
      else skipValue(cursor, tag, bytes.length, Infinity);
      fields.push({ number, bytes: bytes.subarray(start, cursor.position) });
    }
  });
  return fields;
}

/** Order matters among fields of one number, and not between numbers. */
export function equalUnknown(
  a: Uint8Array | undefined,
  b: Uint8Array | undefined,
  isMessageSet: boolean,
): boolean {
  if (!a?.length || !b?.length) return !a?.length && !b?.length;
  const sorted = (bytes: Uint8Array) =>
    concatBytes(
      splitUnknown(bytes, isMessageSet)
        .sort((x, y) => x.number - y.number)
        .map((field) => field.bytes),
    );
  return a.length === b.length && (equalBytes(a, b) || equalBytes(sorted(a), sorted(b)));
}
