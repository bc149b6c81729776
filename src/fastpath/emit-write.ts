import * as Type from "../message/field-type.js";
import type { Field } from "../message/layout.js";
import { type EmitContext, indent, isEnumValue, member, quote, tagOf, typed } from "./code.js";

/** A type's `write`: a statement for each field, highest number first, since bytes are written back to front. */
export function emitWrite(context: EmitContext): string[] {
  const fields = [...context.type.layout.fields].sort((a, b) => b.number - a.number);
  const body = [
    "if (d < 0 || m?.constructor !== $.Plain) $.checkMessage(m, d);",
    `let v${typed(context, ": unknown")};`,
    "if ((v = m.$unknown) != null) p = $.putUnknown(w, p, d, v);",
  ];
  let above = 2 ** 31;
  for (let i = 0; i < fields.length; ) {
    const first = fields[i]!;
    body.push(...extensionsBetween(context, first.number, above));
    const run = [fields[i++]!];
    // Neighbouring members of a oneof share one `switch`.
    while (first.oneof !== undefined && fields[i]?.oneof === first.oneof) {
      if (extensionsBetween(context, fields[i]!.number, first.number).length > 0) break;
      run.push(fields[i++]!);
    }
    for (const line of first.oneof === undefined ? writeField(context, first) : writeOneof(context, run))
      body.push(line);
    above = run.at(-1)!.number;
  }
  body.push(...extensionsBetween(context, 0, above), "return p;");
  return ["(w, p, d, m) => {", ...indent(body), "}"];
}

function extensionsBetween(context: EmitContext, below: number, above: number): string[] {
  if (!context.type.extensions?.ranges.some(([start]) => start > below && start < above)) return [];
  const self = context.refer(context.type);
  return [`if (m.$extensions != null) p = $.putExtensions(w, p, d, ${self}, m, ${below}, ${above});`];
}

function writeField(context: EmitContext, field: Field): string[] {
  const isSet = `(v = ${member("m", field.property)}) != null`;
  if (field.entry) return writeMap(context, field, isSet);
  if (field.flags & Type.PACKED) return [`if (${isSet}) p = ${putPacked(context, field)};`];
  if (field.isList) {
    const put = field.closedValues
      ? `{ v = a[i]; p = ${putValue(context, field, "v", true)}; }`
      : `p = ${putValue(context, field, "a[i]", true)};`;
    return [`if (${isSet}) for (let a = $.checkList(v), i = a.length; i-- > 0; ) ${put}`];
  }
  const keepZero = (field.flags & Type.PRESENCE) !== 0;
  const zero = keepZero ? undefined : comparableZero(field);
  const orMissing = field.flags & Type.REQUIRED ? " else $.markPartial(w);" : "";
  const write = `if (${isSet}${zero ? ` && v !== ${zero}` : ""}) p = ${putValue(context, field, "v", keepZero)};${orMissing}`;
  if (!(field.flags & Type.LAZY)) return [write];
  const original = `$.lazyBytes(w, ${context.refer(field.messageType!)}, d - 1, m, ${quote(field.property)})`;
  return [`if ((v = ${original}) != null) p = $.putBytes(w, p, ${tagOf(field)}, v, true);`, `else ${write}`];
}

/** The one spelling of a type's zero. The other types have several, so their `put` tells. */
function comparableZero({ type }: Field): string | undefined {
  if (Type.is64Bit(type) || type === Type.DOUBLE || type === Type.FLOAT || type === Type.BYTES)
    return undefined;
  return type === Type.STRING ? '""' : type === Type.BOOL ? "false" : "0";
}

function writeOneof(context: EmitContext, members: Field[]): string[] {
  const oneof = members[0]!.oneof!;
  const cases = members.map(
    (field) => `case ${quote(field.property)}: p = ${putValue(context, field, "v", true)}; break;`,
  );
  const body = [
    `const o = v${typed(context, " as $.Choice")};`,
    "switch ((v = o.value) != null && o.case) {",
    ...indent([...cases, `default: $.chosenField(${context.refer(context.type)}, ${quote(oneof)}, o);`]),
    "}",
  ];
  return [`if ((v = ${member("m", oneof)}) != null) {`, ...indent(body), "}"];
}

function writeMap(context: EmitContext, field: Field, isSet: string): string[] {
  const [key, value] = field.entry!;
  const body = [
    `const k = a[i]${typed(context, "!")}, z = p - w.spilled;`,
    "v = o[k];",
    `p = ${putValue(context, value, "v", true, field)};`,
    `p = ${putValue(context, key, key.type === Type.STRING ? "k" : `$.parseKey(k, ${key.type})`, true)};`,
    `p = $.putLength(w, z, p, ${tagOf(field, 2)});`,
  ];
  const map = `v${typed(context, " as { [key: string]: unknown }")}`;
  return [
    `if (${isSet}) for (let o = ${map}, a = $.mapKeys(w, o, ${key.type}), i = a.length; i-- > 0; ) {`,
    ...indent(body),
    "}",
  ];
}

function putPacked(context: EmitContext, field: Field): string {
  const { type, flags } = field;
  const run = `w, p, ${tagOf(field, 2)}, ${flags & Type.AS_NUMBER ? "$.checkList(v).map($.checkSafe)" : "v"}`;
  if (field.closedValues) return `$.putPackedEnum(${run}, ${context.refer(context.type)})`;
  if (type === Type.BOOL) return `$.putPackedBool(${run})`;
  if (Type.wireTypeOf(type) !== 0) return `$.putPackedFixed(${run}, ${type})`;
  return `$.putPacked${Type.is64Bit(type) ? 64 : 32}(${run}, ${type})`;
}

/** An expression that writes one value ending at `p`, and gives its start. `owner` is the map, for a map's value. */
function putValue(
  context: EmitContext,
  field: Field,
  value: string,
  keepZero: boolean,
  owner = field,
): string {
  const { type, flags, messageType } = field;
  const tag = tagOf(field);
  if (messageType) {
    const content = (end: string) =>
      `${context.refer(messageType)}.write(w, ${end}, d - 1, ${flags & Type.BARE ? `{ value: ${value} }` : value})`;
    if (type === Type.MESSAGE) return `$.putLength(w, p - w.spilled, ${content("p")}, ${tag})`;
    return `$.putTag(w, ${content(`$.putTag(w, p, ${tagOf(field, 4)})`)}, ${tag})`;
  }
  const checked = field.closedValues
    ? `${isEnumValue(context, owner, context.isTyped ? `(${value} as number)` : value)} ? ${value} : $.notInEnum(${value})`
    : flags & Type.AS_NUMBER
      ? `$.checkSafe(${value})`
      : value;
  const [name, ...rest] = scalarWriter(field, keepZero);
  return `$.${name}(${["w", "p", tag, checked, ...rest].join(", ")})`;
}

// biome-ignore format: a table
function scalarWriter({ type, flags }: Field, keepZero: boolean): [name: string, ...rest: (number | boolean)[]] {
  switch (type) {
    case Type.DOUBLE: return ["putDouble", keepZero];
    case Type.FLOAT: return ["putFloat", keepZero];
    case Type.INT64: case Type.UINT64: return ["putInt64", Type.isSigned(type), keepZero];
    case Type.SINT64: return ["putSint64", keepZero];
    case Type.FIXED64: case Type.SFIXED64: return ["putFixed64", Type.isSigned(type), keepZero];
    case Type.FIXED32: case Type.SFIXED32: return ["putFixed32", Type.isSigned(type)];
    case Type.UINT32: return ["putUint32"];
    case Type.SINT32: return ["putSint32"];
    case Type.BOOL: return ["putBool"];
    case Type.STRING: return ["putString", (flags & Type.VALIDATE_UTF8) !== 0];
    case Type.BYTES: return ["putBytes", keepZero];
    default: return ["putInt32"];
  }
}
