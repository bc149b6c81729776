import { decode } from "../../message/decode.js";
import type { Field } from "../../message/layout.js";
import type { MessageType } from "../../message/message-type.js";
import { exactScalar, isZeroScalar } from "../../message/scalar.js";
import type { DynamicMessage } from "../../message/shape.js";
import { fail } from "../../message/unknown.js";
import { checkBytes, checkString } from "../../wire/scalar-check.js";
import { packedType, TYPE_KEY } from "../any-type.js";
import { type EnumPlan, planOf } from "../plan.js";
import { printMessage, printValue } from "../print.js";
import { JsonWriter } from "../write.js";
import type { Output } from "./output.js";
import { putInt32 } from "./put-number.js";
import { putJson, putString } from "./put-text.js";
import { isPlainText, longWords } from "./words.js";

export type WriteJson = (output: Output, at: number, depth: number, message: unknown) => number;

const COMMA = 44;

export function isZero(field: Field, value: unknown): boolean {
  return isZeroScalar(field, exactScalar(field, value));
}

export function putBool({ view }: Output, at: number, value: unknown): number {
  if (value === true) {
    view.setInt32(at, 0x65757274, true);
    return at + 4;
  }
  if (value !== false) fail();
  view.setInt32(at, 0x736c6166, true);
  view.setUint8(at + 4, 0x65);
  return at + 5;
}

/** Every member and element is written after a comma. This turns the first comma into the opening bracket. */
export function enclose(output: Output, start: number, end: number, opening: number): number {
  if (end > output.limit) output.grow(end);
  const { bytes } = output;
  const last = end === start ? end + 1 : end;
  bytes[start] = opening;
  bytes[last] = opening + 2;
  return last + 1;
}

/** For each number, the length of its quoted name and then the name's words; or the name, if it is not that simple. */
export type EnumWords = ReadonlyMap<number, number[] | string>;

const enumWords = new WeakMap<EnumPlan, EnumWords>();

export function enumWordsOf(plan: EnumPlan): EnumWords {
  const wordsOf = (name: string) =>
    isPlainText(name) && name.length < 100 ? [name.length + 2, ...longWords(`"${name}"`)] : name;
  if (!enumWords.has(plan))
    enumWords.set(plan, new Map([...plan.names].map(([number, name]) => [number, wordsOf(name)])));
  return enumWords.get(plan)!;
}

export function putEnum(
  output: Output,
  at: number,
  value: unknown,
  names: EnumWords,
  isClosed: boolean,
): number {
  const words = names.get(value as number);
  if (words === undefined) return isClosed ? fail() : putInt32(output, at, value);
  if (typeof words === "string") return putString(output, at, words);
  const { view } = output;
  for (let i = 1; i < words.length; i++) view.setFloat64(at + i * 8 - 8, words[i]!, true);
  return at + (words[0]! | 0);
}

export function putByReference(
  output: Output,
  at: number,
  depth: number,
  message: unknown,
  type: MessageType,
): number {
  return putJson(output, at, printMessage(type, message, depth, output.options));
}

export function putExtensions(
  output: Output,
  at: number,
  depth: number,
  message: DynamicMessage,
  type: MessageType,
): number {
  const writer = new JsonWriter(output.options);
  const members = printValue(writer.extensions(type, message, depth, {}), writer).slice(1, -1);
  return members === "" ? at : putJson(output, at, `,${members}`);
}

export function putAny(
  output: Output,
  start: number,
  depth: number,
  any: DynamicMessage,
  writerOf: (type: MessageType) => WriteJson,
): number {
  const typeUrl = checkString(any.typeUrl ?? "");
  const bytes = checkBytes(any.value ?? new Uint8Array(0));
  if (typeUrl === "" && bytes.length === 0) return putJson(output, start, "{}");
  const { registry } = output.options;
  const type = packedType(typeUrl, registry);
  const { form, byKey, hasIndexKey } = planOf(type);
  if (byKey.has(TYPE_KEY) || hasIndexKey) fail();
  const packed = decode(type, bytes, { registry, maxDepth: depth - 1, allowPartial: true });
  const at = putString(output, putJson(output, start, `,"${TYPE_KEY}":`), typeUrl);
  if (form)
    return enclose(
      output,
      start,
      writerOf(type)(output, putJson(output, at, ',"value":'), depth - 1, packed),
      123,
    );
  const end = writerOf(type)(output, at, depth - 1, packed);
  output.bytes[at] = COMMA;
  return enclose(output, start, end === at + 2 ? at : end - 1, 123);
}
