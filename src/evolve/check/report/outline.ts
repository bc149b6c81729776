import { severity } from "../effects.js";
import { groupBy } from "../group-by.js";
import type { CompatibilityReport, Entry, Finding, Relay, Rollout } from "../types.js";

// What a report for people says, before it is dressed as text, Markdown or annotations.

/** The entries of one change, which may show in several encodings and directions. */
export interface Item {
  entry: Entry;
  fails: boolean;
  /** Lines of a label and a text. */
  details: (readonly [label: string, text: string])[];
}

export interface Section {
  kind: "break" | "note" | "relay" | "warning" | "accepted";
  title: string;
  items: Item[];
}

export const ROLLOUTS: Record<Rollout, string> = {
  any: "any order",
  "readers-first": "readers first",
  "writers-first": "writers first, then rewrite stored data, then readers",
  migration: "no order is safe without a migration",
};

export const DIRECTION_HEADS = ["backward (old writer, new reader)", "forward (new writer, old reader)"];

export function placeText({ file, line, side, against }: Entry): string {
  return `${file}${line > 0 ? `:${line}` : ""}${side === "old" ? ` in ${against}` : ""}`;
}

export function sectionsOf(report: CompatibilityReport): Section[] {
  const { findings, relays, warnings, accepted } = report;
  const hasHistory =
    new Set([...findings, ...relays, ...warnings].map(({ against }) => against).filter(Boolean)).size > 1;
  const items = <T extends Entry>(
    groups: T[][],
    details: (group: T[]) => Item["details"],
    hasAdvice = true,
  ) =>
    groups.map((group): Item => {
      const entry = group[0]!;
      const against = hasHistory && entry.against ? [["against", entry.against] as const] : [];
      const advice = hasAdvice ? [["fix", entry.advice] as const] : [];
      return {
        entry,
        fails: group.some(({ fails }) => fails),
        details: [...against, ...details(group), ...advice],
      };
    });
  const changes = groupsOf(findings, changeOf);
  const isSerious = (group: Finding[]) =>
    group.some(({ effect, fails }) => fails || severity(effect) >= severity("misread"));
  const sections: Section[] = [
    {
      kind: "break",
      title: "Breaks",
      items: items(changes.filter(isSerious), (group) => findingDetails(group, true)),
    },
    {
      kind: "note",
      title: "Data that a reader passes over",
      items: items(
        changes.filter((group) => !isSerious(group)),
        (group) => findingDetails(group, group[0]!.effect === "presence"),
      ),
    },
    {
      kind: "relay",
      title: "When an old program reads a message and writes it back",
      items: items(groupsOf(relays, changeOf), relayDetails),
    },
    { kind: "warning", title: "Warnings", items: items(groupsOf(warnings, changeOf), () => []) },
    {
      kind: "accepted",
      title: "Accepted",
      items: items(groupsOf(accepted, changeOf), ([first]) => [["reason", first!.reason]], false),
    },
  ];
  return sections.filter((section) => section.items.length > 0);
}

const changeOf = ({ path, code, message, against }: Entry) => [path, code, message, against].join("\n");

const groupsOf = <T>(list: readonly T[], keyOf: (item: T) => string) => [...groupBy(list, keyOf).values()];

function findingDetails(group: Finding[], hasWitnesses: boolean): Item["details"] {
  if (hasWitnesses)
    return group.flatMap((each) => [
      [each.effect, `${each.encoding}, ${each.direction}`],
      ...witnessDetails(each),
    ]);
  return groupsOf(group, ({ effect, direction }) => effect + direction).map((alike) => [
    alike[0]!.effect,
    `${alike.map(({ encoding }) => encoding).join(" and ")}, ${alike[0]!.direction}`,
  ]);
}

function relayDetails(group: Relay[]): Item["details"] {
  // That a format with no unknown fields drops what it does not know needs no showing.
  return group.flatMap((each) => [
    ["through", each.encoding],
    ...(each.encoding !== "binary" && each.code === "relay_loses_value" ? [] : witnessDetails(each)),
  ]);
}

function witnessDetails({ encoding, witness }: Finding | Relay): Item["details"] {
  const { type, text, data, read, error, edit, method } = witness as Relay["witness"];
  const lines = [
    ["  method", method],
    ["  written", `${type} {${text && ` ${text} `}}`],
    ["  edit", edit],
    [encoding === "binary" ? "  bytes" : `  ${encoding}`, data || "(none)"],
    ["  read", read === "" ? "(nothing)" : read],
    ["  error", error],
  ];
  return lines.filter((line): line is [string, string] => line[1] !== undefined);
}

export function summaryOf(report: CompatibilityReport, sections: readonly Section[]): string {
  const count = (kind: Section["kind"], noun: string) => {
    const length = sections.find((section) => section.kind === kind)?.items.length ?? 0;
    return length > 0 ? `${length} ${noun}${length === 1 ? "" : "s"}` : undefined;
  };
  const parts = [
    count("break", "breaking change") ?? "no breaking changes",
    count("note", "milder change"),
    count("relay", "relay risk"),
    count("warning", "warning"),
    count("accepted", "accepted change"),
  ];
  return `${report.failed ? "Failed" : "Passed"}: ${parts.filter(Boolean).join(", ")}.`;
}

/** Shows the characters that a terminal or a log would act on, which a schema may put in a name or a path. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
