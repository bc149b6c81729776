import { member, quote, zeroLiteral } from "../../fastpath/code.js";
import { wrappedField } from "../../message/copy.js";
import * as Type from "../../message/field-type.js";
import type { Field } from "../../message/layout.js";
import type { ToJsonOptions } from "../options.js";
import { type FieldPlan, planOf } from "../plan.js";
import { type EmitContext, isInt32, SCALAR_NAMES } from "./emit.js";
import { enumWordsOf } from "./put-other.js";
import { isPlainText, longWords } from "./words.js";

/*
 * The locals of emitted code:   w  output   p  position   d  depth   m  message   v  value   s, t  where an object
 * and a list or map start   a, i  list and index   o0, c0  a oneof and its case
 */

const CHECK_ROOM = "if (p > w.limit) w.grow(p);";
const LONGEST_INLINE_KEY = 100;

/** The source of a type's `WriteJson`. `writerOf` finds that of a type inside an `Any`. */
export function emitWrite(context: EmitContext, options: ToJsonOptions, writerOf: unknown): string {
  const check = "if (d < 0 || m?.constructor !== Object) $.checkMessage(m, d);";
  return ["(w, p, d, m) => {", check, "let v;", ...body(context, options, writerOf), "}"].join("\n");
}

function body(context: EmitContext, options: ToJsonOptions, writerOf: unknown): string[] {
  const { type, constant } = context;
  const { form, fields, hasIndexKey } = planOf(type);
  if (form === "FieldMask" || hasIndexKey) return [`return $.putByReference(w, p, d, m, ${constant(type)});`];
  if (form === "Any") return [`return $.putAny(w, p, d, m, ${constant(writerOf)});`];
  if (form === "Timestamp" || form === "Duration") return [`return $.put${form}(w, p, m);`];
  if (form === "Value") {
    const cases = fields.map((plan) => {
      const check = plan.field.type === Type.DOUBLE ? "if (!Number.isFinite(v)) break;" : "";
      return `case ${quote(plan.field.property)}: ${check} ${element(context, options, plan)} return p;`;
    });
    return ["v = m.kind.value;", "switch (m.kind.case) {", ...cases, "}", "$.fail();"];
  }
  if (form !== undefined) {
    const { field } = fields[0]!;
    return [
      `v = ${member("m", field.property)} ?? ${emptyLiteral(field)};`,
      wholeValue(context, options, fields[0]!),
      "return p;",
    ];
  }
  const oneofs = [...new Set(fields.flatMap(({ field }) => field.oneof ?? []))];
  const extensions = `if (m.$extensions != null || w.options.registry && m.$unknown != null) p = $.putExtensions(w, p, d, m, ${constant(type)});`;
  return [
    "const s = p;",
    ...oneofs.map((oneof, index) => readOneof(context, oneof, index)),
    ...fields.map((plan) => memberOf(context, options, plan, oneofs.indexOf(plan.field.oneof!))),
    type.extensions ? extensions : "",
    "return $.enclose(w, s, p, 123);",
  ];
}

function readOneof({ type, constant }: EmitContext, oneof: string, index: number): string {
  const isOther = type.layout.fields
    .filter((field) => field.oneof === oneof)
    .map((field) => ` && c${index} !== ${quote(field.property)}`);
  return `const o${index} = ${member("m", oneof)}, c${index} = o${index}?.case;
    if (o${index} != null${isOther.join("")}) $.chosenField(${constant(type)}, ${quote(oneof)}, o${index});`;
}

function memberOf(context: EmitContext, options: ToJsonOptions, plan: FieldPlan, oneof: number): string {
  const { field } = plan;
  const stored = member("m", field.property);
  const write = `${key(options.useProtoNames ? field.name : plan.key)} ${wholeValue(context, options, plan)}`;
  if (oneof >= 0)
    return `if (c${oneof} === ${quote(field.property)} && (v = o${oneof}.value) != null) { ${write} }`;
  if (field.flags & Type.PRESENCE) {
    return `if ((v = ${stored}) != null) { ${write} }${field.flags & Type.REQUIRED ? " else if (!w.options.allowPartial) $.fail();" : ""}`;
  }
  if (options.emitDefaults) return `v = ${stored} ?? ${emptyLiteral(field)}; { ${write} }`;
  // Listing a map's keys is too dear to do twice, so an empty map is written and then taken back.
  if (field.entry)
    return `if ((v = ${stored}) != null) { const e = p; ${write} if (a.length === 0) p = w.takeBack(e); }`;
  return `if ((v = ${stored}) != null && (${isNotDefault(context, field)})) { ${write} }`;
}

function emptyLiteral(field: Field): string {
  return field.isList ? "[]" : field.entry ? "{}" : zeroLiteral(field);
}

/** Also holds for a value of the wrong type, which is refused when it is written. */
function isNotDefault({ constant }: EmitContext, field: Field): string {
  if (field.isList) return "!Array.isArray(v) || v.length !== 0";
  if (field.type === Type.DOUBLE) return "!Object.is(v, 0)";
  if (field.type === Type.FLOAT) return 'typeof v !== "number" || !Object.is(Math.fround(v), 0)';
  if (field.type === Type.BYTES)
    return `v !== $.EMPTY_BYTES && (v.length !== 0 || !$.isZero(${constant(field)}, v))`;
  if (Type.is64Bit(field.type)) return `typeof v === "bigint" ? v !== 0n : !$.isZero(${constant(field)}, v)`;
  return `v !== ${zeroLiteral(field)}`;
}

function key(name: string): string {
  const text = `,${JSON.stringify(name)}:`;
  if (!isPlainText(name) || name.length > LONGEST_INLINE_KEY) return `p = $.putJson(w, p, ${quote(text)});`;
  return `${CHECK_ROOM} ${literal(text)}`;
}

function literal(text: string): string {
  const stores = longWords(text).map((word, index) => `w.view.setFloat64(p + ${index * 8}, ${word}, true);`);
  return `${stores.join(" ")} p += ${text.length};`;
}

function wholeValue(context: EmitContext, options: ToJsonOptions, plan: FieldPlan): string {
  const { field } = plan;
  const one = element(context, options, plan);
  const comma = `${CHECK_ROOM} w.bytes[p++] = 44;`;
  if (field.entry) {
    const keyType = field.entry[0].type;
    return `const t = p, o = v, a = Object.keys(o.constructor === Object ? o : $.checkObject(o));
      for (let i = 0; i < a.length; i++) {
        ${keyType === Type.STRING ? "" : `$.parseKey(a[i], ${keyType});`}
        ${comma} p = $.putString(w, p, a[i]); w.bytes[p++] = 58; v = o[a[i]]; ${one}
      }
      p = $.enclose(w, t, p, 123);`;
  }
  if (!field.isList) return one;
  const elements = isInt32(field.type)
    ? `p = $.putInt32s(w, p, a, ${Type.isSigned(field.type)});`
    : `for (let i = 0; i < a.length; i++) { ${comma} v = a[i]; ${one} }`;
  return `const t = p, a = v; if (!Array.isArray(a)) $.fail(); ${elements} p = $.enclose(w, t, p, 91);`;
}

/** Statements that write the one value `v`. */
function element(context: EmitContext, options: ToJsonOptions, { field, enum: enumPlan }: FieldPlan): string {
  if (field.flags & Type.BARE) return `if (d < 1) $.fail(); ${scalar(wrappedField(field))}`;
  if (field.messageType) return `p = ${context.functionOf(field.messageType)}(w, p, d - 1, v);`;
  if (enumPlan === undefined) return scalar(field);
  if (enumPlan.isNull) return `if (v !== 0) $.fail(); ${literal("null")}`;
  if (options.enumsAsNumbers)
    return `p = $.putInt32(w, p, ${field.closedValues ? `$.exactScalar(${context.constant(field)}, v)` : "v"});`;
  return `p = $.putEnum(w, p, v, ${context.constant(enumWordsOf(enumPlan))}, ${field.closedValues !== undefined});`;
}

function scalar({ type, flags }: Field): string {
  if (Type.is64Bit(type)) return `p = $.putInt64(w, p, v, ${Type.isSigned(type)}, ${flags});`;
  if (isInt32(type)) return `p = $.put${Type.isSigned(type) ? "Int32" : "Uint32"}(w, p, v);`;
  return `p = $.put${SCALAR_NAMES.get(type)}(w, p, v);`;
}
