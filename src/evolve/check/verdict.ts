import { isBreak, severity, worst } from "./effects.js";
import { groupBy } from "./group-by.js";
import type {
  Acceptance,
  CheckOptions,
  CompatibilityReport,
  Direction,
  Effect,
  Encoding,
  Entry,
  Finding,
  Rollout,
  Verdict,
} from "./types.js";

/** What fails the check under some options. */
export class Policy {
  readonly #options: CheckOptions;
  readonly #levels: readonly string[];
  readonly #mildest: number;
  readonly #acceptances: ReadonlyMap<string, Acceptance[]>;
  readonly #used = new Set<Acceptance>();

  constructor(options: CheckOptions) {
    this.#options = options;
    this.#levels = options.failOn ?? [];
    const effects = this.#levels.map((level) => severity(level as Effect)).filter((level) => level > 0);
    const fallback = this.#levels.includes("never") ? Number.POSITIVE_INFINITY : severity("misread");
    this.#mildest = effects.length > 0 ? Math.min(...effects) : fallback;
    this.#acceptances = groupBy(options.accept ?? [], ({ path }) => path);
  }

  failsOnFinding({ effect, direction }: Pick<Finding, "effect" | "direction">): boolean {
    const wanted = this.#options.direction ?? "both";
    return severity(effect) >= this.#mildest && (wanted === "both" || wanted === direction);
  }

  failsOn(kind: "relay" | "warning"): boolean {
    return this.#levels.includes(kind);
  }

  /** The reason for which an entry is accepted, if it is. */
  reasonFor(entry: Pick<Entry, "path" | "code"> & Partial<Finding>): string | undefined {
    const covering = (this.#acceptances.get(entry.path) ?? []).filter((each) =>
      (["code", "encoding", "direction"] as const).every((key) => !each[key] || each[key] === entry[key]),
    );
    for (const each of covering) this.#used.add(each);
    return covering[0]?.reason;
  }

  get unusedAcceptances(): Acceptance[] {
    return (this.#options.accept ?? []).filter((each) => !this.#used.has(each));
  }
}

export function verdictsOf(
  findings: readonly Pick<Finding, "encoding" | "direction" | "effect">[],
  encodings: readonly Encoding[],
): Pick<CompatibilityReport, "verdicts" | "rollout"> {
  const worstOf = (direction: Direction, encoding?: Encoding) =>
    worst(
      findings
        .filter((each) => each.direction === direction && (!encoding || each.encoding === encoding))
        .map(({ effect }) => effect),
    );
  const verdicts = encodings.map((encoding) => {
    const [backward, forward] = [worstOf("backward", encoding), worstOf("forward", encoding)];
    return [encoding, { backward, forward, rollout: rolloutOf(backward, forward) }];
  });
  return {
    verdicts: Object.fromEntries(verdicts),
    rollout: rolloutOf(worstOf("backward"), worstOf("forward")),
  };
}

/** With readers first, a new writer never meets an old reader; with writers first, the reverse. */
function rolloutOf(backward: Verdict, forward: Verdict): Rollout {
  if (isBreak(backward)) return isBreak(forward) ? "migration" : "writers-first";
  return isBreak(forward) ? "readers-first" : "any";
}
