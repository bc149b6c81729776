import { descriptorOf } from "../descriptor/descriptor-of.js";
import { getField, setField } from "../message/access.js";
import { emptyMessage } from "../message/copy.js";
import { checkObject, chosenField } from "../message/input.js";
import type { Field } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";
import type { WalkOptions } from "../message/options.js";
import type { ChoicesOf, MessageInput, ValueInit } from "../message/shape.js";
import { ProtobufError } from "../wire/error.js";

/** What a nullable message `T` holds when it is not null. */
export type NullableValue<T> = string extends keyof T ? unknown : NotNullMember<ChoicesOf<T>>;

/** `NullValue` is told from `number` and from other enums by having 0 as its only named value. */
type NotNullMember<Member> = Member extends { value: infer V }
  ? [NamedValues<V>, 0] extends [0, NamedValues<V>]
    ? never
    : V
  : never;
type NamedValues<V> = V extends number ? (number extends V ? never : V) : never;

/** The message for a value or `null`, where `type` is one oneof of `NullValue` and a value. `undefined` stays so. */
export function toNullable<T>(
  type: MessageType<T>,
  value: NoInfer<NullableValue<T> | ValueInit<NullableValue<T>>> | null | undefined,
  options?: WalkOptions,
): T | undefined {
  const { nullField, valueField } = membersOf(type as MessageType);
  if (value === undefined) return undefined;
  const message = emptyMessage(type);
  setField(message as object, value === null ? nullField : valueField, value ?? 0, options);
  return message;
}

/** The reverse of `toNullable`. A message with neither member set gives `undefined`, as no message does. */
export function fromNullable<T>(
  type: MessageType<T>,
  message: MessageInput<T> | null | undefined,
): NullableValue<T> | null | undefined {
  const { nullField } = membersOf(type as MessageType);
  if (message == null) return undefined;
  const oneof = nullField.oneof!;
  const chosen = chosenField(type as MessageType, oneof, checkObject(message)[oneof]);
  return chosen === nullField ? null : chosen && (getField(message, chosen) as NullableValue<T>);
}

function membersOf(type: MessageType): { nullField: Field; valueField: Field } {
  const { fields, realOneofs } = descriptorOf(type);
  const nulls = fields.filter((field) => field.enum?.fullName === "google.protobuf.NullValue");
  if (fields.length !== 2 || realOneofs[0]?.fields.length !== 2 || nulls.length !== 1) {
    const reason = `${type.typeName} is not nullable: it must be one oneof of google.protobuf.NullValue and a value`;
    throw new ProtobufError("invalid_type", reason);
  }
  const { index } = nulls[0]!;
  return { nullField: type.layout.fields[index]!, valueField: type.layout.fields[1 - index]! };
}
