import type { Reading } from "../model/exchange.js";
import type { FieldRow, FieldState } from "../model/field-rows.js";
import type { Outcome } from "../model/problem.js";
import { badge, type Child, clip, colorOf, el, fieldLabel, firstOf, note, type Tone, table } from "./dom.js";

const STATES: Record<FieldState, [tone: Tone, label: string, explanation?: string]> = {
  set: ["good", "set"],
  zero: ["info", "set to zero", "the field tracks presence, so its zero was sent and counts as set."],
  unset: ["plain", "unset", "the reader knows that no value came, and falls back on the default."],
  ambiguous: ["warn", "zero or unset", "the field does not track presence, so the reader cannot tell which."],
  empty: ["plain", "empty"],
  unknown: [
    "bad",
    "unknown",
    "no field here fits these bytes. They are kept, but the program does not see them.",
  ],
  dropped: ["bad", "dropped", "no field here has this name, and JSON readers keep nothing unknown."],
};

export function readingView({ value, problems }: Outcome<Reading>): Child[] {
  if (problems)
    return problems.map(({ message }) =>
      el("p", { class: "problem bad" }, el("strong", {}, "Rejected: "), clip(message)),
    );
  if (value.rows.length === 0) return [note("This message type has no fields.")];
  const [rows, more] = firstOf(value.rows, "field");
  const explanations = [...new Set(rows.map(({ state }) => STATES[state]))].map(
    ([, label, explanation]) => explanation && note(el("strong", {}, `${label}: `), explanation),
  );
  const { strictError } = value;
  return [
    table("fields", ["Field", "Value", "Is it set?"], rows.map(fieldRow)),
    more,
    ...explanations,
    strictError && note(el("strong", {}, "A strict reader rejects it: "), clip(strictError)),
  ];
}

function fieldRow(row: FieldRow): HTMLElement {
  const [tone, label] = STATES[row.state];
  return el(
    "tr",
    { class: `${colorOf(row.root)} is-${row.state}` },
    el("th", { scope: "row", title: clip(row.type) }, fieldLabel(row)),
    el("td", {}, el("code", {}, row.state === "unset" && row.value ? "default " : "", clip(row.value))),
    el("td", {}, badge(tone, label)),
  );
}
