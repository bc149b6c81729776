import type { FieldDescriptor, MessageDescriptor } from "../../../descriptor/types.js";
import { decodeRawFields } from "../../../wire/raw-fields.js";
import { severity } from "../effects.js";
import type { Effect, Verdict, Witness } from "../types.js";
import { type Channel, channelWithin, type Data, type Ends, type Trip } from "./channel.js";
import { Comparison, lacksRequired, type Steps } from "./compare.js";
import { valuesFor } from "./probes.js";
import {
  defaultOf,
  EMPTY,
  isRepeated,
  isSample,
  isWritten,
  printField,
  printSample,
  type Sample,
  sampleOf,
  unknownOf,
  type Value,
} from "./sample.js";

/** Two messages that meet: at the top, or because fields lead to them from a `root` that does. */
export interface Pair extends Ends {
  readonly root: Ends;
  readonly steps: Steps;
}

/** A message to send, and the fields to watch. A watched field may be unset. */
export interface Probe {
  readonly fields: readonly FieldDescriptor[];
  readonly sample: Sample;
}

export interface Outcome {
  verdict: Verdict;
  reached: Steps[];
}

/** Sends a probe alone, with no other `required` field, so that the effect is its own. */
export function tryProbe(channel: Channel, ends: Ends, { fields, sample }: Probe): Outcome | undefined {
  const trip = channel.send(ends, sample, true);
  if (!trip?.read) return trip && { verdict: "rejected", reached: [] };
  const comparison = new Comparison(channel);
  const verdict = comparison.fields(ends, fields, sample, trip.read);
  const { reached } = comparison;
  // A message that is judged apart answers for its own required fields.
  return { verdict: reached.length === 0 && holdsPartial(trip.read) ? "rejected" : verdict, reached };
}

function holdsPartial(sample: Sample): boolean {
  return [...sample].some(([{ message }, values]) =>
    values.some((value) => isSample(value) && (lacksRequired(message!, value) || holdsPartial(value))),
  );
}

export interface Proof {
  effect: Effect;
  witness: Witness;
}

/**
 * Sends a probe as a whole message of the pair's root type, and gives the effect that this shows. There is none
 * if the writer cannot complete the message, or if another break hides it: a rejection counts only when `expected`.
 */
export function prove(channel: Channel, pair: Pair, probe: Probe, expected: Verdict): Proof | undefined {
  const whole = wholeMessage(channel, pair, probe);
  const trip = channel.send(pair.root, whole, false);
  if (!trip?.read)
    return trip && expected === "rejected"
      ? { effect: expected, witness: witnessOf(pair.root, whole, trip) }
      : undefined;
  const [written, read] = [descend(whole, pair.steps, 0), descend(trip.read, pair.steps, 1)];
  if (!written || !read) return undefined;
  const effect = new Comparison(channel).fields(pair, probe.fields, written, read);
  if (effect === "safe") return undefined;
  const { readerOf } = channel.flow.fields(pair.writer, pair.reader);
  const unset = probe.fields
    .flatMap((field) => readerOf.get(field) ?? [])
    .filter((field) => !read.has(field));
  return { effect, witness: witnessOf(pair.root, whole, trip, notesOn(read, unset)) };
}

export function witnessOf(ends: Ends, written: Sample, trip: Trip, notes: readonly string[] = []): Witness {
  const comment = notes.length > 0 ? `# ${notes.join("; ")}` : "";
  return {
    type: ends.writer.fullName,
    text: printSample(written),
    data: printData(trip.data),
    readerType: ends.reader.fullName,
    ...(trip.read ? { read: `${printSample(trip.read)}  ${comment}`.trim() } : { error: trip.error.message }),
  };
}

function printData(data: Data): string {
  if (typeof data === "string") return data.trim().replace(/\n */g, " ");
  return Array.from(data, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

/** What the text format leaves out. */
export function notesOn(read: Sample, unset: readonly FieldDescriptor[]): string[] {
  const unknown = unknownOf(read);
  const numbers = new Set(unknown ? decodeRawFields(unknown).map(({ number }) => number) : []);
  const notes = unset.map((field) => {
    if (isRepeated(field) || field.message)
      return `${field.textName} is ${field.hasPresence ? "unset" : "empty"}`;
    return `${field.hasPresence ? "unset, with the default " : ""}${printField(field, defaultOf(field))}`;
  });
  return [...notes, ...Array.from(numbers, (number) => `unknown field ${number}`)];
}

/** The message at the end of `steps`, on the writer's side (0) or the reader's (1). */
export function descend(sample: Sample, steps: Steps, side: 0 | 1): Sample | undefined {
  let value: Value | undefined = sample;
  for (const step of steps) value = isSample(value) ? value.get(step[side])?.[0] : undefined;
  return isSample(value) ? value : undefined;
}

/** Bounds the work on `required` fields that form a cycle or a huge tree. */
const MOST_FILLED_MESSAGES = 1000;
const MOST_LEVELS = 100;

/** The probe inside the messages that lead to it, with what either side requires. */
export function wholeMessage(channel: Channel, pair: Pair, probe: Probe): Sample {
  const { flow } = channel;
  let budget = MOST_FILLED_MESSAGES;

  function complete(
    sample: Sample,
    writer: MessageDescriptor,
    reader: MessageDescriptor | undefined,
    level: number,
  ) {
    if (budget-- < 0 || level > MOST_LEVELS) return sample;
    const readerOf = reader && flow.fields(writer, reader).readerOf;
    const result = new Map(sample);
    for (const field of flow.writer.fieldsOf(writer)) {
      const other = readerOf?.get(field);
      const isWatched = sample === probe.sample && probe.fields.includes(field);
      const isWanted =
        other?.isRequired && !isWatched && !field.realOneof?.fields.some((each) => result.has(each));
      if (!result.has(field) && (field.isRequired || writer.isMapEntry || isWanted))
        result.set(field, [harmlessValue(channel, field, other)]);
      if (!field.message || !result.has(field)) continue;
      const inner = (value: Value) => complete(value as Sample, field.message!, other?.message, level + 1);
      result.set(field, result.get(field)!.map(inner));
    }
    return result;
  }

  const nested = pair.steps.reduceRight((inner, [field]) => sampleOf(field, inner), probe.sample);
  return complete(nested, pair.root.writer, pair.root.reader, 0);
}

/** A message of the writer's with its `required` fields, and nothing else. */
export function smallestMessage({ flow, encoding }: Channel, type: MessageDescriptor): Sample {
  const ends = { writer: type, reader: type };
  return wholeMessage(channelWithin(flow.writer, encoding), alone(ends), { fields: [], sample: EMPTY });
}

/** Two messages that meet at the top. */
export function alone({ writer, reader }: Ends): Pair {
  return { writer, reader, root: { writer, reader }, steps: [] };
}

/** A value that the reader takes as it is meant, or else the one that does least harm. */
export function harmlessValue(
  channel: Channel,
  field: FieldDescriptor,
  other: FieldDescriptor | undefined,
): Value {
  const values = valuesFor(channel, field, other, 1).filter((value) => isWritten(field, [value]));
  if (field.message && !field.isMap && field.message.fullName !== "google.protobuf.Value")
    values.unshift(EMPTY);
  let best = { value: values[0] ?? defaultOf(field), harm: Number.POSITIVE_INFINITY };
  if (!other || field.containingMessage.isMapEntry || other.containingMessage.isMapEntry) return best.value;
  const ends = { writer: field.containingMessage, reader: other.containingMessage };
  for (const value of values) {
    const outcome = tryProbe(channel, ends, { fields: [field], sample: sampleOf(field, value) });
    if (outcome && severity(outcome.verdict) < best.harm) best = { value, harm: severity(outcome.verdict) };
    if (best.harm === 0) break;
  }
  return best.value;
}
