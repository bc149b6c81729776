import { hasField, storeField } from "../../message/access.js";
import { emptyMessage } from "../../message/copy.js";
import { encode } from "../../message/encode.js";
import { VALIDATE_UTF8 } from "../../message/field-type.js";
import { storedValue } from "../../message/input.js";
import type { Field } from "../../message/layout.js";
import { pathKey, setEntry } from "../../message/map.js";
import type { MessageType } from "../../message/message-type.js";
import type { WalkOptions } from "../../message/options.js";
import { exactScalar } from "../../message/scalar.js";
import type { Choice, DynamicMessage } from "../../message/shape.js";
import { splitUnknown } from "../../message/unknown-fields.js";
import { concatBytes } from "../../wire/bytes.js";
import { ProtobufError, withinPath } from "../../wire/error.js";
import { elementOf, type FieldPair, type FieldPairs, pairFields } from "./field-pairs.js";

export type Converter = (message: DynamicMessage, options: WalkOptions) => DynamicMessage;

/** The steps, if there are any, that turn one type of message into another. */
export type ConverterLookup = (from: MessageType, to: MessageType) => Converter | undefined;

/** How the fields of one type become those of another. A pair's `change` here covers the messages inside it. */
export interface CarryPlan extends FieldPairs {
  readonly from: MessageType;
  readonly to: MessageType;
}

/** Moves what is compatible from messages of one type to those of another, at any depth. Inputs must be exact. */
export class Carrier {
  readonly #converterFor: ConverterLookup;
  readonly #plans = new PairMap<CarryPlan>();
  readonly #compatible = new PairMap<true>();

  constructor(converterFor: ConverterLookup) {
    this.#converterFor = converterFor;
  }

  plan(from: MessageType, to: MessageType, skip?: number): CarryPlan {
    const { pairs, removed, added } = pairFields(from, to, skip);
    const deep = pairs.map((pair) => ({ ...pair, change: pair.change ?? this.#changeInside(pair) }));
    return { from, to, pairs: deep, removed, added };
  }

  nestedPlan(from: MessageType, to: MessageType): CarryPlan {
    return this.#plans.get(from, to) ?? this.#plans.set(from, to, this.plan(from, to));
  }

  /** Fills `target` from `source`, except for the properties that `given` has. Fields that were removed are dropped. */
  fill(
    plan: CarryPlan,
    source: DynamicMessage,
    target: DynamicMessage,
    given: object,
    options: WalkOptions,
  ): void {
    for (const { from, to, change, changesDefault } of plan.pairs) {
      if (Object.hasOwn(given, to.oneof ?? to.property)) continue;
      const value = storedValue(source, from);
      if (change && (value !== undefined || changesDefault)) throw incomplete(to, `the field ${change}`);
      if (!hasField(source, from)) continue;
      const rival = to.oneof === undefined ? undefined : (target[to.oneof] as Choice | undefined);
      if (rival) throw incomplete(to, `the field and ${rival.case} are both set, and now share a oneof`);
      storeField(
        target,
        to,
        mapValues(from, value, (each) => this.#value(from, to, each, options)),
      );
    }
    carryUnknown(plan, source, target, given, options);
  }

  #value(from: Field, to: Field, value: unknown, options: WalkOptions): unknown {
    const [fromType, toType] = [elementOf(from).messageType, elementOf(to).messageType];
    if (fromType === undefined || toType === undefined)
      return carryScalar(elementOf(from), elementOf(to), value);
    const converter = this.#converterFor(fromType, toType);
    if (converter) return converter(value as DynamicMessage, options);
    const target = emptyMessage(toType) as DynamicMessage;
    this.fill(this.nestedPlan(fromType, toType), value as DynamicMessage, target, NOTHING, options);
    return target;
  }

  /** Searches every pair of message types that a field leads to, and describes the first change. */
  #changeInside(root: FieldPair): string | undefined {
    const seen = new PairMap<true>();
    const visited: [MessageType, MessageType][] = [];
    const queue = [root];
    for (const pair of queue) {
      const [from, to] = [elementOf(pair.from).messageType, elementOf(pair.to).messageType];
      if (!from || !to || from === to || seen.get(from, to) || this.#compatible.get(from, to)) continue;
      if (this.#converterFor(from, to)) continue;
      seen.set(from, to, true);
      visited.push([from, to]);
      const inner = pairFields(from, to);
      const changed = inner.pairs.find(({ change }) => change);
      if (changed) return `holds a ${to.typeName}, whose field ${changed.to.name} ${changed.change}`;
      const swap = describeSwap(inner);
      if (swap) return `holds a ${to.typeName}, where ${swap}`;
      for (const next of inner.pairs) queue.push(next);
    }
    for (const [from, to] of visited) this.#compatible.set(from, to, true);
    return undefined;
  }
}

const NOTHING = {};

function carryScalar(from: Field, to: Field, value: unknown): unknown {
  // A string without validation holds invalid bytes as lone surrogates, which one with it would replace.
  const gainsValidation = to.flags & ~from.flags & VALIDATE_UTF8 && typeof value === "string";
  if (gainsValidation && /\p{Surrogate}/u.test(value)) {
    throw new ProtobufError("invalid_utf8", "a string is not valid UTF-8");
  }
  return exactScalar(to, value);
}

/** One field going while another comes may be one change, which only a step can tell. */
export function describeSwap({ removed: [gone], added: [come] }: FieldPairs): string | undefined {
  return gone && come && `${gone.name} is removed and ${come.name} is added`;
}

function incomplete(field: Field, reason: string): ProtobufError {
  const advice = `so the step must return ${field.oneof ?? field.property}`;
  return new ProtobufError("step_incomplete", `${reason}, ${advice}`, { path: field.name });
}

/** The whole value of a field, with `change` applied to each element. Errors get the element's path. */
export function mapValues(field: Field, value: unknown, change: (element: unknown) => unknown): unknown {
  let key: string | number | undefined;
  try {
    if (field.isList) {
      const list = [];
      for (key = 0; key < (value as unknown[]).length; key++) list.push(change((value as unknown[])[key]));
      return list;
    }
    if (!field.entry) return change(value);
    const map = {};
    for (key of Object.keys(value as object)) setEntry(map, key, change((value as DynamicMessage)[key]));
    return map;
  } catch (error) {
    throw withinPath(
      error,
      key === undefined ? field.name : field.name + pathKey(key, field.entry?.[0].type),
    );
  }
}

/** Extensions belong to one type, so they cross as the bytes that they are on the wire. */
function carryUnknown(
  { from, to }: CarryPlan,
  source: DynamicMessage,
  target: DynamicMessage,
  given: object,
  options: WalkOptions,
): void {
  const parts: Uint8Array[] = [];
  if (source.$extensions && !Object.hasOwn(given, "$extensions")) {
    parts.push(
      encode(from, { $extensions: source.$extensions }, { registry: options.registry, allowPartial: true }),
    );
  }
  const unknown = Object.hasOwn(given, "$unknown") ? target.$unknown : source.$unknown;
  if (unknown) parts.push(unknown);
  if (!parts.some(({ length }) => length > 0)) return;
  target.$unknown = parts.length === 1 ? parts[0] : concatBytes(parts);
  if (from === to) return;
  for (const { number } of splitUnknown(target.$unknown!)) {
    const field = to.layout.byNumber.get(number);
    if (field === undefined) continue;
    const reason = `the message holds an unknown field ${number}, which would be read as this one`;
    throw new ProtobufError("unknown_field_clash", reason, { path: field.name });
  }
}

class PairMap<Value> {
  readonly #maps = new Map<MessageType, Map<MessageType, Value>>();

  get(from: MessageType, to: MessageType): Value | undefined {
    return this.#maps.get(from)?.get(to);
  }

  set(from: MessageType, to: MessageType, value: Value): Value {
    this.#maps.set(from, (this.#maps.get(from) ?? new Map()).set(to, value));
    return value;
  }
}
