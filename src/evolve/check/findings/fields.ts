import type { FieldDescriptor } from "../../../descriptor/types.js";
import { isBreak, severity } from "../effects.js";
import { typeNameOf } from "../schema/spelling.js";
import type { Channel } from "../trial/channel.js";
import type { Steps } from "../trial/compare.js";
import { contentsFor } from "../trial/probes.js";
import { EMPTY, sampleOf, type Value, withField } from "../trial/sample.js";
import {
  harmlessValue,
  type Pair,
  type Probe,
  type Proof,
  prove,
  tryProbe,
  wholeMessage,
  witnessOf,
} from "../trial/trial.js";
import type { Verdict } from "../types.js";
import { type Cause, causeOf, FIELD_CAUSES } from "./cause.js";
import { stageOf } from "./migrations.js";

export type Observation = Cause & Proof;

/** A probe of one field, with what it showed. */
export interface Tried {
  readonly probe: Probe;
  readonly effect: Verdict;
  readonly cause: Cause;
  readonly reached: readonly Steps[];
}

const MANY_VALUES = 24;
const triedEnums = new WeakMap<Channel, Set<string>>();

/** An enum's values fare alike in all fields of one form, so only the first such field tries every one of them. */
function isEnumTried(channel: Channel, field: FieldDescriptor, other: FieldDescriptor): boolean {
  if (!(field.mapValue ?? field).enum) return false;
  const formOf = (each: FieldDescriptor) => [typeNameOf(each), each.hasPresence, each.isRequired];
  const form = [
    ...formOf(field),
    ...formOf(other),
    channel.target(field, other.containingMessage) === other,
  ].join();
  const tried = triedEnums.get(channel) ?? new Set();
  triedEnums.set(channel, tried);
  return tried.has(form) || !tried.add(form);
}

/** Tries each value that matters in a field that changed, and leaving it unset. */
export function tryField(channel: Channel, pair: Pair, field: FieldDescriptor): Tried[] {
  const other = channel.flow.fields(pair.writer, pair.reader).readerOf.get(field);
  const target = channel.target(field, pair.reader);
  let contents: Value[][] = contentsFor(channel, field, target ?? other);
  // With nowhere to go, one value fares like any other. A format may be unable to write some messages.
  if (!target && !other) contents = contents.slice(0, field.message ? 2 : 1);
  if (other && contents.length > MANY_VALUES && isEnumTried(channel, field, other))
    contents = [...contents.slice(0, MANY_VALUES - 2), ...contents.slice(-2)];
  if (other && !field.isRequired) contents.push([]);
  const stage = stageOf(channel.flow, pair, field);
  return contents.flatMap((values): Tried | Tried[] => {
    const probe = { fields: [field], sample: values.length > 0 ? sampleOf(field, ...values) : EMPTY };
    const outcome = tryProbe(channel, pair, probe);
    if (!outcome) return [];
    const { verdict: effect, reached } = outcome;
    if (effect !== "ignored" || !stage)
      return { probe, effect, reached, cause: causeOf(channel, pair, field, values, effect) };
    if (stage === "covered") return [];
    return { probe, effect, reached, cause: { code: "migration_phase_skipped", fields: [field, stage] } };
  });
}

/** For each cause in a field, the worst effect that a whole message shows. */
export function observeField(channel: Channel, pair: Pair, tried: readonly Tried[]): Observation[] {
  const found = new Map<unknown, Observation>();
  for (const { probe, effect, cause } of [...tried].sort((a, b) => severity(b.effect) - severity(a.effect))) {
    const key = cause.values?.[0] ?? cause.code;
    const toBeat = severity(found.get(key)?.effect ?? "safe");
    const proof = severity(effect) > toBeat ? prove(channel, pair, probe, effect) : undefined;
    if (!proof || severity(proof.effect) <= toBeat) continue;
    // The field that the reader ignores is the new form of one that it has, and that one stays empty.
    if (cause.code === "migration_phase_skipped") proof.effect = "misread";
    found.set(key, { ...cause, ...proof });
  }
  const all = [...found.values()];
  const whole = all.find(({ code, effect }) => isBreak(effect) && FIELD_CAUSES.includes(code as never));
  return whole ? all.filter((each) => each === whole || severity(each.effect) > severity(whole.effect)) : all;
}

/** Fields that the reader requires and the writer does not have. */
export function observeMissing(channel: Channel, pair: Pair): Observation[] {
  const { writerOf } = channel.flow.fields(pair.writer, pair.reader);
  const missing = pair.reader.fields.filter((field) => field.isRequired && !writerOf.has(field));
  if (missing.length === 0) return [];
  const whole = wholeMessage(channel, pair, { fields: [], sample: EMPTY });
  const trip = channel.send(pair.root, whole, false);
  if (!trip?.error) return [];
  const witness = witnessOf(pair.root, whole, trip);
  return missing.map((field) => ({
    code: "field_required",
    fields: [undefined, field],
    effect: "rejected",
    witness,
  }));
}

/** Fields that the writer can set together, and that end up in one oneof. */
export function observeOneofs(channel: Channel, pair: Pair): Observation[] {
  const { flow } = channel;
  const { readerOf } = flow.fields(pair.writer, pair.reader);
  const arrivals = flow.writer.fieldsOf(pair.writer).flatMap((field) => {
    const target = channel.target(field, pair.reader);
    return target?.realOneof ? { field, target } : [];
  });
  return pair.reader.realOneofs.flatMap((oneof) => {
    const members = arrivals.filter(({ target }) => target.realOneof === oneof);
    // The others are held against a member that was in a oneof already, and so is not the one that moved.
    const anchor = members.find(({ field }) => field.realOneof) ?? members[0];
    const intruders = members.filter(
      ({ field }) =>
        field !== anchor!.field && !(field.realOneof && field.realOneof === anchor!.field.realOneof),
    );
    return intruders.flatMap(({ field, target }): Observation[] => {
      const fields = [anchor!.field, field];
      const sample = fields.reduce(
        (sofar, each) => withField(sofar, each, [harmlessValue(channel, each, readerOf.get(each))]),
        EMPTY,
      );
      const effectOf = (probe: Probe) => tryProbe(channel, pair, probe)?.verdict ?? "safe";
      const alone = fields.map((each) =>
        effectOf({ fields: [each], sample: sampleOf(each, ...sample.get(each)!) }),
      );
      const effect = effectOf({ fields, sample });
      if (effect === "safe" || alone.some((each) => severity(each) >= severity(effect))) return [];
      const proof = prove(channel, pair, { fields, sample }, effect);
      return proof
        ? [{ code: "oneof_conflict", fields: [field, target], rival: anchor!.target, ...proof }]
        : [];
    });
  });
}
