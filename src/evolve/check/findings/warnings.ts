import { protoOf } from "../../../descriptor/node.js";
import type {
  Descriptor,
  EnumDescriptor,
  EnumValueDescriptor,
  FieldDescriptor,
  MessageDescriptor,
} from "../../../descriptor/types.js";
import type { Flow, Matching } from "../schema/flow.js";
import { haveSameFields, isSameEnum } from "../schema/same.js";
import { nameOf, typeNameOf } from "../schema/spelling.js";
import type { Warning } from "../types.js";
import { reservedLines } from "./explain.js";
import { type Draft, placeOf } from "./place.js";

type Member = FieldDescriptor | EnumValueDescriptor;
type Owner = MessageDescriptor | EnumDescriptor;

const UPDATE_CODE = "Update the code that uses it.";

const reserves = (owner: Owner, number: number) =>
  owner.reservedRanges.some(({ first, last }) => first <= number && number <= last);

/** Collects the changes that harm no data today: those that invite a later break, and those that break code. */
export class Warnings {
  readonly list: Draft<Warning>[] = [];
  /** The backward one, so the writer is old. */
  readonly #flow: Flow;
  /** The new form of each enum that a field holds. */
  readonly #enums = new Map<EnumDescriptor, EnumDescriptor>();

  constructor(backward: Flow) {
    this.#flow = backward;
  }

  /** Call it for each pair of messages, and then call `declarations`. */
  messages(old: MessageDescriptor, next: MessageDescriptor): void {
    const flow = this.#flow;
    const [before, after] = [flow.old.fieldsOf(old), flow.next.fieldsOf(next)];
    const isSame = haveSameFields(before, after);
    // A field that went over to another type says nothing of how either type changed.
    const isOneType = flow.isOneType(old, next);
    const matching = isSame ? undefined : flow.fields(old, next);
    before.forEach((field, index) => {
      const other = matching ? matching.readerOf.get(field) : after[index];
      if (other && isOneType) this.#field(field, other);
    });
    if (!isOneType) return;
    if (matching) this.#members(old, next, before, after, matching);
    this.#reservations(old, next, after);
  }

  /** `renamed` maps old messages to their new forms. */
  declarations(renamed: ReadonlyMap<MessageDescriptor, MessageDescriptor | undefined>): void {
    const flow = this.#flow;
    // Versions with no file name in common are laid out differently, or are two single files.
    const sharesLayout = [...flow.old.files].some(({ name }) => flow.next.registry.findFile(name));
    for (const old of flow.old.declarations) {
      if (old.kind !== "message" && old.kind !== "enum") continue;
      const successor = old.kind === "enum" ? this.#enums.get(old) : renamed.get(old);
      const next = flow.next.find(old.kind, flow.readerName(old.fullName)) ?? successor;
      if (!next) this.#add("type_removed", old, undefined, `${old.kind} ${old.name} is gone`, UPDATE_CODE);
      else if (next.fullName !== old.fullName) {
        const any = old.kind === "message" ? " An Any that holds it still has the old name." : "";
        this.#add("type_renamed", next, next, `${old.fullName} is now ${next.fullName}`, UPDATE_CODE + any);
      } else if (next.file.name !== old.file.name && !isNested(next) && sharesLayout)
        this.#add(
          "type_moved",
          next,
          next,
          `it moved from ${old.file.name} to ${next.file.name}`,
          "Update its imports.",
        );
      if (old.kind === "enum" && next?.kind === "enum") this.#enum(old, next);
    }
  }

  displaced(old: MessageDescriptor, next: MessageDescriptor): void {
    const message = `${old.fullName} lives on as ${next.fullName}, and another message has its name`;
    const advice = `If it is also stored or sent whole, read that data as ${next.name}.`;
    this.#add("type_name_reassigned", next, next, message, advice);
  }

  #field(old: FieldDescriptor, next: FieldDescriptor): void {
    const [oldEnum, newEnum] = [(old.mapValue ?? old).enum, (next.mapValue ?? next).enum];
    if (oldEnum && newEnum && this.#flow.isOneType(oldEnum, newEnum)) this.#enums.set(oldEnum, newEnum);
    const warn = (code: string, message: string) => this.#add(code, next, next, message, UPDATE_CODE);
    const [from, to] = [old.realOneof?.name, next.realOneof?.name];
    if (from !== to) warn("oneof_changed", `it moved from ${oneofText(from)} to ${oneofText(to)}`);
    if ((protoOf(old).options?.jstype ?? 0) !== (protoOf(next).options?.jstype ?? 0))
      warn("jstype_changed", "its jstype changed, and with it the type of its property");
    const [a, b] = [old, next].map(
      (field) => (field.mapValue ?? field).message ?? (field.mapValue ?? field).enum,
    );
    const isSwapped = a && b && !this.#flow.isOneType(a, b);
    const isRetyped = old.type !== next.type || old.isList !== next.isList || old.isMap !== next.isMap;
    if (isSwapped || isRetyped)
      warn("field_retyped", `its type changed from ${typeNameOf(old)} to ${typeNameOf(next)}`);
  }

  #enum(old: EnumDescriptor, next: EnumDescriptor): void {
    this.#reservations(old, next, next.values);
    if (isSameEnum(old, next)) return;
    const matching = this.#flow.values(old, next);
    this.#members(old, next, old.values, next.values, matching);
    for (const [from, to] of matching.readerOf) {
      if (from.number === to.number) continue;
      const message = `${to.name} moved from number ${from.number} to ${to.number}`;
      this.#add("enum_value_renumbered", to, to, message, `Give it the number ${from.number} again.`);
    }
  }

  #members(
    old: Owner,
    next: Owner,
    before: readonly Member[],
    after: readonly Member[],
    matching: Matching<Member>,
  ) {
    const [numbers, names] = [
      new Set(after.map(({ number }) => number)),
      new Set(after.map(({ name }) => name)),
    ];
    for (const member of before) {
      const other = matching.readerOf.get(member);
      if (other && nameOf(other) !== nameOf(member)) {
        const more =
          other.kind === "field"
            ? " Field masks, text format and JSON with proto names hold the old name."
            : "";
        this.#add(
          "name_changed",
          other,
          other,
          `${nameOf(member)} is now called ${nameOf(other)}`,
          UPDATE_CODE + more,
        );
      }
      if (member.kind === "extension") continue;
      const isNumberFree = !numbers.has(member.number) && !reserves(next, member.number);
      const isNameFree = !other && !names.has(member.name) && !next.reservedNames.includes(member.name);
      if (!isNumberFree && !isNameFree) continue;
      const free = [isNumberFree && `number ${member.number}`, isNameFree && `name ${member.name}`].filter(
        Boolean,
      );
      const advice = `Add to ${next.name}: ${reservedLines(member, isNumberFree, isNameFree, next)}`;
      this.#add("not_reserved", member, next, `a later change could reuse its ${free.join(" and ")}`, advice);
    }
    for (const member of after) {
      const isNumber = reserves(old, member.number);
      if (!isNumber && !old.reservedNames.includes(member.name)) continue;
      const message = `the ${isNumber ? `number ${member.number}` : `name ${member.name}`} was reserved, so older data may use it for something else`;
      this.#add(
        "reserved_reused",
        member,
        member,
        message,
        `Give it another ${isNumber ? "number" : "name"}.`,
      );
    }
  }

  /** A reservation that is gone, and was not simply taken by a member. */
  #reservations(old: Owner, next: Owner, members: readonly Member[]): void {
    if (old.reservedRanges.length + old.reservedNames.length === 0) return;
    const held = [...next.reservedRanges, ...members.map(({ number }) => ({ first: number, last: number }))];
    held.sort((a, b) => a.first - b.first);
    const ranges = old.reservedRanges.filter(({ first, last }) => {
      let free = first;
      for (const range of held) if (range.first <= free && free <= range.last) free = range.last + 1;
      return free <= last;
    });
    const kept = new Set([...next.reservedNames, ...members.map(({ name }) => name)]);
    const dropped = [
      ...ranges.map(({ first, last }) => (first === last ? `${first}` : `${first} to ${last}`)),
      ...old.reservedNames.filter((name) => !kept.has(name)),
    ];
    if (dropped.length > 0)
      this.#add(
        "reservation_removed",
        next,
        next,
        `it no longer reserves ${dropped.join(", ")}`,
        "Put the reserved statement back.",
      );
  }

  #add(code: string, subject: Descriptor, at: Descriptor | undefined, message: string, advice: string): void {
    this.list.push({ code, ...placeOf(this.#flow, subject, at), message, advice });
  }
}

const isNested = ({ parent }: Owner) => parent.kind !== "file";
const oneofText = (name: string | undefined) =>
  name === undefined ? "outside any oneof" : `the oneof ${name}`;
