import { encode } from "../../message/encode.js";
import type { Field } from "../../message/layout.js";
import type { MessageType } from "../../message/message-type.js";
import type { DynamicMessage } from "../../message/shape.js";
import { fail } from "../../message/unknown.js";
import type { Time } from "../../wkt/time.js";
import { daysSinceEpoch, timestampFromString } from "../../wkt/timestamp.js";
import { packedType, TYPE_KEY } from "../any-type.js";
import { type FieldPlan, planOf } from "../plan.js";
import { JsonReader } from "../read.js";
import { readEnum } from "../read-scalar.js";
import { TextSource } from "../text-source.js";
import { type Input, pastColon, skipSpace } from "./input.js";
import { takeInt32 } from "./take-number.js";
import { takeString } from "./take-text.js";

/** With `isPacked`, `start` is the end of the "@type" member of an `Any`, and the members after it are read. */
export type ReadJson = (input: Input, start: number, depth: number, isPacked: boolean) => object;

/** An enum's number, or `undefined` for an unknown value that is ignored. */
export function takeEnum(input: Input, start: number, { field, enum: plan }: FieldPlan): number | undefined {
  const first = input.bytes[start]!;
  if (first === 34) {
    const number = plan!.numbers.get(takeString(input, start));
    if (number !== undefined) return number;
  } else if (first <= 57) {
    const number = takeInt32(input, start, true);
    if (field.closedValues?.has(number) !== false) return number;
  }
  const source = new TextSource(input.text, start);
  const number = readEnum(source, field, plan!, input.options.ignoreUnknownFields === true);
  input.position = source.position;
  return number;
}

export function takeByReference(input: Input, start: number, depth: number, type: MessageType): object {
  const source = new TextSource(input.text, start);
  const message = new JsonReader(source, input.options).message(type, depth);
  input.position = source.position;
  return message;
}

/** Reads the value of an extension or skips an unknown one, and returns its end. */
export function takeOther(
  input: Input,
  start: number,
  depth: number,
  type: MessageType,
  message: DynamicMessage,
  key: string,
  seen: Set<Field | string>,
): number {
  const source = new TextSource(input.text, start);
  new JsonReader(source, input.options).otherMember(type, message, key, seen, depth);
  return source.position;
}

/** Fills `any` if its type comes first, as every writer puts it, and is an ordinary one. Else it returns `false`. */
export function takeAny(
  input: Input,
  start: number,
  depth: number,
  any: DynamicMessage,
  readerOf: (type: MessageType) => ReadJson | undefined,
): boolean {
  const {
    bytes,
    options: { registry },
  } = input;
  const key = skipSpace(bytes, start + 1);
  if (bytes[start] !== 123 || !input.text.startsWith(`"${TYPE_KEY}"`, key)) return false;
  const typeUrl = takeString(input, pastColon(bytes, key + TYPE_KEY.length + 2));
  const type = packedType(typeUrl, registry);
  const { form, byKey } = planOf(type);
  const read = readerOf(type);
  if (!read || form || byKey.has(TYPE_KEY) || type.typeName === "google.protobuf.Empty") return false;
  any.typeUrl = typeUrl;
  any.value = encode(type, read(input, input.position, depth - 1, true), {
    registry,
    maxDepth: depth,
    allowPartial: true,
  });
  return true;
}

const UTC_TIMESTAMP =
  /"\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?Z"/y;

export function takeTimestamp(input: Input, start: number): Time {
  const { bytes } = input;
  UTC_TIMESTAMP.lastIndex = start;
  if (!UTC_TIMESTAMP.test(input.text)) return timestampFromString(takeString(input, start));
  const end = (input.position = UTC_TIMESTAMP.lastIndex);
  const year = pairAt(bytes, start + 1) * 100 + pairAt(bytes, start + 3);
  const days = daysSinceEpoch(year, pairAt(bytes, start + 6), pairAt(bytes, start + 9));
  if (days === undefined || year === 0) return fail();
  const second =
    pairAt(bytes, start + 12) * 3600 + pairAt(bytes, start + 15) * 60 + pairAt(bytes, start + 18);
  let nanos = 0;
  for (let at = start + 21; at < start + 30; at++) nanos = nanos * 10 + (at < end - 2 ? bytes[at]! - 48 : 0);
  return { seconds: BigInt(days * 86_400 + second), nanos };
}

const pairAt = (bytes: Uint8Array, at: number): number => (bytes[at]! - 48) * 10 + bytes[at + 1]! - 48;
