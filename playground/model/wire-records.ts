import type { FieldDescriptor, MessageDescriptor, Registry } from "tagwire/reflect";
import { makeTag, Reader, WireType } from "tagwire/wire";
import { showScalar } from "./values.js";

/** A tag and what follows it. The fields of a nested message are records of their own, one level deeper. */
export interface WireRecord {
  name: string;
  number: number;
  /** The number of the top-level field that it is part of. */
  root: number;
  depth: number;
  wireType: number;
  offset: number;
  tag: Uint8Array;
  length: Uint8Array;
  /** What `length` says, if there is one. */
  size: number | undefined;
  value: Uint8Array;
  meaning: string;
}

/** Splits what `message` encoded into records, which together hold each byte once and in order. */
export function wireRecords(bytes: Uint8Array, message: MessageDescriptor, registry: Registry): WireRecord[] {
  const records: WireRecord[] = [];

  function readFields(reader: Reader, type: MessageDescriptor | undefined, parent?: WireRecord): void {
    while (!reader.isDone) {
      const offset = reader.position;
      const tag = reader.uint32();
      const [number, wireType] = [tag >>> 3, tag & 7];
      const field =
        type?.fieldByNumber(number) ??
        (type && registry.extensionsOf(type.fullName).find((each) => each.number === number));
      const tagEnd = reader.position;
      const content = wireType === WireType.LengthDelimited ? reader.delimited() : undefined;
      const start = content?.position ?? tagEnd;
      const record: WireRecord = {
        name: field?.textName ?? `field ${number}`,
        number,
        root: parent?.root ?? number,
        depth: parent ? parent.depth + 1 : 0,
        wireType,
        offset,
        tag: bytes.subarray(offset, tagEnd),
        length: bytes.subarray(tagEnd, start),
        size: content && content.end - start,
        value: new Uint8Array(),
        meaning: "",
      };
      if (parent && tag === makeTag(parent.number, WireType.EndGroup)) {
        records.push({ ...record, name: parent.name, depth: parent.depth });
        return;
      }
      records.push(record);
      if (wireType === WireType.StartGroup || (content && field?.message)) {
        record.meaning = field?.isMap ? "a map entry" : (field?.message?.name ?? "");
        readFields(content ?? reader, field?.message, record);
        continue;
      }
      if (!content) reader.skip(tag);
      record.value = bytes.subarray(start, reader.position);
      if (field) record.meaning = meaningOf(field, new Reader(bytes, tagEnd, reader.position), !!content);
    }
  }

  readFields(new Reader(bytes), message);
  return records;
}

function meaningOf(field: FieldDescriptor, reader: Reader, isDelimited: boolean): string {
  const { type } = field;
  if (type === "string") return showScalar(field, reader.string(false));
  if (type === "bytes" || type === "message") return "";
  const values = isDelimited ? reader.delimited() : reader;
  const shown: string[] = [];
  while (!values.isDone) shown.push(showScalar(field, values[type === "enum" ? "int32" : type]()));
  return isDelimited ? `[${shown.join(", ")}]` : shown.join();
}
