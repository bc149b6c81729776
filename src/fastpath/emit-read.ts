import * as Type from "../message/field-type.js";
import type { Field } from "../message/layout.js";
import { type EmitContext, indent, isEnumValue, member, quote, tagOf, typed, zeroLiteral } from "./code.js";

/**
 * A type's `read`. The tag and the varint after it are read once, ahead of the `switch`, which keeps each case to
 * a line. A case ends in `continue`; whatever breaks out is read again, strictly, as an unknown field.
 */
export function emitRead(context: EmitContext): string[] {
  const { type } = context;
  const { fields } = type.layout;
  const self = context.refer(type);
  const cases = fields.flatMap((field) => fieldCases(context, field));
  const usesValue = fields.some((field) =>
    field.isList && field.type !== Type.GROUP
      ? true
      : !!field.entry || (Type.wireTypeOf(field.type) & 5) === 0,
  );
  const usesHigh = fields.some((field) => (field.entry ?? [field]).some(needsHigh));
  const required = fields.filter((field) => field.flags & Type.REQUIRED);
  const isMissing = required.map((field) => `${member("m", field.property)} === undefined`).join(" || ");
  const loop = [
    "const s = p;",
    `let t = $.readHead(r, p, e)${usesValue ? ", v = r.low" : ""}${usesHigh ? ", h = r.high" : ""};`,
    "p = r.position;",
    ...(cases.length > 0 ? ["switch (t) {", ...indent(cases), "}"] : []),
    "if (g !== 0 && t === g) { r.position = p; g = 0; break; }",
    type.extensions ? `p = $.readExtension(r, ${self}, m, s, e, d);` : "p = $.readUnknown(r, m, s, e, d);",
  ];
  const body = [
    "if (d < 0) $.fail();",
    `m ??= new ${self}.Blank();`,
    "while (p < e) {",
    ...indent(loop),
    "}",
    "if (g !== 0 || p > e) $.fail();",
    ...fields.filter((field) => field.isList).map((field) => `${member("m", field.property)} ??= $.list();`),
    ...fields.filter((field) => field.entry).map((field) => `${member("m", field.property)} ??= {};`),
    ...(required.length > 0 ? [`if (${isMissing}) $.markPartial(r);`] : []),
    "return m;",
  ];
  return ["(r, p, e, d, m, g) => {", ...indent(body), "}"];
}

function needsHigh({ type }: Field): boolean {
  return type === Type.BOOL || (Type.is64Bit(type) && Type.wireTypeOf(type) === 0);
}

function fieldCases(context: EmitContext, field: Field): string[] {
  if (field.entry) return mapCase(context, field);
  const target = member("m", field.oneof ?? field.property);
  const name = quote(field.property);
  const earlier = field.isList
    ? "undefined"
    : field.oneof === undefined
      ? target
      : `${target}?.case === ${name} ? ${target}.value : undefined`;
  const store = (value: string) =>
    `${target} = ${field.isList ? `$.append(${target}, ${value})` : field.oneof === undefined ? value : `$.choice(${name}, ${value})`};`;
  const check = field.closedValues ? `if (!(${isEnumValue(context, field, "v")})) break; ` : "";
  const single = `case ${tagOf(field) | 0}: ${check}${readValue(context, field, earlier, store)} continue;`;
  if (!field.isList || !Type.isPackable(field.type)) return [single];
  return [
    single,
    `case ${tagOf(field, 2) | 0}: ${target} = ${readPacked(context, field, target)}; continue;`,
  ];
}

function readPacked(context: EmitContext, field: Field, earlier: string): string {
  const run = `r, p, p += v, ${earlier}`;
  if (field.closedValues)
    return `$.readPackedEnum(${run}, ${context.refer(context.type)}, m, ${field.number})`;
  if (Type.wireTypeOf(field.type) !== 0) return `$.readPackedFixed(${run}, ${field.flags})`;
  return needsHigh(field)
    ? `$.readPacked64(${run}, ${field.flags})`
    : `$.readPacked32(${run}, ${field.type})`;
}

/** Statements that read one value, move `p` past it, and pass its expression through `store`. */
function readValue(
  context: EmitContext,
  field: Field,
  earlier: string,
  store: (value: string) => string,
): string {
  const { type, flags, messageType } = field;
  if (messageType && flags & Type.LAZY) {
    const place = `${earlier}, m, ${quote(field.property)}`;
    return store(`$.readLazy(r, ${context.refer(messageType)}, p, p += v, d - 1, ${place})`);
  }
  if (messageType) {
    const isBare = flags & Type.BARE;
    const call = (end: string, endTag: number) =>
      `${context.refer(messageType)}.read(r, p, ${end}, d - 1, ${isBare ? `$.wrap(${earlier})` : earlier}, ${endTag})${isBare ? ".value" : ""}`;
    return type === Type.GROUP
      ? `${store(call("e", tagOf(field, 4) | 0))} p = r.position;`
      : store(call("p += v", 0));
  }
  let value = scalarExpression(field);
  if (flags & Type.AS_STRING) value = `"" + ${value}`;
  else if (flags & Type.AS_NUMBER) value = `$.safeNumber(${value})`;
  else if (field.closedValues) value += typed(context, " as never");
  const wireType = Type.wireTypeOf(type);
  return store(value) + (wireType === 1 ? " p += 8;" : wireType === 5 ? " p += 4;" : "");
}

// biome-ignore format: a table
function scalarExpression({ type, flags }: Field): string {
  switch (type) {
    case Type.DOUBLE: return "$.doubleAt(r.bytes, p)";
    case Type.FLOAT: return "$.floatAt(r.bytes, p)";
    case Type.INT64: return "$.int64(v, h)";
    case Type.UINT64: return "$.uint64(v, h)";
    case Type.SINT64: return "$.sint64(v, h)";
    case Type.FIXED64: return "$.uint64At(r.bytes, p)";
    case Type.SFIXED64: return "$.int64At(r.bytes, p)";
    case Type.UINT32: return "v >>> 0";
    case Type.SINT32: return "v >>> 1 ^ -(v & 1)";
    case Type.FIXED32: return "$.int32At(r.bytes, p) >>> 0";
    case Type.SFIXED32: return "$.int32At(r.bytes, p)";
    case Type.BOOL: return "(v | h) !== 0";
    case Type.STRING: return `$.readString(r, p, p += v, ${(flags & Type.VALIDATE_UTF8) !== 0})`;
    case Type.BYTES: return "$.readBytes(r, p, p += v)";
    default: return "v";
  }
}

function mapCase(context: EmitContext, field: Field): string[] {
  const [key, value] = field.entry!;
  const { messageType } = field;
  const isNumericKey = key.type !== Type.STRING && !needsHigh(key) && !Type.is64Bit(key.type);
  const plainValue = { ...value, closedValues: undefined };
  const result = messageType ? `x ?? ${context.refer(messageType)}.read(r, 0, 0, d, undefined, 0)` : "x";
  const usesHigh = needsHigh(key) || needsHigh(value);
  const firstValue = messageType
    ? ""
    : ` = ${field.explicitDefault && field.closedValues ? Number(field.explicitDefault) : zeroLiteral(value)}`;
  const valueType = value.type === Type.BYTES ? typed(context, ": $.Bytes") : "";
  const body = [
    "const z = p + v;",
    `let k = ${zeroLiteral(key)}, x${valueType}${firstValue};`,
    `while ((t = $.entryTag(r, p, z, d, ${tagOf(key)}, ${tagOf(value)})) !== 0) {`,
    `  p = r.position; v = r.low;${usesHigh ? " h = r.high;" : ""}`,
    `  if (t === ${tagOf(key)}) { ${readValue(context, key, "", (read) => `k = ${read};`)} }`,
    `  else { ${readValue(context, plainValue, "x", (read) => `x = ${read};`)} }`,
    "}",
    "p = z;",
    ...(field.closedValues ? [`if (!(${isEnumValue(context, field, "x")})) break;`] : []),
    `$.setEntry(${member("m", field.property)} ??= {}, ${isNumericKey || key.type === Type.STRING ? "k" : '"" + k'}, ${result});`,
    "continue;",
  ];
  return [`case ${tagOf(field, 2) | 0}: {`, ...indent(body), "}"];
}
