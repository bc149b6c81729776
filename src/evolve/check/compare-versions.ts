import type { MessageDescriptor } from "../../descriptor/types.js";
import { anyFindings } from "./findings/any.js";
import { explain } from "./findings/explain.js";
import { observeField, observeMissing, observeOneofs, tryField } from "./findings/fields.js";
import { type Draft, placeOfCause } from "./findings/place.js";
import { relaysOf } from "./findings/relays.js";
import { methodEnds, serviceFindings } from "./findings/services.js";
import { walkPairs } from "./findings/walk.js";
import { Warnings } from "./findings/warnings.js";
import type { Flow } from "./schema/flow.js";
import { displacedTypes, lookalikes, rootPairs, unmatchedTypes } from "./schema/type-pairs.js";
import { Channel, type Ends } from "./trial/channel.js";
import type { Pair } from "./trial/trial.js";
import type { CheckOptions, Encoding, Finding, Relay, Warning } from "./types.js";

export interface Drafts {
  findings: Draft<Finding>[];
  relays: Draft<Relay>[];
  warnings: Draft<Warning>[];
}

/** All that one old version and the new one do to each other's data. */
export function compareVersions(
  backward: Flow,
  forward: Flow,
  encodings: readonly Encoding[],
  { types, strictJson = false }: CheckOptions,
): Drafts {
  const drafts: Drafts = { findings: [], relays: [], warnings: [] };
  const named = rootPairs(backward, types);
  const displaced = displacedTypes(backward, types ? [] : named);
  const typePairs = named.filter(([old]) => !displaced.has(old));
  const hasServices = !types;
  const walks = encodings.flatMap((encoding) =>
    [backward, forward].map((flow) => {
      const channel = new Channel(flow, encoding, strictJson);
      const roots = typePairs.map((pair): Ends => {
        const [writer, reader] = flow.oldAndNew(...pair);
        return { writer, reader };
      });
      // A witness is best rooted in a type that both versions call by one name, so those are walked first.
      const groups = [
        roots.filter(({ writer, reader }) => writer.fullName === reader.fullName),
        [...roots, ...(hasServices ? methodEnds(flow) : [])],
      ];
      if (hasServices && encoding !== "text")
        drafts.findings = drafts.findings.concat(serviceFindings(channel));
      return { channel, pairs: examineMessages(channel, groups, drafts) };
    }),
  );

  const met = new Map<MessageDescriptor, Set<MessageDescriptor>>();
  for (const { channel, pairs } of walks) {
    if (channel.flow !== backward) continue;
    for (const { writer, reader } of pairs) met.set(writer, (met.get(writer) ?? new Set()).add(reader));
  }
  const lost = lostTypes(backward, met);
  for (const { channel, pairs } of walks)
    drafts.findings = drafts.findings.concat(anyFindings(channel, pairs, lost));

  const warnings = new Warnings(backward);
  for (const [old, successors] of met) for (const next of successors) warnings.messages(old, next);
  warnings.declarations(lost);
  for (const [old, next] of displaced) warnings.displaced(old, next);
  return { ...drafts, warnings: warnings.list };
}

function examineMessages(channel: Channel, roots: readonly (readonly Ends[])[], drafts: Drafts): Pair[] {
  const { flow, encoding } = channel;
  return walkPairs(channel, roots, (pair, changed) => {
    const trials = changed.map((field) => ({ field, tried: tryField(channel, pair, field) }));
    const observations = [
      ...trials.flatMap(({ tried }) => observeField(channel, pair, tried)),
      ...observeMissing(channel, pair),
      ...observeOneofs(channel, pair),
    ];
    for (const observation of observations) {
      const { code, effect, witness } = observation;
      const place = placeOfCause(flow, pair, observation);
      drafts.findings.push({
        code,
        encoding,
        direction: flow.direction,
        effect,
        ...place,
        ...explain(flow, observation),
        witness,
      });
    }
    if (flow.direction === "forward") {
      for (const { field, tried } of trials)
        for (const relay of relaysOf(channel, pair, field, tried)) drafts.relays.push(relay);
    }
    return trials.flatMap(({ tried }) => tried.flatMap(({ reached }) => reached));
  });
}

/** Each old message whose name is gone, with the new one that takes its place, if any does. */
function lostTypes(
  backward: Flow,
  met: ReadonlyMap<MessageDescriptor, ReadonlySet<MessageDescriptor>>,
): Map<MessageDescriptor, MessageDescriptor | undefined> {
  const { old, next } = backward;
  const lost = new Map<MessageDescriptor, MessageDescriptor | undefined>();
  for (const message of old.all("message")) {
    if (next.find("message", message.fullName)) continue;
    const successors = [...(met.get(message) ?? [])];
    lost.set(
      message,
      successors.find((each) => backward.isOneType(message, each)),
    );
  }
  if (lost.size === 0) return lost;
  const taken = new Set(lost.values());
  const [gone, fresh] = unmatchedTypes(backward);
  const unpaired = lookalikes(
    gone.filter((each) => !lost.get(each)),
    fresh.filter((each) => !taken.has(each)),
  );
  for (const [from, to] of unpaired) lost.set(from, to);
  return lost;
}
