import type { CompatibilityReport } from "../types.js";
import {
  DIRECTION_HEADS,
  type Item,
  placeText,
  printable,
  ROLLOUTS,
  sectionsOf,
  summaryOf,
} from "./outline.js";

export function textReport(report: CompatibilityReport): string {
  const sections = sectionsOf(report);
  const migrations = report.migrations.flatMap((each) => [
    `${each.file}:${each.line}: ${each.path} is replaced by ${each.replacedBy}`,
    ...each.phases.map(
      ({ phase, description, isCurrent }) =>
        `  ${isCurrent ? "now" : "   "} ${phase.padEnd(7)}${description}`,
    ),
    "",
  ]);
  const rows = [
    ["", ...DIRECTION_HEADS],
    ...Object.entries(report.verdicts).map(([encoding, { backward, forward }]) => [
      encoding,
      backward,
      forward,
    ]),
  ];
  const lines = [
    ...sections.flatMap(({ title, items }) => [...heading(title), ...items.flatMap(itemLines)]),
    ...(migrations.length > 0 ? [...heading("Migrations"), ...migrations] : []),
    ...rows.map(([a, b, c]) => `${a!.padEnd(8)}${b!.padEnd(DIRECTION_HEADS[0]!.length + 2)}${c}`),
    "",
    `Rollout: ${ROLLOUTS[report.rollout]}.`,
    summaryOf(report, sections),
  ];
  return `${lines.map(printable).join("\n")}\n`;
}

const heading = (title: string) => [title, "-".repeat(title.length), ""];

function itemLines({ entry, details }: Item): string[] {
  const place = placeText(entry);
  return [
    `${place && `${place}: `}${entry.path}: ${entry.message} [${entry.code}]`,
    ...detailLines(details, "  "),
    "",
  ];
}

export function detailLines(details: Item["details"], indent = ""): string[] {
  return details.map(([label, text]) => `${indent}${label.padEnd(11)}${text}`);
}
