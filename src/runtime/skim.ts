import * as Type from "../message/field-type.js";
import type { Field } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";
import { type ReadState, viewOf } from "../message/read-state.js";
import { fail } from "../message/unknown.js";
import { readTag, skipValue } from "../wire/cursor.js";
import { decodeUtf8 } from "../wire/utf8.js";
import { readHead } from "./read.js";

/*
 * Validates the bytes of a lazy field without building anything. It throws for whatever it cannot vouch for, which
 * includes some good input, such as a `required` field that a later part may supply; the caller then decodes at once.
 */

const ANY_VALUE = 0;
const TEXT = 1;
const NESTED = 2;
const VARINT_RUN = 3;
const FIXED_RUN = 4;
const REQUIRED_ENUM = 5;
const DOUBTFUL = 6;

/** What to check after one tag. */
interface Step {
  readonly action: number;
  readonly field: Field;
  /** This field's bit among the `required` ones, or 0. */
  readonly bit: number;
  nested: Plan | undefined;
}

interface Plan {
  /** Indexed by tag, for the tags of up to two bytes. */
  readonly steps: (Step | undefined)[];
  readonly farSteps: Map<number, Step>;
  readonly requiredBits: number;
  readonly type: MessageType | undefined;
}

const head = readHead;
const NEAR_TAGS = 1 << 14;
const plans = /*@__PURE__*/ new WeakMap<MessageType, Plan>();

/** Returns the least depth left at any point, from which the caller knows how deep the value nests. */
export function skim(state: ReadState, type: MessageType, start: number, end: number, depth: number): number {
  return skimFields(state, planOf(type), start, end, depth, 0);
}

function skimFields(
  state: ReadState,
  plan: Plan,
  start: number,
  end: number,
  depth: number,
  endTag: number,
): number {
  const { bytes } = state;
  const { steps } = plan;
  let least = depth;
  let seen = 0;
  let isOpen = endTag !== 0;
  let at = start;
  if (depth < 0) fail();
  while (at < end) {
    const tagStart = at;
    const tag = head(state, at, end);
    at = state.position;
    const step = tag >>> 0 < steps.length ? steps[tag] : plan.farSteps.get(tag);
    if (step === undefined) {
      if (isOpen && tag === endTag) {
        isOpen = false;
        break;
      }
      least = Math.min(least, skimOther(state, plan, tagStart, end, depth));
      at = state.position;
      continue;
    }
    const { action } = step;
    const wireType = tag & 7;
    const value = state.low;
    const from = at;
    at += wireType === 2 ? value : wireType === 1 ? 8 : wireType === 5 ? 4 : 0;
    if (at > end) fail();
    seen |= step.bit;
    if (action === ANY_VALUE) continue;
    if (action === TEXT) skimText(state, from, at);
    else if (action === NESTED) {
      const nested = (step.nested ??= nestedPlan(step.field));
      const below = step.field.entry ? depth : depth - 1;
      const isGroup = wireType === 3;
      least = Math.min(
        least,
        skimFields(state, nested, from, isGroup ? end : at, below, isGroup ? tag + 1 : 0),
      );
      if (isGroup) at = state.position;
    } else skimRare(bytes, step, from, at, value);
  }
  if (isOpen || at > end || seen !== plan.requiredBits) fail();
  state.position = at;
  return least;
}

const skimText = (state: ReadState, start: number, end: number): void => {
  const { bytes } = state;
  const view = state.view ?? viewOf(state);
  let bits = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) bits |= view.getInt32(at, true);
  for (; at < end; at++) bits |= bytes[at]!;
  if (bits & 0x80808080 && decodeUtf8(bytes, start, end, true) === undefined) fail();
};

function skimRare(
  bytes: Uint8Array,
  { action, field }: Step,
  start: number,
  end: number,
  value: number,
): void {
  if (action === VARINT_RUN) {
    let continued = 0;
    for (let at = start; at < end; at++) if ((continued = bytes[at]! > 127 ? continued + 1 : 0) > 9) fail();
    if (continued > 0) fail();
  } else if (action === FIXED_RUN) {
    if ((end - start) & 7 && (end - start) % (Type.wireTypeOf(field.type) === 1 ? 8 : 4) !== 0) fail();
  } else if (action === DOUBTFUL || !field.closedValues!.has(value)) fail();
}

/** An extension, or an unknown field. */
function skimOther(state: ReadState, { type }: Plan, start: number, end: number, depth: number): number {
  const { registry } = state.options;
  state.position = start;
  const tag = readTag(state, end);
  if ((tag & 7) === 4 || (registry && type?.extensions?.isMessageSet)) fail();
  skipValue(state, tag, end, depth);
  const extension = type?.extensions?.byNumber(tag >>> 3, registry);
  if (extension) return skim(state, extension.holder, start, state.position, depth);
  // How deep an unknown group nests is not known.
  return (tag & 7) === 3 ? 0 : depth;
}

function planOf(type: MessageType): Plan {
  let plan = plans.get(type);
  if (plan === undefined) plans.set(type, (plan = makePlan(type.layout.fields, type)));
  return plan;
}

function nestedPlan({ entry, messageType }: Field): Plan {
  if (entry === undefined) return planOf(messageType!);
  // An entry with no value gets an empty message, which must then need nothing.
  const needsValue = messageType !== undefined && planOf(messageType).requiredBits !== 0;
  return makePlan(
    [entry[0], { ...entry[1], flags: entry[1].flags | (needsValue ? Type.REQUIRED : 0) }],
    undefined,
  );
}

function makePlan(fields: readonly Field[], type: MessageType | undefined): Plan {
  const steps: Plan["steps"] = [];
  const farSteps = new Map<number, Step>();
  let requiredCount = 0;
  for (const field of fields) {
    const bit = field.flags & Type.REQUIRED ? 1 << Math.min(requiredCount++, 30) : 0;
    const add = (wireType: number, action: number) => {
      const tag = field.number * 8 + wireType;
      const isRounded = field.flags & Type.AS_NUMBER && !field.entry;
      const step = { action: isRounded ? DOUBTFUL : action, field, bit, nested: undefined };
      if (tag >= NEAR_TAGS) farSteps.set(tag | 0, step);
      else {
        while (steps.length <= tag) steps.push(undefined);
        steps[tag] = step;
      }
    };
    const wireType = field.entry ? 2 : Type.wireTypeOf(field.type);
    if (field.entry || field.messageType) add(wireType, NESTED);
    else if (field.type === Type.STRING && field.flags & Type.VALIDATE_UTF8) add(wireType, TEXT);
    else add(wireType, bit !== 0 && field.closedValues ? REQUIRED_ENUM : ANY_VALUE);
    if (field.isList && Type.isPackable(field.type)) add(2, wireType === 0 ? VARINT_RUN : FIXED_RUN);
  }
  // Past 30 required fields the bits run out, and no message matches.
  return { steps, farSteps, requiredBits: requiredCount > 30 ? -2 : (1 << requiredCount) - 1, type };
}
