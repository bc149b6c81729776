import { decode, encode, get, has } from "tagwire";
import { fromJsonString, toJsonString } from "tagwire/json";
import { descriptorOf, typeOf } from "tagwire/reflect";
import { fromText, toText } from "tagwire/text";
import { outcome } from "../../support/codecs.js";

// What happens to one message, judged with none of the checker's code. In doubt it says that nothing broke.

const TRIPS = {
  binary: [encode, decode],
  json: [toJsonString, (type, text) => fromJsonString(type, text, { ignoreUnknownFields: true })],
  text: [toText, fromText],
};

/** `"rejected"`, `"misread"` or `undefined`. */
export function breakOf(encoding, writer, reader, message) {
  const [write, read] = TRIPS[encoding];
  const data = write(writer, message);
  const { value, error } = outcome(() => read(reader, data));
  if (error) return "rejected";
  return differ(descriptorOf(writer), message, descriptorOf(reader), value) ? "misread" : undefined;
}

/** By name, and then by number among those whose name the other side lacks. */
function counterpart(member, own, others) {
  const isNew = (other) => !own.some(({ name }) => name === other.name);
  return (
    others.find(({ name }) => name === member.name) ??
    others.find((other) => other.number === member.number && isNew(other))
  );
}

function differ(writer, written, reader, read) {
  const isStray = (field) =>
    has(typeOf(reader), read, field.property) && !counterpart(field, reader.fields, writer.fields);
  if (reader.fields.some(isStray)) return true;
  return writer.fields.some((w) => {
    const r = counterpart(w, writer.fields, reader.fields);
    if (!r) return false;
    const [a, b] = [valuesOf(w, written), valuesOf(r, read)];
    const [element, other] = [w.mapValue ?? w, r.mapValue ?? r];
    if (other.enum && !a.every((value) => isNamedIn(other.enum, element, value))) return false;
    if (a.length > 0 && b.length > 0)
      return a.length !== b.length || (w.isMap === r.isMap && differInValues(w, a, r, b));
    if (w.message || r.message || w.isList || r.isList)
      return a.length !== b.length && (a.length === 0 || (w.message && r.message && !isWellKnown(r.message)));
    const [x, y] = [get(typeOf(writer), written, w.property), get(typeOf(reader), read, r.property)];
    return typeof x === typeof y && differInValue(w, x, r, y);
  });
}

/** For a map, its entries. */
function valuesOf(field, message) {
  const type = typeOf(field.containingMessage);
  if (!has(type, message, field.property)) return [];
  const value = get(type, message, field.property);
  return field.isMap ? Object.entries(value) : field.isList ? value : [value];
}

function isNamedIn(enumType, field, value) {
  const number = field.containingMessage.isMapEntry ? value[1] : value;
  const named = field.enum?.valueByNumber(number);
  return named ? counterpart(named, field.enum.values, enumType.values) : enumType.valueByNumber(number);
}

function differInValues(w, a, r, b) {
  if (!w.isMap) return a.some((value, index) => differInValue(w, value, r, b[index]));
  const read = new Map(b);
  return a.some(
    ([key, value]) => !read.has(key) || differInValue(w.mapValue, value, r.mapValue, read.get(key)),
  );
}

const isWellKnown = ({ fullName }) => fullName.startsWith("google.");

function differInValue(w, a, r, b) {
  if (w.message || r.message)
    return (
      w.message &&
      r.message &&
      !isWellKnown(w.message) &&
      !isWellKnown(r.message) &&
      differ(w.message, a, r.message, b)
    );
  const named = r.enum && w.enum?.valueByNumber(a);
  if (named) return counterpart(named, w.enum.values, r.enum.values)?.number !== b;
  if (w.type === "float" && r.type === "double") return !Object.is(a, Math.fround(b));
  const isText = (value) => typeof value === "string" || value instanceof Uint8Array;
  if (isText(a) && isText(b)) return !Buffer.from(a).equals(Buffer.from(b));
  // biome-ignore lint/suspicious/noDoubleEquals: 7, 7n and "7" are the same number.
  return a != b && `${a}` !== `${b}`;
}
