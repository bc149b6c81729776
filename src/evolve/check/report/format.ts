import { ProtobufError } from "../../../wire/error.js";
import type { CompatibilityReport } from "../types.js";
import { githubReport } from "./github.js";
import { markdownReport } from "./markdown.js";
import { textReport } from "./text.js";

export const REPORT_FORMATS = ["text", "json", "github", "markdown"] as const;

export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** A report as `tagwire check` prints it. Text from a schema stays text in every format. */
export function formatReport(report: CompatibilityReport, format: ReportFormat = "text"): string {
  switch (format) {
    case "text":
      return textReport(report);
    case "json":
      return `${JSON.stringify(report, null, 2)}\n`;
    case "github":
      return githubReport(report);
    case "markdown":
      return markdownReport(report);
    default:
      throw new ProtobufError("invalid_check", `a report's format is one of ${REPORT_FORMATS.join(", ")}`);
  }
}
