import type { FieldDescriptor } from "../../../descriptor/types.js";
import { merge } from "../../../message/merge.js";
import { typeOf } from "../../../reflect/type-of.js";
import { ProtobufError } from "../../../wire/error.js";
import { nameOf } from "../schema/spelling.js";
import { attempt, build, type Channel, channelBetween, channelWithin, type Trip } from "../trial/channel.js";
import { Comparison } from "../trial/compare.js";
import { valuesFor } from "../trial/probes.js";
import { isRepeated, isWritten, printSample, type Sample, sampleOf, toSample } from "../trial/sample.js";
import {
  alone,
  descend,
  harmlessValue,
  notesOn,
  type Pair,
  type Probe,
  wholeMessage,
  witnessOf,
} from "../trial/trial.js";
import type { Relay } from "../types.js";
import type { Tried } from "./fields.js";
import { type Draft, placeOfCause } from "./place.js";

const ADVICE = "Upgrade the programs that read and write back before any writer uses this.";

/** What an old program does to a field of a new message by passing it on. `channel` is the forward one. */
export function relaysOf(
  channel: Channel,
  pair: Pair,
  field: FieldDescriptor,
  tried: readonly Tried[],
): Draft<Relay>[] {
  const found = new Map<unknown, Draft<Relay>>();
  for (const { probe, effect, cause } of tried) {
    const subject = cause.code.startsWith("enum_value") && effect !== "safe" ? cause.values : undefined;
    if (effect === "rejected" || found.has(subject?.[0]) || !isWritten(field, probe.sample.get(field) ?? []))
      continue;
    const relay =
      passOn(channel, pair, probe) ??
      (effect === "ignored" ? editAndPassOn(channel, pair, probe) : undefined);
    if (!relay) continue;
    const place = placeOfCause(channel.flow, pair, subject ? cause : { fields: [field, cause.fields[1]] });
    found.set(subject?.[0], { ...relay, ...place, encoding: channel.encoding, advice: ADVICE });
  }
  return [...found.values()];
}

type Result = Pick<Relay, "code" | "message" | "witness">;

function passOn(channel: Channel, pair: Pair, probe: Probe): Result | undefined {
  const [field] = probe.fields as [FieldDescriptor];
  const hop = roundTrip(channel, pair, probe);
  if (!hop) return undefined;
  const home = channelWithin(channel.flow.next, channel.encoding);
  const ends = { writer: pair.writer, reader: pair.writer };
  if (hop.after && new Comparison(home).fields(ends, [field], hop.before, hop.after) === "safe")
    return undefined;
  const isLost = !hop.after?.has(field);
  return {
    code: isLost ? "relay_loses_value" : "relay_changes_value",
    message: `an old program that writes the message back ${isLost ? "drops" : "changes"} ${printSample(probe.sample)}`,
    witness: hop.witness,
  };
}

/** Data that an old program keeps as unknown is written after its own, and so can undo or overtake its edit. */
function editAndPassOn(channel: Channel, pair: Pair, probe: Probe): Result | undefined {
  const [field] = probe.fields as [FieldDescriptor];
  const { flow } = channel;
  const { readerOf } = flow.fields(pair.writer, pair.reader);
  const edited = [field, ...(field.realOneof?.fields ?? [])].find((each) => readerOf.has(each));
  const oldField = edited && readerOf.get(edited)!;
  if (channel.encoding !== "binary" || !oldField || oldField.isMap) return undefined;
  const back = channelBetween(flow.old, flow.next, "binary");
  const value = oldField.message
    ? valuesFor(back, oldField, undefined)[0]!
    : harmlessValue(back, oldField, edited);
  const edit = sampleOf(oldField, value);
  const hop = roundTrip(channel, pair, probe, edit);
  const [original] = probe.sample.get(field)!;
  const last = hop?.after?.get(field)?.at(-1);
  if (!hop || last === undefined || (edited === field && last !== original)) return undefined;
  const [was, set] = [printSample(probe.sample), printSample(edit)];
  const witness = { ...hop.witness, edit: set };
  return isRepeated(field)
    ? {
        code: "relay_reorders_list",
        message: `${was} moves behind what an old program keeps in ${nameOf(field)}`,
        witness,
      }
    : {
        code: "relay_loses_edit",
        message: `an old program sets ${set}, but ${was} comes back in its place`,
        witness,
      };
}

interface Hop {
  before: Sample;
  after: Sample | undefined;
  witness: Relay["witness"];
}

/** New writer, old reader and writer, new reader. It gives nothing if the old program does not get that far. */
function roundTrip(channel: Channel, pair: Pair, probe: Probe, edit?: Sample): Hop | undefined {
  const { old, next } = channel.flow;
  const { writer, reader } = pair.root;
  const whole = wholeMessage(channel, pair, probe);
  const there = channel.send(pair.root, whole, false);
  if (!there?.message) return undefined;
  // Merging would add an element to a list on the way, and not edit the one that is there.
  if (edit && pair.steps.some(([, step]) => isRepeated(step)))
    return roundTrip(channel, alone(pair), probe, edit);
  const back = attempt(() => {
    const nested = edit && pair.steps.reduceRight((inner, [, step]) => sampleOf(step, inner), edit);
    if (nested) merge(typeOf(reader), there.message, build(old, reader, nested), { registry: old.registry });
    return channel.write(old, reader, there.message, false);
  });
  if (back instanceof ProtobufError) return undefined;
  const message = attempt(() => channel.read(next, writer, back, false));
  const trip: Trip =
    message instanceof ProtobufError
      ? { data: back, error: message }
      : { data: back, message, read: toSample(writer, message, next.registry) };
  const after = trip.read && descend(trip.read, pair.steps, 0);
  const notes = after
    ? notesOn(
        after,
        probe.fields.filter((field) => !after.has(field)),
      )
    : [];
  const witness = witnessOf({ writer, reader: writer }, whole, trip, notes);
  return { before: descend(whole, pair.steps, 0)!, after, witness };
}
