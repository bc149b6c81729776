import { member, quote } from "../../fastpath/code.js";
import { wrappedField } from "../../message/copy.js";
import * as Type from "../../message/field-type.js";
import type { Field } from "../../message/layout.js";
import { TYPE_KEY } from "../any-type.js";
import { type FieldPlan, holdsNull, planOf } from "../plan.js";
import { type EmitContext, isInt32, SCALAR_NAMES } from "./emit.js";
import { emitMatch } from "./emit-match.js";

/*
 * The locals of emitted code:   r  input   b, x  its bytes and their view   p  position   d  depth   m  message
 * q  is inside an Any   v  value   f, k  a member's index and key   s0, u  the fields and extensions seen so far
 */

const FIELDS_PER_MASK = 30;
const MOST_INLINE_ENUM_NAMES = 24;
/** The characters that start each field of `Value` but the number. */
const VALUE_STARTS = ["n", "", '"', "tf", "{", "["];

/** The source of a type's `ReadJson`. `readerOf` finds that of a type inside an `Any`. */
export function emitRead(context: EmitContext, readerOf: unknown): string {
  return [
    "(r, p, d, q) => {",
    "if (d < 0) $.fail();",
    `const b = r.bytes, x = r.view, m = new ${context.constant(context.type.Blank)}();`,
    "let v;",
    ...body(context, readerOf),
    "r.position = p;",
    "return m;",
    "}",
  ].join("\n");
}

function body(context: EmitContext, readerOf: unknown): string[] {
  const { type, constant } = context;
  const { form, fields } = planOf(type);
  const byReference = `$.takeByReference(r, p, d, ${constant(type)})`;
  switch (form) {
    case undefined:
      return members(context);
    case "FieldMask":
      return [`return ${byReference};`];
    case "Any":
      return [`return $.takeAny(r, p, d, m, ${constant(readerOf)}) ? m : ${byReference};`];
    case "Timestamp":
    case "Duration":
      return [
        form === "Timestamp" ? "v = $.takeTimestamp(r, p);" : "v = $.durationFromString($.takeString(r, p));",
        `m.seconds = $.represent64(v.seconds, ${fields[0]!.field.flags}); m.nanos = v.nanos; p = r.position;`,
      ];
    case "Value": {
      const cases = fields.map((plan, index) => {
        const labels = [...VALUE_STARTS[index]!].map((start) => `case ${start.charCodeAt(0)}:`).join(" ");
        return `${labels || "default:"} ${wholeValue(context, plan)} break;`;
      });
      return ["switch (b[p]) {", ...cases, "}"];
    }
    default:
      return [wholeValue(context, fields[0]!), fill(fields[0]!.field)];
  }
}

function members(context: EmitContext): string[] {
  const { type, constant } = context;
  const { fields, byKey } = planOf(type);
  const indexOf = new Map(fields.map((plan, index) => [plan, index]));
  const indexes = new Map([...byKey].map(([key, plan]) => [key, indexOf.get(plan)!]));
  const masks = Array.from(
    { length: Math.ceil(fields.length / FIELDS_PER_MASK) },
    (_, index) => `, s${index} = 0`,
  );
  const cases = fields.map((plan, index) => {
    const [mask, bit] = [`s${Math.floor(index / FIELDS_PER_MASK)}`, 1 << (index % FIELDS_PER_MASK)];
    const takesNull = !plan.field.isList && !plan.field.entry && holdsNull(plan);
    const unset = takesNull ? "" : "if (b[p] === 110) { p = $.pastNull(r, p); break; }";
    return `case ${index}: if (${mask} & ${bit}) $.fail(); ${mask} |= ${bit}; ${unset} ${wholeValue(context, plan)} break;`;
  });
  const isMissing = fields
    .filter(({ field }) => field.flags & Type.REQUIRED)
    .map(({ field }) => `${member("m", field.property)} === undefined`);
  return [
    `let k, u${masks.join("")};`,
    "for (p = q ? $.nextItem(b, p, 125) : $.firstItem(b, p, 123); p >= 0; p = $.nextItem(b, p, 125)) {",
    "let f = -1;",
    emitMatch(indexes, "f"),
    `if (f < 0) { k = $.takeString(r, p); p = r.position; f = ${constant(indexes)}.get(k) ?? -1; }`,
    "p = $.pastColon(b, p);",
    "switch (f) {",
    ...cases,
    `default: if (q && k === ${quote(TYPE_KEY)}) $.fail(); p = $.takeOther(r, p, d, ${constant(type)}, m, k, u ??= new Set());`,
    "}",
    "}",
    "p = ~p;",
    ...fields.map(({ field }) => fill(field)),
    isMissing.length > 0 ? `if ((${isMissing.join(" || ")}) && !r.options.allowPartial) $.fail();` : "",
  ];
}

function fill({ isList, entry, property }: Field): string {
  return isList || entry ? `${member("m", property)} ??= ${isList ? "$.list()" : "{}"};` : "";
}

/** Statements that read a field's whole value into the message. */
function wholeValue(context: EmitContext, plan: FieldPlan): string {
  const { field } = plan;
  const target = member("m", field.oneof ?? field.property);
  const one = element(context, plan);
  if (field.entry) {
    const keyType = field.entry[0].type;
    const key = isInt32(keyType)
      ? `b[p] === 34 ? $.takeInt32(r, p, ${Type.isSigned(keyType)}) : $.fail()`
      : keyType === Type.STRING
        ? "$.takeString(r, p)"
        : `$.readKey($.takeString(r, p), ${keyType})`;
    return `{ const o = ${target} = {};
      for (p = $.firstItem(b, p, 123); p >= 0; p = $.nextItem(b, p, 125)) {
        const k = ${key};
        p = $.pastColon(b, r.position); ${one}
        if (v === undefined || Object.hasOwn(o, k)) $.fail();
        if (k === "__proto__") $.setEntry(o, k, v); else o[k] = v;
      }
      p = ~p; }`;
  }
  const ifKnown = plan.enum ? "if (v !== undefined) " : "";
  if (field.isList) {
    if (isInt32(field.type))
      return `${target} = $.takeInt32s(r, p, ${Type.isSigned(field.type)}); p = r.position;`;
    return `{ let a;
      for (p = $.firstItem(b, p, 91); p >= 0; p = $.nextItem(b, p, 93)) { ${one} ${ifKnown}if (a === undefined) a = $.list(v); else a.push(v); }
      ${target} = a; p = ~p; }`;
  }
  if (field.oneof === undefined) return `${one} ${ifKnown}${target} = v;`;
  return `${one} ${ifKnown}${target} = ${target} === undefined ? $.choice(${quote(field.property)}, v) : $.fail();`;
}

/** Statements that read one value into `v`, and move `p` past it. */
function element(context: EmitContext, plan: FieldPlan): string {
  const { field, enum: enumPlan } = plan;
  const take = (call: string) => `v = ${call}; p = r.position;`;
  if (field.flags & Type.BARE) return `if (d < 1) $.fail(); ${take(scalar(wrappedField(field)))}`;
  if (field.messageType) return take(`${context.functionOf(field.messageType)}(r, p, d - 1, false)`);
  if (enumPlan === undefined) return take(scalar(field));
  const general = take(`$.takeEnum(r, p, ${context.constant(plan)})`);
  if (enumPlan.isNull) return `if (b[p] === 110) { v = 0; p = $.pastNull(r, p); } else { ${general} }`;
  if (enumPlan.numbers.size > MOST_INLINE_ENUM_NAMES) return general;
  return `v = undefined; ${emitMatch(enumPlan.numbers, "v")} if (v === undefined) { ${general} }`;
}

function scalar({ type, flags }: Field): string {
  if (Type.is64Bit(type)) return `$.takeInt64(r, p, ${Type.isSigned(type)}, ${flags})`;
  return isInt32(type)
    ? `$.takeInt32(r, p, ${Type.isSigned(type)})`
    : `$.take${SCALAR_NAMES.get(type)}(r, p)`;
}
