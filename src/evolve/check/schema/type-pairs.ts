import type { MessageDescriptor } from "../../../descriptor/types.js";
import { groupBy } from "../group-by.js";
import type { Flow } from "./flow.js";
import { haveSameFields } from "./same.js";
import type { Version } from "./version.js";

export type TypePair = readonly [old: MessageDescriptor, next: MessageDescriptor];

/** The messages that may be stored or sent whole, each with its other version. `backward` holds the renames. */
export function rootPairs(backward: Flow, types: readonly string[] | undefined): TypePair[] {
  const { old, next } = backward;
  if (old.root ?? next.root) {
    const from = old.root ?? old.find("message", next.root!.fullName);
    const to = next.root ?? next.find("message", backward.readerName(from!.fullName));
    return from && to ? [[from, to]] : [];
  }
  const pairs: TypePair[] = [];
  const names = new Set(types ?? [...namesUnderCheck(old), ...namesUnderCheck(next)]);
  for (const name of names) {
    const from = old.find("message", name);
    const to = from && next.find("message", backward.readerName(name));
    if (to && !from.isMapEntry && !to.isMapEntry) pairs.push([from, to]);
  }
  const moved = movedPackages(backward);
  return [...pairs, ...moved.filter((pair) => pair.some(({ fullName }) => names.has(fullName)))];
}

/**
 * Old messages that live on unchanged under another name, as a field shows, while a different message has taken
 * their own. The two that share the name are not one type, unless an `Any` could carry the name from one to the other.
 */
export function displacedTypes(
  backward: Flow,
  pairs: readonly TypePair[],
): Map<MessageDescriptor, MessageDescriptor> {
  const displaced = new Map<MessageDescriptor, MessageDescriptor>();
  if (backward.old.registry.findFile("google/protobuf/any.proto")) return displaced;
  for (const [old, next] of pairs) {
    for (const field of old === next ? [] : old.fields) {
      const [from, to] = [field, next.fieldByNumber(field.number)].map(
        (each) => (each?.mapValue ?? each)?.message,
      );
      if (!from || !to || from === old || from.fullName === to.fullName) continue;
      const namesake = backward.next.find("message", from.fullName);
      if (namesake && haveSameFields(from.fields, to.fields) && !haveSameFields(from.fields, namesake.fields))
        displaced.set(from, to);
    }
  }
  return displaced;
}

/** Its messages, and those that it extends. Custom options are part of a schema, and not of its data. */
function namesUnderCheck(version: Version): string[] {
  return version.declarations.flatMap((each) => {
    if (each.kind === "message") return each.fullName;
    return each.kind === "extension" &&
      each.containingMessage.file.name !== "google/protobuf/descriptor.proto"
      ? each.containingMessage.fullName
      : [];
  });
}

/** The old messages whose name is gone, and the new ones whose name is new. */
export function unmatchedTypes(backward: Flow): [MessageDescriptor[], MessageDescriptor[]] {
  const { old, next } = backward;
  const gone = old.all("message").filter((each) => !next.find("message", backward.readerName(each.fullName)));
  const declared = new Set(
    backward.hasRenames ? old.all("message").map((each) => backward.readerName(each.fullName)) : [],
  );
  const fresh = next
    .all("message")
    .filter(({ fullName }) => !old.find("message", fullName) && !declared.has(fullName));
  return [gone, fresh];
}

/** Types of a file whose package changed or, if the versions share no package, of the same name within one. */
function movedPackages(backward: Flow): TypePair[] {
  const packages = new Set([...backward.next.files].map((file) => file.package));
  const sharesPackage = [...backward.old.files].some((file) => packages.has(file.package));
  const localName = ({ fullName, file }: MessageDescriptor) =>
    `${sharesPackage ? file.name : ""} ${fullName.slice(file.package ? file.package.length + 1 : 0)}`;
  return uniquePairs(...unmatchedTypes(backward), localName);
}

/** Among types that nothing else pairs, those with the same fields, or the same name in another scope. */
export function lookalikes(gone: MessageDescriptor[], fresh: MessageDescriptor[]): TypePair[] {
  const byShape = uniquePairs(gone, fresh, ({ file, fields }) =>
    [file.package, ...fields.map(({ number, name, type }) => `${number} ${name} ${type}`).sort()].join(),
  ).filter(([old]) => old.fields.length > 0);
  const taken = new Set(byShape.flat());
  const byName = uniquePairs(gone, fresh, ({ file, name }) => `${file.package} ${name}`);
  return [...byShape, ...byName.filter((pair) => !pair.some((each) => taken.has(each)))];
}

function uniquePairs(
  gone: MessageDescriptor[],
  fresh: MessageDescriptor[],
  keyOf: (message: MessageDescriptor) => string,
): TypePair[] {
  const candidates = groupBy(fresh, keyOf);
  return [...groupBy(gone, keyOf)].flatMap(([key, olds]): TypePair[] => {
    const news = candidates.get(key);
    return olds.length === 1 && news?.length === 1 ? [[olds[0]!, news[0]!]] : [];
  });
}
