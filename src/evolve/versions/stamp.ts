import { clearField, hasField } from "../../message/access.js";
import * as Type from "../../message/field-type.js";
import { checkObject } from "../../message/input.js";
import type { Field } from "../../message/layout.js";
import type { MessageType } from "../../message/message-type.js";
import type { DynamicMessage, Message } from "../../message/shape.js";
import { checkUnknown } from "../../message/unknown.js";
import { splitUnknown } from "../../message/unknown-fields.js";
import { concatBytes } from "../../wire/bytes.js";
import { nextTag, readVarint, skipValue } from "../../wire/cursor.js";
import { ProtobufError } from "../../wire/error.js";
import { DEFAULT_MAX_DEPTH, MAX_FIELD_NUMBER, makeTag, writeVarint32 } from "../../wire/wire-type.js";
import { invalidHistory } from "./version-error.js";

// The stamp is a stored format: see "The stamp" in docs/versions.md before changing what is written or accepted.

export const MAX_VERSION = 0x7fffffff;

/** The number of the stamp's field, from a history's `stamp` option. Throws if any of `types` cannot hold it. */
export function stampNumber(
  types: readonly MessageType[],
  choice: number | string = MAX_FIELD_NUMBER,
): number {
  const named = types.flatMap((type) => type.layout.fields.filter(({ name }) => name === choice));
  const number = typeof choice === "string" ? named[0]?.number : choice;
  if (number === undefined) throw invalidHistory(`no version has a field ${choice} to hold the stamp`);
  if (!Number.isInteger(number) || number < 1 || number > MAX_FIELD_NUMBER) {
    throw invalidHistory(`the stamp must be a field's name, or a number from 1 to ${MAX_FIELD_NUMBER}`);
  }
  if (named.some((field) => field.number !== number)) {
    throw invalidHistory(`the stamp ${choice} must have the same number in every version`);
  }
  for (const { typeName, layout, extensions } of types) {
    if (extensions?.isMessageSet) throw invalidHistory(`${typeName} is a MessageSet, which has no fields`);
    const field = layout.byNumber.get(number);
    if (field === undefined) continue;
    // A number alone might be an oversight, and the stamp would overwrite that field's data.
    if (field.name !== choice && number !== MAX_FIELD_NUMBER) {
      throw invalidHistory(
        `${typeName}.${field.name} has the stamp's number, ${number}; if it is the stamp, give its name`,
      );
    }
    if (!canHoldStamp(field)) {
      throw invalidHistory(
        `the stamp ${typeName}.${field.name} must be a uint32 or int32, and not required, repeated or in a oneof`,
      );
    }
  }
  return number;
}

function canHoldStamp({ type, flags, entry, oneof }: Field): boolean {
  const isInteger = type === Type.UINT32 || type === Type.INT32;
  return isInteger && !(flags & (Type.REQUIRED | Type.LIST)) && !entry && oneof === undefined;
}

/** The version that the top level of a message is stamped with, wherever the stamp stands. 0 if it has none. */
export function findStamp(bytes: Uint8Array, number: number, depth: number = DEFAULT_MAX_DEPTH): number {
  const cursor = { bytes, position: 0, high: 0 };
  let found = 0;
  for (let offset = 0, tag: number; (tag = nextTag(cursor, bytes.length, 0)); offset = cursor.position) {
    if (tag >>> 3 !== number) {
      skipValue(cursor, tag, bytes.length, depth);
      continue;
    }
    const version = (tag & 7) === 0 ? readVarint(cursor, bytes.length) : -1;
    if (version < 0 || cursor.high !== 0) {
      throw new ProtobufError("invalid_stamp", `field ${number} does not hold a version number`, { offset });
    }
    if (found && version && version !== found) {
      const reason = `the message is stamped as both version ${found} and version ${version}`;
      throw new ProtobufError("invalid_stamp", reason, { offset });
    }
    found ||= version;
  }
  return found;
}

/** The stamp of one version, on the wire and in messages of its type. */
export class Stamp {
  /** The whole field: tag and value. */
  readonly bytes: Uint8Array;
  readonly #number: number;
  readonly #version: number;
  /** True for the default number and a one-byte version: f8 ff ff ff 0f, and the version. */
  readonly #isUsual: boolean;
  /** Set if the schema declares the stamp. */
  readonly #field: Field | undefined;

  constructor(type: MessageType, number: number, version: number) {
    const bytes: number[] = [];
    writeVarint32(bytes, writeVarint32(bytes, 0, makeTag(number, 0)), version);
    this.bytes = Uint8Array.from(bytes);
    this.#number = number;
    this.#version = version;
    this.#isUsual = number === MAX_FIELD_NUMBER && version < 128;
    this.#field = type.layout.byNumber.get(number);
  }

  /** True if the stamp's bytes stand at `offset`. Only the caller can know whether a field starts there. */
  isAt(input: Uint8Array, offset: number): boolean {
    const { bytes } = this;
    if (this.#isUsual) {
      // Unrolled, since the loop shows in the time of a small message.
      const head =
        input[offset]! | (input[offset + 1]! << 8) | (input[offset + 2]! << 16) | (input[offset + 3]! << 24);
      return head === -8 && input[offset + 4] === 15 && input[offset + 5] === this.#version;
    }
    for (let i = bytes.length - 1; i >= 0; i--) if (input[offset + i] !== bytes[i]) return false;
    return true;
  }

  /** `settle` for a message that was just read without its stamp. False if it turns out to hold another. */
  claim(message: DynamicMessage): boolean {
    const unknown = message.$unknown;
    if (unknown !== undefined && this.#isAmong(unknown)) return false;
    const field = this.#field;
    if (field === undefined) return true;
    if (message[field.property]) return false;
    message[field.property] = this.#version;
    return true;
  }

  /** Makes a message of our own say this version: in the declared field if there is one, and never in `$unknown`. */
  settle(message: DynamicMessage): DynamicMessage {
    if (message.$unknown !== undefined) this.#dropUnknown(message);
    if (this.#field !== undefined) message[this.#field.property] = this.#version;
    return message;
  }

  /** A caller's message with no stamp: itself, or a shallow copy. */
  without(input: unknown, depth: number): object {
    const message = checkObject(input);
    if (message.$unknown != null) checkUnknown(message.$unknown, depth);
    const isDeclared = this.#field !== undefined && hasField(message, this.#field);
    if (!isDeclared && !(message.$unknown != null && this.#isAmong(message.$unknown))) return message;
    const copy = { ...message };
    if (copy.$unknown != null) this.#dropUnknown(copy);
    if (this.#field) clearField(copy, this.#field);
    return copy;
  }

  #isAmong(unknown: Uint8Array): boolean {
    return splitUnknown(unknown).some(({ number }) => number === this.#number);
  }

  #dropUnknown(message: Message): void {
    const fields = splitUnknown(message.$unknown!);
    const others = fields.filter(({ number }) => number !== this.#number);
    if (others.length === 0) delete message.$unknown;
    else if (others.length < fields.length) message.$unknown = concatBytes(others.map(({ bytes }) => bytes));
  }
}
