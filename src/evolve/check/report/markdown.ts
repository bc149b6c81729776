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
import { detailLines } from "./text.js";

/** Whatever comes from a schema goes in code, where no link, mention or tag is live. */
export function markdownReport(report: CompatibilityReport): string {
  const sections = sectionsOf(report);
  const migrations = report.migrations.flatMap((each) => [
    `${code(each.path)} is replaced by ${code(each.replacedBy)}:`,
    "",
    ...each.phases.map(
      ({ phase, description, isCurrent }, index) =>
        `${index + 1}. ${isCurrent ? `**${phase} (now)**` : phase}: ${code(description)}`,
    ),
    "",
  ]);
  const lines = [
    "## Schema compatibility",
    "",
    `**${summaryOf(report, sections)}** Rollout: ${ROLLOUTS[report.rollout]}.`,
    "",
    `| encoding | ${DIRECTION_HEADS.join(" | ")} |`,
    "| --- | --- | --- |",
    ...Object.entries(report.verdicts).map(
      ([encoding, each]) => `| ${encoding} | ${each.backward} | ${each.forward} |`,
    ),
    "",
    ...sections.flatMap(({ title, items }) => [`### ${title}`, "", ...items.flatMap(itemLines)]),
    ...(migrations.length > 0 ? ["### Migrations", "", ...migrations] : []),
  ];
  return lines.join("\n");
}

function itemLines({ entry, details }: Item): string[] {
  const body = [entry.message, ...detailLines(details)].map(printable);
  const fence = backticksAround(body.join("\n"), 3);
  const place = entry.file ? ` at ${code(placeText(entry))}` : "";
  return [`**${code(entry.code)}** in ${code(entry.path)}${place}`, "", `${fence}text`, ...body, fence, ""];
}

function code(text: string): string {
  const ticks = backticksAround(text, 1);
  const padding = ticks.length > 1 ? " " : "";
  return `${ticks}${padding}${printable(text)}${padding}${ticks}`;
}

/** More backticks than any run in the text. */
function backticksAround(text: string, least: number): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((most: number, run) => Math.max(most, run.length + 1), least));
}
