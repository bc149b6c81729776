import type { JsonLine, Payload } from "../model/exchange.js";
import { hexOf } from "../model/values.js";
import type { WireRecord } from "../model/wire-records.js";
import { type Child, clip, colorOf, el, fieldLabel, firstOf, note, plural, table } from "./dom.js";

const WIRE_TYPES = ["varint", "64-bit", "delimited", "group start", "group end", "32-bit"];
const PARTS = ["tag", "length", "value"] as const;
const MAX_BYTES_OF_A_VALUE = 48;

export function payloadSize(payload: Payload): string {
  return payload.transport === "binary" ? plural(payload.bytes.length, "byte") : "JSON";
}

export function payloadView(payload: Payload): Child[] {
  if (payload.transport === "json") return jsonView(payload.lines);
  if (payload.records.length === 0)
    return [note("No field counts as set, so the message is no bytes at all.")];
  const [records, more] = firstOf(payload.records, "field");
  const key = PARTS.map((part) => el("span", { class: `byte ${part}` }, part));
  return [
    el("div", { class: "bytes" }, ...records.map(recordBytes)),
    el(
      "p",
      { class: "note key field-none" },
      ...key,
      " A tag holds a field's number and layout, not its name.",
    ),
    table("legend", ["Offset", "Field", "Layout", "Value"], records.map(legendRow)),
    more,
  ];
}

function recordBytes(record: WireRecord): HTMLElement {
  const name = clip(record.name);
  const meanings = {
    tag: `field ${record.number}, ${WIRE_TYPES[record.wireType]}`,
    length: plural(record.size ?? 0, "byte"),
    value: clip(record.meaning) || "raw bytes",
  };
  let offset = record.offset;
  const cells = PARTS.flatMap((part) =>
    hexOf(record[part].subarray(0, MAX_BYTES_OF_A_VALUE)).map((hex) => {
      const title = `Offset ${offset++}: ${part} of ${name} (${meanings[part]})`;
      return el("span", { class: `byte ${part}`, title }, hex);
    }),
  );
  const rest = record.value.length - MAX_BYTES_OF_A_VALUE;
  return el(
    "div",
    { class: `record ${colorOf(record.root)}` },
    el("code", { class: "caption" }, record.depth > 0 ? `.${name}` : name),
    el("div", { class: "cells" }, ...cells, rest > 0 && el("span", { class: "note" }, `and ${rest} more`)),
  );
}

function legendRow(record: WireRecord): HTMLElement {
  return el(
    "tr",
    { class: colorOf(record.root) },
    el("td", {}, String(record.offset)),
    el("th", { scope: "row" }, fieldLabel(record)),
    el("td", {}, record.size === undefined ? WIRE_TYPES[record.wireType] : `length ${record.size}`),
    el("td", {}, el("code", {}, clip(record.meaning))),
  );
}

function jsonView(all: JsonLine[]): Child[] {
  const [lines, more] = firstOf(all, "line");
  const rows = lines.map(({ text, root }) => el("span", root ? { class: colorOf(root) } : {}, clip(text)));
  return [el("pre", { class: "json" }, ...rows), more, note("JSON holds each field's name, not its number.")];
}
