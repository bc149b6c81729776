import type { Arbitrary } from "fast-check";
import { descriptorOf } from "../descriptor/descriptor-of.js";
import { storeField } from "../message/access.js";
import { emptyMessage, wrappedField } from "../message/copy.js";
import * as Type from "../message/field-type.js";
import type { Field } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";
import { represent64 } from "../message/scalar.js";
import { ProtobufError } from "../wire/error.js";
import { type FastCheckModule, loadFastCheck } from "./fast-check.js";
import { wellKnownArbitrary } from "./well-known-arbitrary.js";

export interface ArbitraryOptions {
  /** Levels of optional messages below the root. Default 3. */
  maxDepth?: number | undefined;
  /** The most elements in a list or map. Default 3. */
  maxLength?: number | undefined;
  /** The fast-check module, for platforms where it cannot be loaded on demand. */
  fastCheck?: FastCheckModule | undefined;
}

/** Past this many levels of `required` fields, the type has no finite message. */
const MOST_REQUIRED_LEVELS = 32;

/**
 * A fast-check arbitrary of complete messages, which every format can hold: `required` fields are set, and
 * well-known types are valid. It shrinks towards unset fields, and makes no extensions or unknown fields.
 */
export function messageArbitrary<T>(type: MessageType<T>, options: ArbitraryOptions = {}): Arbitrary<T> {
  const { maxDepth = 3, maxLength = 3, fastCheck: fc = loadFastCheck() } = options;
  const made = new Map<MessageType, Arbitrary<object>[]>();

  function message(messageType: MessageType, level: number): Arbitrary<object> {
    if (level > maxDepth + MOST_REQUIRED_LEVELS) {
      throw new ProtobufError("max_depth", `the required fields of ${messageType.typeName} form a cycle`);
    }
    const byLevel = made.get(messageType) ?? [];
    made.set(messageType, byLevel);
    return (byLevel[level] ??= wellKnownArbitrary(fc, messageType) ?? ordinaryMessage(messageType, level));
  }

  function ordinaryMessage(messageType: MessageType, level: number): Arbitrary<object> {
    const slots = new Map<string, Arbitrary<readonly [Field, unknown]>[]>();
    const required = new Set<string>();
    for (const field of messageType.layout.fields) {
      const slot = field.oneof ?? field.property;
      if (field.flags & Type.REQUIRED) required.add(slot);
      else if (field.messageType && level >= maxDepth) continue;
      const value = wholeValue(messageType, field, level).map((made) => [field, made] as const);
      slots.set(slot, [...(slots.get(slot) ?? []), value]);
    }
    const parts = [...slots].map(([slot, members]) =>
      required.has(slot) ? members[0]! : fc.option(fc.oneof(...members), { freq: 2 }),
    );
    return fc.tuple(...parts).map((chosen) => {
      const result = emptyMessage(messageType);
      for (const part of chosen) if (part) storeField(result, ...part);
      return result;
    });
  }

  function wholeValue(owner: MessageType, field: Field, level: number): Arbitrary<unknown> {
    const element = oneValue(owner, field, level);
    if (field.isList) return fc.array(element, { maxLength });
    if (!field.entry) return element;
    const keyField = field.entry[0];
    const keys = scalar(fc, keyField).map(String);
    const key =
      keyField.type === Type.STRING ? fc.oneof(keys, fc.constantFrom("__proto__", "constructor", "7")) : keys;
    return fc.array(fc.tuple(key, element), { maxLength }).map((entries) => Object.fromEntries(entries));
  }

  function oneValue(owner: MessageType, field: Field, level: number): Arbitrary<unknown> {
    if (field.flags & Type.BARE) return scalar(fc, wrappedField(field));
    if (field.messageType) return message(field.messageType, level + 1);
    if (field.type !== Type.ENUM) return scalar(fc, field);
    const descriptor = descriptorOf(owner).fieldByNumber(field.number)!;
    const { values, isClosed, fullName } = (descriptor.mapValue ?? descriptor).enum!;
    const named = fc.constantFrom(...(values.length > 0 ? values.map(({ number }) => number) : [0]));
    if (isClosed || fullName === "google.protobuf.NullValue") return named;
    return fc.oneof({ arbitrary: named, weight: 4 }, { arbitrary: fc.integer(), weight: 1 });
  }

  return message(type as MessageType, 0) as Arbitrary<T>;
}

/** Zero, small and any values about equally often, since presence and varint lengths turn on them. */
function scalar(fc: FastCheckModule, { type, flags }: Field): Arbitrary<unknown> {
  if (type === Type.BOOL) return fc.boolean();
  if (type === Type.BYTES) return fc.uint8Array({ maxLength: 40 });
  if (type === Type.STRING) {
    return fc.oneof(
      fc.string({ maxLength: 3 }),
      fc.string({ maxLength: 60, size: "max" }),
      fc.string({ unit: "binary" }),
    );
  }
  if (type === Type.DOUBLE || type === Type.FLOAT) {
    return fc.oneof(
      fc.constantFrom(0, 1.5, -0, Number.NaN, Infinity),
      type === Type.FLOAT ? fc.float() : fc.double(),
    );
  }
  const signed = Type.isSigned(type);
  const bits = BigInt(!Type.is64Bit(type) ? 32 : flags & Type.AS_NUMBER ? 53 : 64) - (signed ? 1n : 0n);
  const anyValue = fc.bigInt({ min: signed ? -(1n << bits) : 0n, max: (1n << bits) - 1n });
  const anyLength = fc
    .tuple(anyValue, fc.bigInt({ min: 0n, max: bits }))
    .map(([value, shift]) => value >> shift);
  return fc
    .oneof(fc.constantFrom(0n, 1n), anyLength, anyValue)
    .map((value) => (Type.is64Bit(type) ? represent64(value, flags) : Number(value)));
}
