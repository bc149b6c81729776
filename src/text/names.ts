import { descriptorOf } from "../descriptor/descriptor-of.js";
import { didYouMean } from "../descriptor/suggest.js";
import type { FieldDescriptor, MessageDescriptor } from "../descriptor/types.js";
import type { ExtensionType } from "../message/extension-type.js";
import type { MessageType } from "../message/message-type.js";
import type { TypeResolver } from "../message/options.js";
import { quote } from "./read-scalar.js";
import type { TextName } from "./syntax/parser.js";
import { shorten } from "./syntax/strings.js";

// What the names in text stand for.

/** A group also goes by the name of its type. */
export function findField(message: MessageDescriptor, name: string): FieldDescriptor | undefined {
  const field = message.fieldByName(name) ?? message.fieldByName(name.toLowerCase());
  return field?.name === name || field?.textName === name ? field : undefined;
}

/** An item of a MessageSet also goes by the name of its type. */
export function findExtension(
  type: MessageType,
  name: string,
  registry: TypeResolver | undefined,
): ExtensionType | undefined {
  const itemType = type.extensions?.isMessageSet ? registry?.findMessageType(name) : undefined;
  const item = itemType && descriptorOf(itemType).extensions.find(({ textName }) => textName === `[${name}]`);
  const extension = registry?.findExtension(item?.fullName ?? name);
  if (extension?.extendee.typeName !== type.typeName) return undefined;
  return type.extensions?.byNumber(extension.number, registry) && extension;
}

/** The code and reason for a name that stands for nothing in `message`. */
export function explainName(
  message: MessageDescriptor,
  { kind, name }: TextName,
  registry: TypeResolver | undefined,
): [code: string, reason: string] {
  const { fullName } = message;
  if (kind === "any") return ["unknown_field", `${fullName} is not an Any, so it takes no type URL`];
  if (kind === "number")
    return ["unknown_field", `fields go by name, not by number, unless unknown fields are asked for`];
  if (kind === "extension") {
    const hint = registry || message.extensionRanges.length === 0 ? "" : "; pass a registry that has it";
    return ["unknown_extension", `[${shorten(name)}] is not a known extension of ${fullName}${hint}`];
  }
  const meant = message.fieldByJsonName(name)?.textName;
  const names = message.fields.map(({ textName }) => textName);
  const hint = meant ? `; did you mean "${meant}"?` : didYouMean(name, names);
  return ["unknown_field", `${fullName} has no field ${quote(name)}${hint}`];
}
