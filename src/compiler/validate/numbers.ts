import { MAX_FIELD_NUMBER } from "../../wire/wire-type.js";
import { error, type Place } from "../diagnostics/log.js";
import { MAX_INT32, MAX_NAME_LENGTH } from "../limits.js";
import type { EnumElement, EnumValueElement, FieldElement, MessageElement } from "../link/elements.js";
import { at, atName } from "../link/places.js";
import { fieldNumbered, isMessageSet, kindName } from "../link/queries.js";
import { quote } from "../names.js";
import { EnumPath, EnumValuePath, FieldPath, MessagePath } from "../source-info/paths.js";
import { type Interval, Intervals } from "./intervals.js";

/** Field numbers that the protobuf libraries keep for themselves. */
export const LIBRARY_NUMBERS: Interval = { first: 19000, last: 19999 };

export interface Range extends Interval {
  kind: "reserved" | "extension";
  /** Its place in the list of its kind. */
  index: number;
  place(): Place;
}

const rangesByOwner = new WeakMap<MessageElement | EnumElement, Intervals<Range>>();

export const atNumber = (element: FieldElement | EnumValueElement): Place =>
  at(element, element.kind === "field" ? FieldPath.number : EnumValuePath.number);

/** The reserved range or extension range that holds a number. */
export function rangeContaining(owner: MessageElement | EnumElement, number: number): Range | undefined {
  let ranges = rangesByOwner.get(owner);
  if (!ranges) rangesByOwner.set(owner, (ranges = new Intervals(rangesOf(owner))));
  return ranges.containing(number);
}

/** Checks ranges and reserved names against each other and against the fields or values. */
export function validateReservations(owner: MessageElement | EnumElement): void {
  const members = owner.kind === "message" ? owner.fields : owner.values;
  const ranges = rangesOf(owner);
  if (ranges.length > 0) {
    for (const range of ranges) validateBounds(owner, range);
    for (const pair of new Intervals(ranges).overlaps()) {
      const [earlier, later] = pair.sort((a, b) => a.place().start - b.place().start);
      const message = `${describe(later)} of ${quote(owner.fullName)} overlaps ${describe(earlier)}`;
      error(later.place(), "overlapping_ranges", message, [earlier.place(), "the other range is here"]);
    }
    for (const member of members) {
      const range = rangeContaining(owner, member.number);
      if (!range) continue;
      const message = `${kindName(member)} ${quote(member.fullName)} has number ${member.number}, which is in ${describe(range)}`;
      error(atNumber(member), "reserved_number", message, [range.place(), "the range is here"]);
    }
  }
  if (owner.proto.reservedName.length > 0) validateReservedNames(owner, members);
}

/** Checks that the numbers of a message's own fields differ. */
export function validateDistinctNumbers(message: MessageElement): void {
  const { fields } = message;
  if (fields.every((field, i) => i === 0 || field.number > fields[i - 1]!.number)) return;
  let free: number | undefined;
  for (const field of fields) {
    const first = fieldNumbered(message, field.number)!;
    if (first === field) continue;
    free ??= freeNumber(message);
    const hint = free <= MAX_FIELD_NUMBER ? `; the first free number is ${free}` : "";
    const text = `number ${field.number} of ${quote(field.fullName)} is already used by ${quote(first.name)}${hint}`;
    error(atNumber(field), "duplicate_number", text, [atNumber(first), "the first use is here"]);
  }
}

function freeNumber(message: MessageElement): number {
  for (let number = 1; ; number++) {
    const range = number === LIBRARY_NUMBERS.first ? LIBRARY_NUMBERS : rangeContaining(message, number);
    if (range) number = range.last;
    else if (!fieldNumbered(message, number)) return number;
  }
}

function rangesOf(owner: MessageElement | EnumElement): Range[] {
  const exclusive = owner.kind === "message" ? 1 : 0;
  const read = (
    kind: Range["kind"],
    list: number,
    protos: { start?: number | undefined; end?: number | undefined }[],
  ) =>
    protos.map(({ start = 0, end = 0 }, index) => {
      return { kind, index, first: start, last: end - exclusive, place: () => at(owner, list, index) };
    });
  if (owner.kind === "enum") return read("reserved", EnumPath.reservedRange, owner.proto.reservedRange);
  return read("reserved", MessagePath.reservedRange, owner.proto.reservedRange).concat(
    read("extension", MessagePath.extensionRange, owner.proto.extensionRange),
  );
}

const describe = ({ kind, first, last }: Range): string =>
  `${kind} range ${first === last ? first : `${first} to ${last}`}`;

function validateBounds(owner: MessageElement | EnumElement, range: Range): void {
  let fault: string | undefined;
  if (range.first > range.last) fault = "ends before it starts";
  else if (owner.kind === "message") {
    const max = range.kind === "reserved" || isMessageSet(owner) ? MAX_INT32 : MAX_FIELD_NUMBER;
    if (range.first < 1 || range.last > max) fault = `is not within 1 to ${max}`;
  }
  if (fault) error(range.place(), "invalid_range", `${describe(range)} of ${quote(owner.fullName)} ${fault}`);
}

function validateReservedNames(
  owner: MessageElement | EnumElement,
  members: (FieldElement | EnumValueElement)[],
) {
  const list = owner.kind === "message" ? MessagePath.reservedName : EnumPath.reservedName;
  const indexes = new Map<string, number>();
  for (const [index, name] of owner.proto.reservedName.entries()) {
    if (name.length > MAX_NAME_LENGTH) {
      error(
        at(owner, list, index),
        "limit_exceeded",
        `a reserved name has at most ${MAX_NAME_LENGTH} characters`,
      );
    }
    if (!indexes.has(name)) indexes.set(name, index);
    else {
      error(
        at(owner, list, index),
        "reserved_name",
        `${quote(name)} is reserved twice in ${quote(owner.fullName)}`,
        [at(owner, list, indexes.get(name)!), "it is first reserved here"],
      );
    }
  }
  for (const member of members) {
    const index = indexes.get(member.name);
    if (index === undefined) continue;
    const message = `the name ${quote(member.name)} is reserved in ${quote(owner.fullName)}`;
    error(atName(member), "reserved_name", message, [at(owner, list, index), "it is reserved here"]);
  }
}
