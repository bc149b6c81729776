import type { EnumDescriptor, FieldDescriptor, MessageDescriptor } from "../../../descriptor/types.js";
import { isSameEnum, isSameValue } from "../schema/same.js";
import { isWrapper } from "../schema/version.js";
import type { Channel } from "./channel.js";
import { areJudgedApart } from "./compare.js";
import {
  bytesOf,
  EMPTY,
  isRepeated,
  isSample,
  type Sample,
  sampleOf,
  type Value,
  withField,
} from "./sample.js";

// The values to try in a field: one on each side of every boundary at which a reader may behave differently.
// Plain ones come first, since the first to show the worst effect becomes the witness.

// biome-ignore format: a table
const INTEGERS = [
  7n, -1n, 1n, 200n, 2n ** 31n, 2n ** 32n + 1n, 2n ** 31n - 1n, 2n ** 32n - 1n, 2n ** 53n + 1n, 2n ** 63n,
  2n ** 63n - 1n, 2n ** 64n - 1n, -(2n ** 31n), -(2n ** 63n), 0n,
];
const FLOATS = [1.5, -1, 7, 2 ** 100, Number.POSITIVE_INFINITY, Number.NaN, 0];
const DOUBLES = [1.5, -1, 7, 2 ** 24 + 1, 1e300, Number.POSITIVE_INFINITY, Number.NaN, 0];
const NOT_UTF8 = "\udcff";
/**
 * Its length prefix is not UTF-8, which matters when the message around it is read as a string. A wrapper is
 * misread at any length, and a short witness says so better.
 */
const LONG_TEXT = "a".repeat(128);
const TEXTS = ["abc", "12", "a b!", NOT_UTF8, ""];

/** Levels of messages to fill in, and values to try for one message, when it is read as something else. */
const DEPTH = 3;
const MOST_MESSAGES = 400;
const MOST_HINTS = 8;

/** Contents to try in `field`. `other` is the reader's field that gets them. */
export function contentsFor(
  channel: Channel,
  field: FieldDescriptor,
  other: FieldDescriptor | undefined,
  depth = DEPTH,
): Value[][] {
  const values = valuesFor(channel, field, other, depth);
  const contents = values.map((value) => [value]);
  const [first, second = first] = values;
  if (!isRepeated(field) || !other || first === undefined) return contents;
  if (!isRepeated(other)) contents.push([first, second!]);
  else if (other.isMap && field.isList) contents.push([first, sameKey(first, values.at(-2) ?? first)]);
  return contents;
}

/** `entry`, with the field 1 of `model`. */
function sameKey(model: Value, entry: Value): Value {
  if (!isSample(model) || !isSample(entry)) return model;
  return new Map([...[...entry].filter(([{ number }]) => number !== 1), ...model]);
}

export function valuesFor(
  channel: Channel,
  field: FieldDescriptor,
  other: FieldDescriptor | undefined,
  depth = DEPTH,
): Value[] {
  const { type } = field;
  if (field.isMap) return entriesFor(channel, field, other, depth);
  if (field.message) return messagesFor(channel, field, other, depth);
  if (field.enum) return enumNumbers(field.enum, other).map(BigInt);
  if (type === "bool") return [true, false];
  if (type === "float" || type === "double") return type === "float" ? FLOATS : DOUBLES;
  const plain = depth < DEPTH && !isWrapper(field.containingMessage) ? [...TEXTS, LONG_TEXT] : TEXTS;
  if (type === "bytes") return plain.map(bytesOf);
  if (type === "string") {
    const names = other?.message?.fields.slice(0, MOST_HINTS).map(({ jsonName }) => jsonName) ?? [];
    const texts = [...plain, ...names];
    return field.validatesUtf8 ? texts.filter((text) => text !== NOT_UTF8) : texts;
  }
  // Between fields of one type, only zero is a boundary.
  if (other?.type === type) return [7n, 1n, 0n];
  const fit = /^[uf]/.test(type) ? BigInt.asUintN : BigInt.asIntN;
  const hints = other?.enum?.values.slice(0, MOST_HINTS) ?? [];
  const integers = [...INTEGERS, ...hints.map(({ number }) => BigInt(number))];
  return integers.filter((value) => fit(type.endsWith("64") ? 64 : 32, value) === value);
}

/** Every value that changed, and enough of the others. Zero is last. */
function enumNumbers(own: EnumDescriptor, other: FieldDescriptor | undefined): number[] {
  const theirs = other?.enum;
  const all = own.values.map(({ number }) => number);
  const changed =
    theirs && !isSameEnum(own, theirs)
      ? own.values.filter((value) => {
          const twin = theirs.valueByName(value.name);
          return !twin || !isSameValue(value, twin);
        })
      : [];
  const sorted = [...all].sort((a, b) => a - b);
  const numbers = [
    ...all.slice(0, 3),
    sorted[0] ?? 0,
    sorted.at(-1) ?? 0,
    ...changed.map(({ number }) => number),
  ];
  if (!own.isClosed && own.fullName !== "google.protobuf.NullValue") {
    let unnamed = 99;
    while (own.valueByNumber(unnamed) ?? theirs?.valueByNumber(unnamed)) unnamed++;
    numbers.push(unnamed, ...(theirs ? [] : [-1, 200, 2 ** 31 - 1]));
  }
  return [...new Set([...numbers.filter(Boolean), ...(all.includes(0) ? [0] : [])])];
}

function entriesFor(
  channel: Channel,
  map: FieldDescriptor,
  other: FieldDescriptor | undefined,
  depth: number,
) {
  const [keys, values] = [map.mapKey!, map.mapValue!].map((part) =>
    valuesFor(channel, part, other?.message && channel.target(part, other.message), depth),
  ) as [Value[], Value[]];
  const entry = (key: Value, value: Value) => withField(sampleOf(map.mapKey!, key), map.mapValue!, [value]);
  const names = map.mapKey!.type === "string" && !other?.isMap ? (other?.message?.fields ?? []) : [];
  return [
    ...[...keys, ...names.slice(0, MOST_HINTS).map(({ jsonName }) => jsonName)].map((key) =>
      entry(key, values[0]!),
    ),
    ...values.slice(1).map((value) => entry(keys[0]!, value)),
  ];
}

function messagesFor(
  channel: Channel,
  field: FieldDescriptor,
  other: FieldDescriptor | undefined,
  depth: number,
) {
  const [own, theirs] = [field.message!, other?.message];
  // JSON can only write an Any whose type it knows.
  const known = own.fullName === "google.protobuf.Any" ? [packed(own, own.fullName)] : [];
  const { flow } = channel;
  const isCounterpart =
    other && flow.fields(field.containingMessage, other.containingMessage).readerOf.get(field) === other;
  if (!other || depth === 0 || (theirs && isCounterpart && areJudgedApart(own, theirs)))
    return [...known, ...plainMessages(channel, own, theirs)];
  const samples: Sample[] = known;
  const together = new Map<FieldDescriptor, readonly Value[]>();
  for (const inner of flow.writer.fieldsOf(own)) {
    if (samples.length > MOST_MESSAGES) break;
    // Bytes that are read as a string or as numbers matter at any depth.
    const target = theirs ? channel.target(inner, theirs) : other;
    const contents = contentsFor(channel, inner, target, depth - 1);
    for (const values of contents) samples.push(sampleOf(inner, ...values));
    if (contents[0] && !inner.realOneof) together.set(inner, contents[0]);
  }
  return [...samples, ...(theirs && together.size > 1 ? [together] : []), EMPTY];
}

/** One message with something in it, if the reader takes that as it is, and the empty one. */
function plainMessages(
  channel: Channel,
  own: MessageDescriptor,
  theirs: MessageDescriptor | undefined,
): Sample[] {
  const fields = own.fields.filter((field) => !field.message && !field.enum);
  const field = fields.find((each) => {
    const twin = theirs && channel.target(each, theirs);
    return !theirs || (twin?.type === each.type && twin.name === each.name && twin.isList === each.isList);
  });
  return field ? [sampleOf(field, valuesFor(channel, field, undefined)[0]!), EMPTY] : [EMPTY];
}

/** An `Any` that holds a message of the named type. */
export function packed(any: MessageDescriptor, typeName: string, bytes?: Uint8Array): Sample {
  const sample = sampleOf(any.fieldByNumber(1)!, `type.googleapis.com/${typeName}`);
  return bytes?.length ? withField(sample, any.fieldByNumber(2)!, [bytes]) : sample;
}
