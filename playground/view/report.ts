import type {
  CompatibilityReport,
  Direction,
  Encoding,
  Finding,
  Relay,
  Rollout,
  Verdict,
  Warning,
} from "tagwire/evolve";
import { badge, type Child, clip, el, firstOf, note, type Tone, table } from "./dom.js";

const VERDICTS: Record<Verdict, [tone: Tone, explanation: string]> = {
  safe: ["good", "the reader sees what was written."],
  ignored: ["info", "the reader has no field or enum value for some of the data."],
  presence: ["warn", "the reader sees the same value, but not whether it was set."],
  misread: ["bad", "the reader sees another value, or none, and raises no error."],
  rejected: ["bad", "the reader fails to parse the message."],
};
const ROLLOUTS: Record<Rollout, string> = {
  any: "Deploy in any order.",
  "readers-first": "Upgrade every reader before any writer.",
  "writers-first": "Upgrade every writer and rewrite stored data before any reader.",
  migration: "No order of deployment is safe without a migration.",
};
const ENCODINGS: Record<Encoding, string> = { binary: "Binary", json: "JSON", text: "Text" };
const DIRECTIONS: Record<Direction, string> = {
  backward: "Old writes, new reads",
  forward: "New writes, old reads",
};

const verdictBadge = (verdict: Verdict) => badge(VERDICTS[verdict][0], verdict);

/** The table of directions by encodings, and the order of rollout. */
export function verdictView(report: CompatibilityReport): Child[] {
  const verdicts = Object.entries(report.verdicts);
  const rows = verdicts.map(([encoding, { backward, forward }]) =>
    el(
      "tr",
      {},
      el("th", { scope: "row" }, ENCODINGS[encoding as Encoding]),
      ...[backward, forward].map((verdict) => el("td", {}, verdictBadge(verdict))),
    ),
  );
  const used = new Set(verdicts.flatMap(([, { backward, forward }]) => [backward, forward]));
  return [
    el(
      "p",
      { class: `summary ${report.failed ? "bad" : "good"}` },
      el("strong", {}, report.failed ? "A breaking change. " : "No breaking change. "),
      ROLLOUTS[report.rollout],
    ),
    table("verdicts", ["Sent as", DIRECTIONS.backward, DIRECTIONS.forward], rows),
    ...[...used].map((verdict) => note(el("strong", {}, `${verdict}: `), VERDICTS[verdict][1])),
  ];
}

/** One article for each change, with the messages that show its effects. */
export function findingsView({ findings, relays, warnings }: CompatibilityReport): Child[] {
  const [articles, more] = firstOf(
    [
      ...byChange(findings)
        .sort((a, b) => Number(b.some(fails)) - Number(a.some(fails)))
        .map((group) => () => article(group[0]!, findingBadge(group), witnessTable(group))),
      ...byChange(relays).map((group) => () => relayDetails(group)),
      ...warnings.map((warning) => () => article(warning, badge("warn", "warning"))),
    ],
    "finding",
    50,
  );
  if (articles.length === 0) return [note("The checker found nothing that changes what a reader sees.")];
  return [...articles.map((draw) => draw()), more];
}

const fails = (finding: Finding) => finding.fails;
const findingBadge = (group: Finding[]) =>
  group.some(fails) ? badge("bad", "breaks") : badge("info", "note");

function byChange<T extends Warning>(entries: T[]): T[][] {
  const groups = new Map<string, T[]>();
  for (const entry of entries) {
    const key = [entry.path, entry.code, entry.message].join("\n");
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return [...groups.values()];
}

function headline({ path, message, side, line }: Warning): Child[] {
  const place = line > 0 && el("span", { class: "note" }, ` (${side} schema, line ${line})`);
  return [" ", el("code", {}, path), `: ${message}`, place];
}

const advice = (entry: Warning) => el("p", {}, el("strong", {}, "Advice: "), entry.advice);

function article(entry: Warning, label: HTMLElement, witnesses?: HTMLElement): HTMLElement {
  return el(
    "article",
    { class: "finding" },
    el("h3", {}, label, ...headline(entry)),
    witnesses,
    advice(entry),
  );
}

function relayDetails(group: Relay[]): HTMLElement {
  return el(
    "details",
    { class: "finding" },
    el("summary", {}, badge("warn", "relay risk"), ...headline(group[0]!)),
    note("An old program reads a new message and writes it back; then a new one reads it."),
    witnessTable(group),
    advice(group[0]!),
  );
}

function witnessTable(group: (Finding | Relay)[]): HTMLElement {
  const heads = ["Case", "Written", "effect" in group[0]! ? "Sent" : "Sent back", "Read"];
  const rows = group.map((entry) => {
    const { text, data, read, error, edit, method } = entry.witness as Relay["witness"];
    const encoding = ENCODINGS[entry.encoding];
    const title =
      "effect" in entry
        ? [verdictBadge(entry.effect), ` ${encoding} `, note(DIRECTIONS[entry.direction])]
        : [encoding, edit && note("The old program sets ", el("code", {}, edit))];
    const cells = [text, data, error ?? read].map((content, index) => {
      const cell = el("td", {}, content ? el("code", {}, clip(content)) : note("nothing"));
      cell.dataset.label = heads[index + 1];
      return cell;
    });
    return el("tr", {}, el("th", { scope: "row" }, ...title, method && note(method)), ...cells);
  });
  return table("witnesses", heads, rows);
}
