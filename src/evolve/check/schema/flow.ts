import { isBuiltinFile } from "../../../descriptor/builtin.js";
import type {
  EnumDescriptor,
  EnumValueDescriptor,
  FieldDescriptor,
  MessageDescriptor,
} from "../../../descriptor/types.js";
import type { Direction } from "../types.js";
import { nameOf } from "./spelling.js";
import { pathOf, type Version } from "./version.js";

type Member = FieldDescriptor | EnumValueDescriptor;

/** Which member of a reader's type stands for which of a writer's. */
export interface Matching<T> {
  readonly readerOf: ReadonlyMap<T, T>;
  readonly writerOf: ReadonlyMap<T, T>;
}

/** Data on its way from one version to another. It knows what corresponds to what, in any encoding. */
export class Flow {
  readonly direction: Direction;
  readonly old: Version;
  readonly next: Version;
  readonly writer: Version;
  readonly reader: Version;
  /** The reader's names by the writer's. */
  readonly #renames: ReadonlyMap<string, string>;
  /** The other versions of a history, with whether each lies between `old` and `next`. */
  readonly #others: readonly (readonly [Version, isBetween: boolean])[];
  readonly #matchings = new Map<object, Map<object, Matching<Member>>>();

  /** `history` is oldest first, and `renames` gives new names by old ones. */
  constructor(
    direction: Direction,
    old: Version,
    next: Version,
    renames: readonly (readonly [string, string])[] = [],
    history: readonly Version[] = [],
  ) {
    this.direction = direction;
    this.old = old;
    this.next = next;
    [this.writer, this.reader] = this.oldAndNew(old, next);
    this.#renames = new Map(renames.map(([from, to]) => this.oldAndNew(from, to)));
    this.#others = history
      .map((version, index) => [version, index > history.indexOf(old)] as const)
      .filter(([version]) => version !== old);
  }

  /** Puts a writer's and a reader's part in the order old, new. It is its own inverse. */
  oldAndNew<T>(written: T, read: T): [T, T] {
    return this.direction === "backward" ? [written, read] : [read, written];
  }

  get hasRenames(): boolean {
    return this.#renames.size > 0;
  }

  /** The reader's full name for one of the writer's, after the declared renames. */
  readerName(path: string): string {
    for (let end = path.length; end > 0 && this.hasRenames; end = path.lastIndexOf(".", end - 1)) {
      const renamed = this.#renames.get(path.slice(0, end));
      if (renamed !== undefined) return renamed + path.slice(end);
    }
    return path;
  }

  /** Of two types that meet: true if the new is the old, perhaps renamed, and not one that a field went over to. */
  isOneType(old: MessageDescriptor | EnumDescriptor, next: MessageDescriptor | EnumDescriptor): boolean {
    if (old.fullName === next.fullName) return true;
    const [written, read] = this.oldAndNew(old, next);
    if (this.readerName(written.fullName) === read.fullName) return true;
    const isThere =
      this.next.registry.findDescriptor(old.fullName) ?? this.old.registry.findDescriptor(next.fullName);
    return !isThere && !isBuiltinFile(old.file.name) && !isBuiltinFile(next.file.name);
  }

  fields(writer: MessageDescriptor, reader: MessageDescriptor): Matching<FieldDescriptor> {
    return this.#match(writer, reader, () => [this.writer.fieldsOf(writer), this.reader.fieldsOf(reader)]);
  }

  values(writer: EnumDescriptor, reader: EnumDescriptor): Matching<EnumValueDescriptor> {
    return this.#match(writer, reader, () => [writer.values, reader.values]);
  }

  /** Members correspond by a declared rename, then by name, then by number. */
  #match<T extends Member>(writer: object, reader: object, members: () => (readonly T[])[]): Matching<T> {
    const byReader = this.#matchings.get(writer) ?? new Map<object, Matching<Member>>();
    this.#matchings.set(writer, byReader);
    if (byReader.has(reader)) return byReader.get(reader) as Matching<T>;
    const [written, read] = members() as [readonly T[], readonly T[]];
    const matching = { readerOf: new Map<T, T>(), writerOf: new Map<T, T>() };
    const pass = (writerKey: (member: T) => unknown, readerKey = writerKey, isGuess = false) => {
      const free = read.filter((member) => !matching.writerOf.has(member)).reverse();
      const byKey = new Map(free.map((member) => [readerKey(member), member]));
      for (const member of written) {
        const other = matching.readerOf.has(member) ? undefined : byKey.get(writerKey(member));
        if (!other || matching.writerOf.has(other) || (isGuess && this.#wasDeleted(member, other))) continue;
        matching.readerOf.set(member, other);
        matching.writerOf.set(other, member);
      }
    };
    if (this.hasRenames) pass((member) => this.#renames.get(pathOf(member)), pathOf);
    pass(nameOf);
    pass(numberOf, numberOf, true);
    byReader.set(reader, matching);
    return matching;
  }

  /** A new name on an old number looks like a rename, unless the history shows the number free in between. */
  #wasDeleted(written: Member, read: Member): boolean {
    const [old, next] = this.oldAndNew(written, read);
    const { number } = old;
    const owners = [old, next].map((member) => ownerOf(member).fullName);
    return this.#others.some(([version, isBetween]) => {
      const owner =
        version.registry.findDescriptor(owners[0]!) ?? version.registry.findDescriptor(owners[1]!);
      if (owner?.kind !== "message" && owner?.kind !== "enum") return false;
      const members: readonly Member[] = owner.kind === "enum" ? owner.values : version.fieldsOf(owner);
      return (
        owner.reservedRanges.some(({ first, last }) => first <= number && number <= last) ||
        (isBetween && !members.some((member) => member.number === number))
      );
    });
  }
}

const numberOf = (member: Member): number => member.number;

export function ownerOf(member: Member): MessageDescriptor | EnumDescriptor {
  return member.kind === "enum_value" ? member.parent : member.containingMessage;
}
