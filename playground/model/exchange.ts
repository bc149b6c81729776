import { type DynamicMessage, decode, encode } from "tagwire";
import { fromJsonString, toJsonString } from "tagwire/json";
import { type MessageDescriptor, type Registry, typeOf } from "tagwire/reflect";
import { fromText, toText } from "tagwire/text";
import { type FieldRow, fieldRows } from "./field-rows.js";
import { attempt } from "./problem.js";
import { type WireRecord, wireRecords } from "./wire-records.js";

/** How the user writes the message. */
export type Format = "text" | "json";
/** How it travels. */
export type Transport = "binary" | "json";

/** A program that knows one version of a message type. */
export interface Party {
  descriptor: MessageDescriptor;
  registry: Registry;
}

/** A line of JSON, with the number of the top-level field that it is part of. */
export interface JsonLine {
  text: string;
  root: number | undefined;
}

export type Payload =
  | { transport: "binary"; bytes: Uint8Array; records: WireRecord[] }
  | { transport: "json"; text: string; lines: JsonLine[] };

export interface Reading {
  rows: FieldRow[];
  /** Why a JSON reader that does not ignore unknown names would fail. */
  strictError?: string | undefined;
}

export function parse({ descriptor, registry }: Party, text: string, format: Format): DynamicMessage {
  return (format === "json" ? fromJsonString : fromText)(typeOf(descriptor), text, { registry });
}

export function print({ descriptor, registry }: Party, message: DynamicMessage, format: Format): string {
  const type = typeOf(descriptor);
  return format === "json"
    ? toJsonString(type, message, { registry, indent: 2 })
    : toText(type, message, { registry }).trimEnd();
}

export function send(writer: Party, message: DynamicMessage, transport: Transport): Payload {
  const { descriptor, registry } = writer;
  if (transport === "binary") {
    const bytes = encode(typeOf(descriptor), message, { registry });
    return { transport, bytes, records: wireRecords(bytes, descriptor, registry) };
  }
  const text = print(writer, message, "json");
  let root: number | undefined;
  const lines = text.split("\n").map((line) => {
    const key = /^ {2}("(?:[^"\\]|\\.)*"):/.exec(line)?.[1];
    if (key) root = fieldOfKey(writer, JSON.parse(key))?.number;
    return { text: line, root: line.startsWith(" ") ? root : undefined };
  });
  return { transport, text, lines };
}

/** Reads as the checker's readers do: binary keeps what it does not know, and JSON drops it. */
export function receive(reader: Party, payload: Payload): Reading {
  const { descriptor, registry } = reader;
  const type = typeOf(descriptor);
  if (payload.transport === "binary")
    return { rows: fieldRows(descriptor, decode(type, payload.bytes, { registry }), registry) };
  const message = fromJsonString(type, payload.text, { registry, ignoreUnknownFields: true });
  const dropped = Object.entries(JSON.parse(payload.text) as object)
    .filter(([key]) => !fieldOfKey(reader, key))
    .map(([name, json]): FieldRow => {
      return { name, root: undefined, depth: 0, type: "", value: JSON.stringify(json), state: "dropped" };
    });
  return {
    rows: [...fieldRows(descriptor, message, registry), ...dropped],
    strictError: attempt(() => parse(reader, payload.text, "json")).problems?.[0]?.message,
  };
}

function fieldOfKey({ descriptor, registry }: Party, key: string) {
  return (
    descriptor.fieldByJsonName(key) ??
    descriptor.fieldByName(key) ??
    registry.extensionsOf(descriptor.fullName).find(({ textName }) => textName === key)
  );
}
