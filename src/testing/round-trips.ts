import type { Arbitrary } from "fast-check";
import { mapValues } from "../evolve/versions/carrier.js";
import { VersionHistory } from "../evolve/versions/history.js";
import type { Step } from "../evolve/versions/step.js";
import type { History } from "../evolve/versions/types.js";
import { VersionError } from "../evolve/versions/version-error.js";
import { clearField, hasField, storeField } from "../message/access.js";
import { clone, emptyMessage } from "../message/copy.js";
import { equalFields, equals } from "../message/equals.js";
import { BARE } from "../message/field-type.js";
import { storedValue } from "../message/input.js";
import type { MessageType } from "../message/message-type.js";
import { findMissing } from "../message/required.js";
import type { DynamicMessage } from "../message/shape.js";
import { toText } from "../text/to-text.js";
import { ProtobufError } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { type ArbitraryOptions, messageArbitrary } from "./arbitrary.js";
import { loadFastCheck } from "./fast-check.js";

export interface RoundTripOptions extends ArbitraryOptions {
  /** Messages to try in each direction of each step. Default 200. */
  runs?: number | undefined;
  /** Repeats an earlier run. A failure prints its seed. */
  seed?: number | undefined;
  /** By version, the messages that programs really write, where those are fewer than the type allows. */
  messages?: Readonly<Record<number, Arbitrary<object>>> | undefined;
}

/**
 * Checks on generated messages that each step and its reverse give a message back unchanged, apart from what `lossy`
 * declares, and that neither throws. Throws `round_trip_failed` with the smallest counter-example that it finds.
 */
export function checkRoundTrips(history: History, options: RoundTripOptions = {}): void {
  if (!(history instanceof VersionHistory)) throw invalidType("a history", history);
  const { runs: numRuns = 200, seed, messages = {}, fastCheck: fc = loadFastCheck() } = options;
  if (!(numRuns >= 1)) throw invalidType("at least 1 as runs", numRuns);
  for (const version of Object.keys(messages)) history.typeAt(Number(version));
  for (const { up, down } of history.parts.steps) {
    for (const trip of [new RoundTrip(history, up, down), new RoundTrip(history, down, up)]) {
      const { from, to } = trip.there;
      const arbitrary = messages[from.number] ?? messageArbitrary(from.type, options);
      const property = fc.property(arbitrary, (message) => trip.fault(message) === undefined);
      const result = fc.check(property, seed === undefined ? { numRuns } : { numRuns, seed });
      if (!result.failed) continue;
      if (result.counterexample === null) {
        throw new ProtobufError(
          "round_trip_failed",
          `too few messages of version ${from.number} could be generated`,
        );
      }
      const fault = trip.fault(result.counterexample[0]) ?? "a step gave different results for one message";
      const reason = `${history.name} version ${from.number} does not survive a trip to version ${to.number} and back\n${fault}\n(seed ${result.seed})`;
      throw new VersionError("round_trip_failed", reason, {
        history: history.name,
        from: from.number,
        to: to.number,
      });
    }
  }
}

class RoundTrip {
  readonly there: Step;
  readonly #back: Step;
  /** The types inside whose own history declares a loss. Checking that history covers them. */
  readonly #lossyTypes: ReadonlyMap<MessageType, unknown>;

  constructor(history: VersionHistory, there: Step, back: Step) {
    this.there = there;
    this.#back = back;
    this.#lossyTypes = history.parts.nestedLosses(there);
  }

  /** An account of how the law fails for `input`, if it does. */
  fault(input: object): string | undefined {
    const { from, to } = this.there;
    const trail = [from.stamp.settle(clone(from.type, input) as DynamicMessage)];
    const account = (verdict: string) => {
      const lines = trail.map((message, i) => {
        const { number, type } = i === 1 ? to : from;
        const text = toText(type, message, { singleLine: true, allowPartial: true });
        return `  version ${number}: ${text ? `{ ${text} }` : "{}"}`;
      });
      return [...lines, verdict].join("\n");
    };
    try {
      for (const step of [this.there, this.#back]) {
        const result = step.run(clone(step.from.type, trail.at(-1)!) as DynamicMessage, {});
        findMissing(step.to.type, result, undefined);
        trail.push(result);
      }
    } catch (error) {
      if (!(error instanceof ProtobufError)) throw error;
      return account(
        `${error.message} [${error.code}]\nFix the step, or narrow the input with the messages option.`,
      );
    }
    const [before, after] = [this.#kept(from.type, trail[0]!), this.#kept(from.type, trail[2]!)];
    if (equals(from.type, before, after)) return undefined;
    const direction = to.number > from.number ? "up" : "down";
    const lost = differingProperties(from.type, before, after);
    const declaration = `lossy: { ${direction}: ${lost.length > 0 ? JSON.stringify(lost) : true} }`;
    return account(
      `Fix the steps, or declare ${declaration} on version ${Math.max(from.number, to.number)}.`,
    );
  }

  /** A shallow copy without what is declared lost, at any depth. */
  #kept(type: MessageType, message: DynamicMessage): DynamicMessage {
    const loss = type === this.there.from.type ? this.there.loss : this.#lossyTypes.has(type) || undefined;
    if (loss === true) return emptyMessage(type) as DynamicMessage;
    const copy = { ...message };
    for (const field of type.layout.fields) {
      const inner = field.flags & BARE ? undefined : field.messageType;
      if (loss?.includes(field.oneof ?? field.property)) clearField(copy, field);
      else if (inner && hasField(copy, field)) {
        const keep = (child: unknown) => this.#kept(inner, child as DynamicMessage);
        storeField(copy, field, mapValues(field, storedValue(copy, field), keep));
      }
    }
    return copy;
  }
}

function differingProperties(type: MessageType, a: object, b: object): string[] {
  const differing = type.layout.fields.filter(
    (field) =>
      !equalFields(field, storedValue(a, field), storedValue(b, field), DEFAULT_MAX_DEPTH, undefined),
  );
  return [...new Set(differing.map(({ oneof, property }) => oneof ?? property))];
}
