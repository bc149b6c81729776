import type { Verdict } from "./types.js";

const MILDEST_FIRST: readonly Verdict[] = ["safe", "ignored", "presence", "misread", "rejected"];

export const severity = (verdict: Verdict): number => MILDEST_FIRST.indexOf(verdict);

export const isBreak = (verdict: Verdict): boolean => verdict === "misread" || verdict === "rejected";

export function worst(verdicts: readonly Verdict[]): Verdict {
  return verdicts.reduce((a, b) => (severity(b) > severity(a) ? b : a), "safe");
}
