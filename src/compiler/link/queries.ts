import {
  FeatureSet_EnumType,
  FeatureSet_FieldPresence,
  FeatureSet_MessageEncoding,
  FeatureSet_RepeatedFieldEncoding,
  FieldDescriptorProto_Label as Label,
  FieldDescriptorProto_Type as Type,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { isMessageType, isPackableType } from "../field-types.js";
import type {
  Definition,
  Element,
  EnumElement,
  EnumValueElement,
  FieldElement,
  MessageElement,
} from "./elements.js";

export const isRepeated = (field: FieldElement): boolean => field.proto.label === Label.LABEL_REPEATED;

export const isRequired = (field: FieldElement): boolean =>
  field.proto.label === Label.LABEL_REQUIRED ||
  (!isRepeated(field) && field.features.fieldPresence === FeatureSet_FieldPresence.LEGACY_REQUIRED);

export const isMapEntry = (element: Element | undefined): boolean =>
  element?.kind === "message" && element.proto.options?.mapEntry === true;

export const isMessageSet = (message: MessageElement | undefined): boolean =>
  message?.proto.options?.messageSetWireFormat === true;

export const isPackable = (field: FieldElement): boolean =>
  isRepeated(field) && isPackableType(field.proto.type);

export const isPacked = (field: FieldElement): boolean =>
  isPackable(field) &&
  (field.proto.options?.packed ??
    field.features.repeatedFieldEncoding === FeatureSet_RepeatedFieldEncoding.PACKED);

/** Whether the field is a message written between group tags. */
export const isDelimited = (field: FieldElement): boolean =>
  field.proto.type === Type.TYPE_GROUP ||
  (field.proto.type === Type.TYPE_MESSAGE &&
    field.features.messageEncoding === FeatureSet_MessageEncoding.DELIMITED &&
    !isMapEntry(field.message) &&
    !isMapEntry(field.owner));

export const hasPresence = (field: FieldElement): boolean =>
  !isRepeated(field) &&
  (isMessageType(field.proto.type) ||
    field.isExtension ||
    field.oneof !== undefined ||
    field.features.fieldPresence !== FeatureSet_FieldPresence.IMPLICIT);

export const isClosed = (element: EnumElement | undefined): boolean =>
  element?.features.enumType === FeatureSet_EnumType.CLOSED;

/** A field of the message itself, never an extension declared in it. */
export function fieldNamed(message: MessageElement, name: string): FieldElement | undefined {
  const member = message.members.get(name);
  return member?.kind === "field" && !member.isExtension ? member : undefined;
}

/** A field of the message, or an extension of it. */
export function fieldNumbered(message: MessageElement, number: number): FieldElement | undefined {
  message.fieldsByNumber ??= byNumber(message.fields);
  return message.fieldsByNumber.get(number) ?? message.extensionsByNumber?.get(number);
}

export function valueNamed(element: EnumElement, name: string): EnumValueElement | undefined {
  element.valuesByName ??= new Map(element.values.map((value) => [value.name, value]));
  return element.valuesByName.get(name);
}

export function valueNumbered(element: EnumElement, number: number): EnumValueElement | undefined {
  return (element.valuesByNumber ??= byNumber(element.values)).get(number);
}

/** Lazy, since most diagnostics in a file full of them make no suggestion. */
export function* namesOf(
  elements: readonly { name: string }[],
  more: readonly string[] = [],
): Iterable<string> {
  for (const { name } of elements) yield name;
  yield* more;
}

/** What an element is, for a diagnostic. */
export function kindName(element: Element | Definition): string {
  if (element.kind === "field" && element.isExtension) return "extension";
  return element.kind === "value"
    ? "enum value"
    : element.kind === "range"
      ? "extension range"
      : element.kind;
}

/** `kindName` after "a" or "an". */
export function aKind(element: Element | Definition): string {
  const name = kindName(element);
  return `${name[0] === "e" ? "an" : "a"} ${name}`;
}

function byNumber<T extends { number: number }>(elements: readonly T[]): Map<number, T> {
  const map = new Map<number, T>();
  for (const element of elements) if (!map.has(element.number)) map.set(element.number, element);
  return map;
}
