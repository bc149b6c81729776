import { MAX_FIELD_NUMBER, MAX_MESSAGE_BYTES } from "../wire/wire-type.js";
import { invalidDescriptor, protoOf } from "./node.js";
import type { Descriptor, FieldDescriptor, MessageDescriptor } from "./types.js";

/** Refuses a linked declaration whose data would have no clear meaning. */
export function checkDeclaration(node: Descriptor): void {
  if (node.kind === "message") checkMessage(node);
  else if (node.kind === "field" || node.kind === "extension") checkField(node);
  else if (node.kind === "service") checkUnique(node.methods, "name");
  else if (node.kind === "enum") {
    if (node.values.length === 0) throw invalidDescriptor(node, "an enum needs a value");
    if (!node.isClosed && node.values[0]!.number !== 0)
      throw invalidDescriptor(node, "an open enum must start with 0");
    checkUnique(node.values, "name");
  }
}

function checkUnique<D extends Descriptor>(members: readonly D[], key: keyof D & string): void {
  const seen = new Set<unknown>();
  for (const member of members) {
    if (seen.has(member[key]))
      throw invalidDescriptor(member, `its ${key} is used twice`, `duplicate_${key}`);
    seen.add(member[key]);
  }
}

function checkMessage(message: MessageDescriptor): void {
  const { fields, oneofs, realOneofs } = message;
  checkUnique([...fields, ...oneofs], "name");
  checkUnique(fields, "number");
  for (const oneof of oneofs) {
    if (oneof.fields.length === 0) throw invalidDescriptor(oneof, "a oneof needs a field");
    if (!oneof.isSynthetic) continue;
    if (oneof.fields.length > 1)
      throw invalidDescriptor(oneof, "the oneof of an optional field cannot hold another");
    if (oneof.index < realOneofs.length)
      throw invalidDescriptor(oneof, "synthetic oneofs must follow all real ones");
  }
  const limit = message.isMessageSet ? MAX_MESSAGE_BYTES : MAX_FIELD_NUMBER;
  const ranges = [
    ...message.extensionRanges,
    ...fields.map(({ number }) => ({ first: number, last: number })),
  ];
  let previous = 0;
  for (const { first, last } of message.extensionRanges.length
    ? ranges.sort((a, b) => a.first - b.first)
    : []) {
    if (first <= previous || last < first || last > limit) {
      throw invalidDescriptor(
        message,
        `numbers ${first} to ${last} are out of range, or overlap an extension range`,
      );
    }
    previous = last;
  }
  if (message.isMessageSet && fields.length > 0)
    throw invalidDescriptor(message, "a MessageSet cannot have fields");
  if (message.isMapEntry) {
    const [key, value] = [message.fieldByNumber(1), message.fieldByNumber(2)];
    const isPlain = (field: FieldDescriptor) =>
      !field.isList && !field.isMap && !field.isRequired && !field.oneof;
    if (
      !key ||
      !value ||
      fields.length > 2 ||
      !fields.every(isPlain) ||
      !/int|fixed|bool|string/.test(key.type)
    ) {
      throw invalidDescriptor(
        message,
        "a map entry needs an integer, bool or string key (1) and a value (2)",
      );
    }
  }
}

function checkField(field: FieldDescriptor): void {
  const { number, containingMessage: holder } = field;
  const refuse = (reason: string) => invalidDescriptor(field, reason);
  if (field.message?.isMapEntry && !field.isMap) throw refuse("only a repeated field can hold a map entry");
  if (field.kind === "extension") {
    if (!holder.extensionRanges.some(({ first, last }) => number >= first && number <= last)) {
      throw refuse(`${holder.fullName} has no extension range for number ${number}`);
    }
    if (field.isMap || field.isRequired) throw refuse("an extension cannot be a map, or required");
    if (holder.isMessageSet && (!field.message || field.isList))
      throw refuse("a MessageSet holds single messages");
  } else {
    if (number < 1 || number > MAX_FIELD_NUMBER) throw refuse(`${number} is not a field number`);
    if (protoOf(field).proto3Optional && !field.oneof)
      throw refuse("an optional proto3 field needs a synthetic oneof");
  }
  if (field.oneof && (!field.hasPresence || field.isRequired))
    throw refuse("a oneof member cannot be repeated or required");
  if (
    !field.hasPresence &&
    !field.isList &&
    !holder.isMapEntry &&
    (field.hasDefault || field.enum?.isClosed)
  ) {
    throw refuse("a field without presence cannot have a default or a closed enum");
  }
}
