import { FieldDescriptorProto_Type as Type } from "../../gen/google/protobuf/descriptor_pb.js";
import { formatDouble, formatFloat, parseInteger } from "../../text/syntax/numbers.js";
import { escapeBytes, unescapeBytes } from "../../text/syntax/strings.js";
import { error } from "../diagnostics/log.js";
import { INTEGER_RANGES, isFloatType, isMessageType, keywordOf } from "../field-types.js";
import { quote } from "../names.js";
import { FieldPath } from "../source-info/paths.js";
import type { FieldElement } from "./elements.js";
import { at } from "./places.js";
import { isRepeated, namesOf, valueNamed } from "./queries.js";

const FLOAT = /^[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|inf|infinity|nan)$/i;
const ESCAPE = /\\(?:[abfnrtv\\?'"0-7]|[xX][\da-fA-F]|u[\da-fA-F]{4}|U[\da-fA-F]{8})/g;

/** Checks a field's default against its type, and rewrites it as protoc prints it. */
export function normalizeDefault(field: FieldElement): void {
  const { proto, fullName } = field;
  const text = proto.defaultValue!;
  let fault: string | undefined;
  if (isRepeated(field) || isMessageType(proto.type)) {
    fault = `${quote(fullName)} cannot have a default, since it is ${isRepeated(field) ? "repeated" : "a message"}`;
  } else if (field.enum) {
    if (valueNamed(field.enum, text) || field.enum.file.lacksMembers) return;
    const hint = field.file.log.suggest(text, namesOf(field.enum.values));
    fault = `enum ${quote(field.enum.fullName)} has no value ${text[0] === '"' ? text : quote(text)}${hint}`;
  } else if (proto.typeName === undefined && proto.type !== undefined) {
    const normal = normalScalar(proto.type, text);
    if (normal === undefined)
      fault = `${quote(text)} is not a default for ${keywordOf(proto.type)} field ${quote(fullName)}`;
    else proto.defaultValue = normal;
  }
  if (fault) error(at(field, FieldPath.defaultValue), "invalid_default", fault);
}

function normalScalar(type: Type, text: string): string | undefined {
  const sign = text[0] === "-" ? -1 : 1;
  const range = INTEGER_RANGES.get(type);
  if (range) {
    const magnitude = parseInteger(text.replace(/^[-+]/, ""));
    const value = magnitude === undefined ? undefined : BigInt(sign) * magnitude;
    return value !== undefined && value >= range[0] && value <= range[1] ? String(value) : undefined;
  }
  if (isFloatType(type)) {
    if (!FLOAT.test(text)) return undefined;
    const value = /inf/i.test(text) ? sign * Number.POSITIVE_INFINITY : Number(text);
    return type === Type.TYPE_FLOAT ? formatFloat(value) : formatDouble(value);
  }
  if (type === Type.TYPE_BYTES)
    return text.replace(ESCAPE, "").includes("\\") ? undefined : escapeBytes(unescapeBytes(text));
  return type !== Type.TYPE_BOOL || text === "true" || text === "false" ? text : undefined;
}
