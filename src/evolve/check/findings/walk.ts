import type { FieldDescriptor, MessageDescriptor } from "../../../descriptor/types.js";
import { haveSameFields, isSameField } from "../schema/same.js";
import type { Channel, Ends } from "../trial/channel.js";
import type { Steps } from "../trial/compare.js";
import { alone, type Pair } from "../trial/trial.js";

/**
 * Visits each pair of messages that data can reach, once, by the shortest way from the first group of `roots` that
 * leads to it. `examine` gets the pairs that differ, with the writer's fields that changed, and says where their
 * data still arrives.
 */
export function walkPairs(
  channel: Channel,
  roots: readonly (readonly Ends[])[],
  examine: (pair: Pair, changed: readonly FieldDescriptor[]) => readonly Steps[],
): Pair[] {
  const { flow } = channel;
  const pairs: Pair[] = [];
  const seen = new Map<MessageDescriptor, Set<MessageDescriptor>>();
  const isNew = (writer: MessageDescriptor, reader: MessageDescriptor) => {
    const readers = seen.get(writer) ?? new Set();
    seen.set(writer, readers);
    return !readers.has(reader) && readers.add(reader);
  };
  const start = (root: Ends) => pairs.push(alone(root));
  const follow = (from: Pair, steps: Steps) => {
    const [writer, reader] = steps.at(-1)!.map((field) => field.message!) as [
      MessageDescriptor,
      MessageDescriptor,
    ];
    if (!isNew(writer, reader)) return;
    if (writer.fullName === reader.fullName) start({ writer, reader });
    else pairs.push({ writer, reader, root: from.root, steps: [...from.steps, ...steps] });
  };
  const followSame = (from: Pair, w: FieldDescriptor, r: FieldDescriptor) => {
    if (w.mapValue?.message)
      follow(from, [
        [w, r],
        [w.mapValue, r.mapValue!],
      ]);
    else if (w.message && !w.isMap) follow(from, [[w, r]]);
  };

  const visit = (pair: Pair) => {
    const [written, read] = [flow.writer.fieldsOf(pair.writer), flow.reader.fieldsOf(pair.reader)];
    if (!flow.hasRenames && haveSameFields(written, read)) {
      for (let index = 0; index < written.length; index++) followSame(pair, written[index]!, read[index]!);
      return;
    }
    const { readerOf } = flow.fields(pair.writer, pair.reader);
    const changed = written.filter((field) => {
      const other = readerOf.get(field);
      // Fields that share a JSON name, as proto2 allows, go by other keys than `target` expects.
      const isRerouted =
        channel.target(field, pair.reader) !== other &&
        channel.target(field, pair.writer, flow.writer) === field;
      if (!other || isRerouted || !isSameField(field, other)) return true;
      followSame(pair, field, other);
      return false;
    });
    for (const steps of examine(pair, changed)) follow(pair, steps);
  };

  let visited = 0;
  for (const group of roots) {
    for (const root of group) if (isNew(root.writer, root.reader)) start(root);
    while (visited < pairs.length) visit(pairs[visited++]!);
  }
  return pairs;
}
