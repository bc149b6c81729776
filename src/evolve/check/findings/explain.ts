import type { EnumValueDescriptor, FieldDescriptor } from "../../../descriptor/types.js";
import { Edition } from "../../../gen/google/protobuf/descriptor_pb.js";
import { type Flow, ownerOf } from "../schema/flow.js";
import { enumJsonName, jsonKeyOf, nameOf, typeNameOf } from "../schema/spelling.js";
import { defaultOf, isRepeated, printValue } from "../trial/sample.js";
import type { Cause, CauseCode } from "./cause.js";

type Member = FieldDescriptor | EnumValueDescriptor;

/** Each wording reads only the parts that its cause has. */
interface Parts {
  old: FieldDescriptor;
  next: FieldDescriptor;
  reader: FieldDescriptor;
  oldValue: EnumValueDescriptor;
  newValue: EnumValueDescriptor;
  rival: FieldDescriptor;
}

const quote = (text: string) => JSON.stringify(text);
const numbered = (member: Member) => `${nameOf(member)} = ${member.number}`;
const defaultText = (field: FieldDescriptor) =>
  isRepeated(field) || field.message ? "none" : printValue(field, defaultOf(field));

/** The statements that keep a deleted member's number and name from being used again. */
export function reservedLines(member: Member, number = true, name = true, owner = ownerOf(member)): string {
  const isBare = owner.file.edition >= Edition.EDITION_2023;
  const lines = [
    number && `reserved ${member.number};`,
    name && member.kind !== "extension" && `reserved ${isBare ? member.name : quote(member.name)};`,
  ];
  return lines.filter(Boolean).join(" ");
}

/** The first number after those that either version of a type uses or reserves. */
function freeNumber(...members: Member[]): number {
  const taken = members.map(ownerOf).flatMap((owner) => [
    ...(owner.kind === "enum" ? owner.values : owner.fields).map(({ number }) => ({
      first: number,
      last: number,
    })),
    ...owner.reservedRanges,
    ...(owner.kind === "enum" ? [] : [...owner.extensionRanges, { first: 19000, last: 19999 }]),
  ]);
  let free = Math.max(1, members[0]!.number);
  for (const { first, last } of taken.sort((a, b) => a.first - b.first))
    if (first <= free && free <= last) free = last + 1;
  return free;
}

const migrate = ({ old, next }: Parts) =>
  `Keep the old field, and add the new form under another name with the number ${freeNumber(old, next)}. ` +
  "Mark the old one with (tagwire.replaced_by) to migrate.";

const WORDINGS: Record<CauseCode, (parts: Parts) => [message: string, advice: string]> = {
  field_added: ({ next }) => [`field ${numbered(next)} is new`, "Upgrade the readers that need it first."],
  field_removed: ({ old }) => [
    `field ${numbered(old)} is gone`,
    `Keep it out of use with: ${reservedLines(old)}`,
  ],
  field_renumbered: ({ old, next }) => [
    `${nameOf(next)} moved from number ${old.number} to ${next.number}`,
    `Give it the number ${old.number} again.`,
  ],
  field_renamed: ({ old, next }) => [
    `its name in text format changed from ${old.textName} to ${next.textName}`,
    "Keep the old name, or rewrite the stored text as the readers are upgraded.",
  ],
  json_name_changed: ({ old, next }) =>
    jsonKeyOf(old) === jsonKeyOf(next)
      ? [`another field takes the JSON key ${quote(jsonKeyOf(old))}`, "Give that field another json_name."]
      : [
          `its JSON key changed from ${quote(jsonKeyOf(old))} to ${quote(jsonKeyOf(next))}`,
          old.kind === "field" && next.kind === "field"
            ? `Keep the old key with: [json_name = ${quote(old.jsonName)}]`
            : "An extension's JSON key is its full name: keep its name and its scope.",
        ],
  number_reused: ({ old, next }) => [
    `number ${old.number} was ${nameOf(old)}, and is now ${nameOf(next)}`,
    `Give ${nameOf(next)} a number of its own, such as ${freeNumber(old, next)} if it is new, and leave ${old.number} to ${nameOf(old)} or reserve it.`,
  ],
  name_reused: ({ old, next }) => [
    `${numbered(old)} and ${numbered(next)} are different fields with one key`,
    `Give ${nameOf(next)} another name and JSON name. If they are one field, declare the rename.`,
  ],
  type_changed: (parts) => [
    `its type changed from ${typeNameOf(parts.old)} to ${typeNameOf(parts.next)}`,
    migrate(parts),
  ],
  cardinality_changed: (parts) => [
    `it changed from ${typeNameOf(parts.old)} to ${typeNameOf(parts.next)}`,
    migrate(parts),
  ],
  message_encoding_changed: ({ old, next }) => [
    old.isDelimited === next.isDelimited
      ? "its message changed message_set_wire_format"
      : `it is ${next.isDelimited ? "now" : "no longer"} written as a group (delimited)`,
    "Keep the old encoding, or add a new field.",
  ],
  field_required: ({ next, reader }) => [
    `${nameOf(reader)} is required in the ${reader === next ? "new" : "old"} schema only`,
    reader === next
      ? "Make it optional, and check for it in code."
      : "Keep the field, and keep setting it until no reader requires it.",
  ],
  default_changed: ({ old, next }) => [
    `its default changed from ${defaultText(old)} to ${defaultText(next)}`,
    `Keep the default ${defaultText(old)}${next.enum ? " (with none stated, it is the enum's first value)" : ""}, and have writers set any other value.`,
  ],
  presence_changed: ({ next }) => [
    `${next.hasPresence ? "the new schema" : "only the old schema"} tells zero from unset`,
    "Treat unset as zero while both versions' data is about, or add a new field.",
  ],
  oneof_conflict: ({ next, reader, rival }) => [
    `${nameOf(reader)} and ${nameOf(rival)} share the oneof ${reader.realOneof!.name} in the ${reader === next ? "new" : "old"} schema only`,
    "Leave the field where it was, and add a new one; or make sure that no writer sets both.",
  ],
  migration_phase_skipped: ({ old, next, reader }) => [
    `${reader === old ? "new" : "old"} writers fill only ${nameOf(reader === old ? next : old)}, and the other side has only ${nameOf(reader)}`,
    "Release the phase BOTH of (tagwire.replaced_by) first, and go on once every program has it.",
  ],
  utf8_validation_changed: () => [
    "only one of the schemas checks it for UTF-8",
    "Make sure that it only ever holds UTF-8, or keep features.utf8_validation as it was.",
  ],
  enum_openness_changed: ({ next }) => [
    `its enum is now ${(next.mapValue ?? next).enum!.isClosed ? "closed" : "open"}, and only an open one holds numbers with no name`,
    "Write only named values, or keep features.enum_type as it was.",
  ],
  enum_value_added: ({ newValue }) => [
    `enum value ${numbered(newValue)} is new`,
    "Upgrade the readers before any writer uses it.",
  ],
  enum_value_removed: ({ oldValue }) => [
    `enum value ${numbered(oldValue)} is gone`,
    `Keep it while data may hold it. After that: ${reservedLines(oldValue)}`,
  ],
  enum_value_renamed: ({ oldValue, newValue }) => [
    oldValue.name === newValue.name
      ? `its JSON name changed from ${quote(enumJsonName(oldValue))} to ${quote(enumJsonName(newValue))}`
      : `enum value ${oldValue.name} is now called ${newValue.name}`,
    `Keep ${quote(enumJsonName(oldValue))} as the name that is written: with option allow_alias, list the new name after it.`,
  ],
  enum_value_renumbered: ({ oldValue, newValue }) => [
    `enum value ${newValue.name} moved from number ${oldValue.number} to ${newValue.number}`,
    `Give it the number ${oldValue.number} again.`,
  ],
  enum_number_reused: ({ oldValue, newValue }) => [
    `number ${oldValue.number} was ${oldValue.name}, and is now ${newValue.name}`,
    `Give ${newValue.name} a number of its own, such as ${freeNumber(oldValue, newValue)} if it is new, and leave ${oldValue.number} to ${oldValue.name} or reserve it.`,
  ],
};

export function explain(
  flow: Flow,
  { code, fields, values, rival }: Cause,
): { message: string; advice: string } {
  const [old, next] = flow.oldAndNew(...fields);
  const [oldValue, newValue] = values ? flow.oldAndNew(...values) : [];
  const [message, advice] = WORDINGS[code]({
    old,
    next,
    reader: fields[1],
    oldValue,
    newValue,
    rival,
  } as Parts);
  // A field that also has a new name may well be another field, on a number that was taken over.
  const isReplaced = (code === "type_changed" || code === "cardinality_changed") && old!.name !== next!.name;
  return { message: isReplaced ? `it has the number of ${nameOf(old!)}, and ${message}` : message, advice };
}
