import type { CompatibilityReport } from "../types.js";
import { printable, ROLLOUTS, sectionsOf, summaryOf } from "./outline.js";
import { detailLines } from "./text.js";

/** Workflow commands, one a line, which GitHub Actions shows beside the lines of a pull request. */
export function githubReport(report: CompatibilityReport): string {
  const sections = sectionsOf(report);
  const annotations = sections
    .filter(({ kind }) => kind !== "accepted")
    .flatMap(({ kind, items }) =>
      items.map(({ entry, fails, details }) => {
        const level = fails ? "error" : kind === "break" || kind === "warning" ? "warning" : "notice";
        // A line of the old version would point at something else in the pull request.
        const line = entry.side === "new" ? entry.line : 0;
        const body = [`${entry.path}: ${entry.message}`, ...detailLines(details)];
        return command(level, { file: entry.file, line, title: entry.code }, body);
      }),
    );
  const migrations = report.migrations.map(({ file, line, path, replacedBy, phases }) =>
    command("notice", { file, line, title: "migration" }, [
      `${path} is replaced by ${replacedBy}`,
      ...phases.map(
        ({ phase, description, isCurrent }) => `${phase}${isCurrent ? " (now)" : ""}: ${description}`,
      ),
    ]),
  );
  const summary = `${summaryOf(report, sections)} Rollout: ${ROLLOUTS[report.rollout]}.`;
  return `${[...annotations, ...migrations, summary].join("\n")}\n`;
}

function command(
  level: string,
  properties: Record<string, string | number>,
  lines: readonly string[],
): string {
  const percent = (text: string, special: RegExp) => printable(text).replace(special, encodeURIComponent);
  const given = Object.entries(properties).filter(([, value]) => value);
  const head = given.map(([key, value]) => `${key}=${percent(`${value}`, /[%:,]/g)}`).join(",");
  return `::${level} ${head}::${lines.map((line) => percent(line, /%/g)).join("%0A")}`;
}
