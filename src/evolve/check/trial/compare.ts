import type { EnumDescriptor, FieldDescriptor, MessageDescriptor } from "../../../descriptor/types.js";
import { encode } from "../../../message/encode.js";
import { typeOf } from "../../../reflect/type-of.js";
import { equalBytes } from "../../../wire/bytes.js";
import { decodeUtf8 } from "../../../wire/utf8.js";
import { worst } from "../effects.js";
import { aliasesOf } from "../schema/spelling.js";
import { isSpecial, isWrapper, type Version } from "../schema/version.js";
import type { Verdict } from "../types.js";
import { build, type Channel, type Ends } from "./channel.js";
import {
  bytesOf,
  defaultOf,
  isRepeated,
  isSample,
  isWritten,
  isZero,
  type Sample,
  type Value,
} from "./sample.js";

// The meaning of the effects: what was written, held against what was read.

/** Two messages that are judged on their own, once, and not as part of each field that holds them. */
export function areJudgedApart(writer: MessageDescriptor, reader: MessageDescriptor): boolean {
  if (writer.isMapEntry || reader.isMapEntry) return false;
  return writer.fullName === reader.fullName || !(isSpecial(writer) || isSpecial(reader));
}

/** The fields that lead from one pair of messages to another. */
export type Steps = readonly (readonly [writer: FieldDescriptor, reader: FieldDescriptor])[];

export class Comparison {
  /** Where the data arrived in messages that are judged apart. */
  readonly reached: Steps[] = [];
  readonly #channel: Channel;

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  /** The effect on the writer's `fields`, and on any other field that their data ends up in. */
  fields(
    ends: Ends,
    fields: readonly FieldDescriptor[],
    written: Sample,
    read: Sample,
    steps: Steps = [],
  ): Verdict {
    const { readerOf, writerOf } = this.#channel.flow.fields(ends.writer, ends.reader);
    const verdicts = fields.map((field): Verdict => {
      const [values, other] = [written.get(field) ?? [], readerOf.get(field)];
      const target = this.#channel.target(field, ends.reader);
      if (target && target !== other && read.has(target) && isWritten(field, values)) {
        const source = writerOf.get(target);
        if (!source || !isWritten(source, written.get(source) ?? [])) return "misread";
        if (this.#field(source, written.get(source)!, target, read.get(target)!, steps) === "misread")
          return "misread";
      }
      if (!other) return isWritten(field, values) ? "ignored" : "safe";
      if (other.isRequired && !read.has(other)) return "rejected";
      return this.#field(field, values, other, read.get(other) ?? [], steps);
    });
    return worst(verdicts);
  }

  #field(
    w: FieldDescriptor,
    written: readonly Value[],
    r: FieldDescriptor,
    read: readonly Value[],
    steps: Steps,
  ): Verdict {
    const same = (a: Value, b: Value) => this.#value(w, a, r, b, [...steps, [w, r]]);
    const [first] = written;
    if (first === undefined) {
      if (read.length > 0) return w.hasPresence || isRepeated(w) ? "misread" : same(defaultOf(w), read[0]!);
      if (isRepeated(w) || isRepeated(r) || w.message || r.message) return "safe";
      const [a, b] = [defaultOf(w), defaultOf(r)];
      return !(w.enum && r.enum) && isZero(a) && isZero(b) ? "safe" : same(a, b);
    }
    if (read.length === 0 && !isWritten(w, written) && isRepeated(r)) return "presence";
    if (read.length === 0 && written.length === 1 && !isRepeated(r)) {
      // The reader falls back on its default, which may happen to be right.
      const isLost = w.message && r.message && !isWrapper(r.message);
      if (!isLost && same(first, defaultOf(r)) === "safe")
        return (w.hasPresence || r.hasPresence) && !w.containingMessage.isMapEntry ? "presence" : "safe";
      return isWritten(w, written) && this.#lacks(w, first, r) ? "ignored" : "misread";
    }
    let next = 0;
    const verdicts = written.map((value): Verdict => {
      const isDropped = read.length < written.length && this.#lacks(w, value, r);
      if (isDropped) return "ignored";
      if (next === read.length) return "misread";
      const verdict = same(value, read[next++]!);
      // An entry always has a value, so one that the reader drops shows as its default.
      const isDefault = r.containingMessage.isMapEntry && read[0] === defaultOf(r) && read[0] !== value;
      return verdict === "misread" && isDefault && this.#lacks(w, value, r) ? "ignored" : verdict;
    });
    return next < read.length ? "misread" : worst(verdicts);
  }

  #value(w: FieldDescriptor, a: Value, r: FieldDescriptor, b: Value, steps: Steps): Verdict {
    const { flow } = this.#channel;
    if (w.message && r.message && areJudgedApart(w.message, r.message)) {
      this.reached.push(steps);
      return "safe";
    }
    const [bareA, bareB] = [unwrap(w, a), unwrap(r, b)];
    if (isSample(a) && isSample(b) && !(bareA && bareB)) {
      const ends = { writer: w.message!, reader: r.message! };
      if (lacksRequired(ends.reader, b)) return "rejected";
      return this.fields(ends, flow.writer.fieldsOf(ends.writer), a, b, steps);
    }
    if (bareA ?? bareB) return this.#value(...(bareA ?? [w, a]), ...(bareB ?? [r, b]), steps);
    const isSame =
      w.enum && r.enum
        ? this.#sameEnumValue(w.enum, Number(a), r.enum, Number(b))
        : denoteTheSame(w, flatten(flow.writer, w, a), r, flatten(flow.reader, r, b));
    return isSame ? "safe" : "misread";
  }

  #sameEnumValue(writer: EnumDescriptor, written: number, reader: EnumDescriptor, read: number): boolean {
    const { readerOf, writerOf } = this.#channel.flow.values(writer, reader);
    const names = aliasesOf(writer, written);
    const meant = names.flatMap((value) => readerOf.get(value)?.number ?? []);
    if (meant.length > 0) return meant.includes(read);
    // With no counterpart the number must survive, and must not have come to mean something else.
    const seen = reader.valueByNumber(read);
    return written === read && (!seen || (names.length === 0 && !writerOf.has(seen)));
  }

  /** True if the reader's enum has no value that stands for this one. */
  #lacks(w: FieldDescriptor, value: Value, r: FieldDescriptor): boolean {
    if (r.isMap && isSample(value)) {
      const part = w.message!.fieldByNumber(2);
      const [inner] = (part && value.get(part)) ?? [];
      return inner !== undefined && this.#lacks(part!, inner, r.mapValue!);
    }
    if (!r.enum) return false;
    const bare = unwrap(w, value);
    if (bare) return this.#channel.encoding === "json" && this.#lacks(...bare, r);
    if (typeof value !== "bigint") return false;
    const names = w.enum ? aliasesOf(w.enum, Number(value)) : [];
    if (names.length === 0) return !r.enum.valueByNumber(Number(value));
    return !names.some((each) => this.#channel.flow.values(w.enum!, r.enum!).readerOf.has(each));
  }
}

export function lacksRequired(message: MessageDescriptor, sample: Sample): boolean {
  return message.fields.some((field) => field.isRequired && !sample.has(field));
}

/** The scalar inside a wrapper or a `Value`. */
function unwrap({ message }: FieldDescriptor, value: Value): [FieldDescriptor, Value] | undefined {
  if (!isSample(value)) return undefined;
  const [field, values] = [...value][0] ?? [message!.fields[0]];
  const isScalarValue = message!.fullName === "google.protobuf.Value" && values && !field!.message;
  return isWrapper(message!) || isScalarValue ? [field!, values?.[0] ?? defaultOf(field!)] : undefined;
}

type Flat = Exclude<Value, Sample | string>;

/** A string stands for its UTF-8, and a message for its encoding. */
function flatten(version: Version, { message }: FieldDescriptor, value: Value): Flat {
  if (!isSample(value)) return typeof value === "string" ? bytesOf(value) : value;
  const options = { registry: version.registry, allowPartial: true };
  return encode(typeOf(message!), build(version, message!, value), options);
}

function denoteTheSame(w: FieldDescriptor, a: Flat, r: FieldDescriptor, b: Flat): boolean {
  if (typeof a === "object" && typeof b === "object") return equalBytes(a, b);
  if (w.message || r.message) return false;
  if ((w.enum && typeof b === "boolean") || (r.enum && typeof a === "boolean")) return false;
  const [x, y] = [numberOf(a), numberOf(b)];
  if (x === undefined || y === undefined) return false;
  // A float travels in JSON as its shortest decimal, which is the number that its writer meant.
  if (w.type === "float" && r.type === "double") return Object.is(x, Math.fround(y as number));
  // biome-ignore lint/suspicious/noDoubleEquals: it compares a bigint with a number exactly.
  return x == y || (Number.isNaN(x) && Number.isNaN(y));
}

/** The number that a value stands for. Text may spell one. */
function numberOf(value: Flat): bigint | number | undefined {
  if (typeof value !== "object") return typeof value === "boolean" ? BigInt(value) : value;
  const text = decodeUtf8(value, 0, value.length, false);
  if (/^-?\d+$/.test(text)) return BigInt(text);
  return /^(?:-?\d+(?:\.\d+)?(?:e[-+]?\d+)?|NaN|-?Infinity)$/.test(text) ? Number(text) : undefined;
}
