import { compareVersions, type Drafts } from "./compare-versions.js";
import { severity } from "./effects.js";
import { migrationsIn } from "./findings/migrations.js";
import type { Draft } from "./findings/place.js";
import { checkOptions, ENCODINGS } from "./options.js";
import { Flow } from "./schema/flow.js";
import { Version } from "./schema/version.js";
import type { CheckOptions, CompatibilityReport, Entry, Finding, SchemaInput } from "./types.js";
import { Policy, verdictsOf } from "./verdict.js";

/**
 * Says what a change of schema does to data, in each encoding and direction. Every finding comes with a message
 * that was really written with one version and read with the other. `old` may be a whole history, oldest first.
 *
 * ```ts
 * const report = checkCompatibility(loadProtos(["v1"]), loadProtos(["v2"]));
 * report.verdicts.binary; // { backward: "safe", forward: "misread", rollout: "readers-first" }
 * ```
 */
export function checkCompatibility(
  old: SchemaInput | readonly SchemaInput[],
  next: SchemaInput,
  options: CheckOptions = {},
): CompatibilityReport {
  const inputs: readonly SchemaInput[] = Array.isArray(old) ? old : [old];
  const history = inputs.map(
    (each, index) => new Version(each, inputs.length > 1 ? `old ${index + 1}` : "old"),
  );
  const latest = new Version(next, "new");
  checkOptions(options, history, latest);
  const encodings = ENCODINGS.filter((each) => options.encodings?.includes(each) ?? each !== "text");
  const renames = Object.entries(options.renames ?? {});
  const policy = new Policy(options);
  const report: Omit<CompatibilityReport, "failed" | "verdicts" | "rollout"> = {
    findings: [],
    relays: [],
    warnings: [],
    accepted: [],
    migrations: migrationsIn(latest),
  };

  // The newest version comes first, and what it shows is not repeated for the older ones.
  const seen = new Set<string>();
  function file<T extends Entry>(list: T[], draft: Draft<T>, against: string, fails: boolean): void {
    const { code, path, encoding, direction, effect } = draft as Draft<Entry> & Partial<Finding>;
    const key = [(report.warnings as Entry[]) === list, code, path, encoding, direction, effect].join();
    if (seen.has(key)) return;
    seen.add(key);
    const reason = policy.reasonFor(draft);
    if (reason === undefined) list.push({ ...draft, against, fails } as T);
    else report.accepted.push({ ...draft, against, fails: false, reason });
  }
  for (const version of [...history].reverse()) {
    const backward = new Flow("backward", version, latest, renames, history);
    const forward = new Flow("forward", version, latest, renames, history);
    const drafts = compareVersions(backward, forward, encodings, options);
    const { label } = version;
    for (const each of drafts.findings) file(report.findings, each, label, policy.failsOnFinding(each));
    for (const each of drafts.relays) file(report.relays, each, label, policy.failsOn("relay"));
    for (const each of withoutEchoes(drafts)) file(report.warnings, each, label, policy.failsOn("warning"));
  }
  for (const { path } of policy.unusedAcceptances) {
    const texts = {
      message: "it is accepted, but nothing was found there",
      advice: "Remove the acceptance.",
    };
    const place = { path, file: "", line: 0, side: "new" } as const;
    report.warnings.push({ code: "unused_acceptance", ...place, ...texts, against: "", fails: false });
  }

  const lists = [report.findings, report.relays, report.warnings, report.accepted];
  for (const list of lists) list.sort(byPlace);
  const all = [
    ...report.findings,
    ...report.accepted.filter((each): each is Finding & typeof each => "effect" in each),
  ];
  return { failed: lists.flat().some(({ fails }) => fails), ...verdictsOf(all, encodings), ...report };
}

/** The warnings that do not just repeat a finding. */
function withoutEchoes({ findings, warnings }: Drafts): Drafts["warnings"] {
  const said = new Set(findings.map(({ path, code }) => `${path} ${code}`));
  const broken = new Set(
    findings.filter(({ effect }) => severity(effect) > severity("presence")).map(({ path }) => path),
  );
  return warnings.filter(
    ({ path, code }) =>
      !said.has(`${path} ${code}`) &&
      !(["field_retyped", "oneof_changed"].includes(code) && broken.has(path)),
  );
}

function byPlace(a: Entry, b: Entry): number {
  return a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
}
