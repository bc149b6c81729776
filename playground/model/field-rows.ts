import { type DynamicMessage, get, getExtension, has, hasExtension } from "tagwire";
import { type FieldDescriptor, type MessageDescriptor, type Registry, typeOf } from "tagwire/reflect";
import { toText } from "tagwire/text";
import { decodeRawFields } from "tagwire/wire";
import { isZero, showRaw, showScalar, showType } from "./values.js";

/** `ambiguous` is the zero of a field without presence; `unknown` and `dropped` are data with no field to go in. */
export type FieldState = "set" | "zero" | "unset" | "ambiguous" | "empty" | "unknown" | "dropped";

/** One field as a reader sees it. */
export interface FieldRow {
  name: string;
  /** Absent for a JSON key. */
  number?: number;
  /** The number of the top-level field that it is part of. */
  root: number | undefined;
  depth: number;
  type: string;
  value: string;
  state: FieldState;
}

/** Every field of `message`, set or not, with those of its singular messages beneath, then its unknown fields. */
export function fieldRows(
  descriptor: MessageDescriptor,
  message: DynamicMessage,
  registry: Registry,
  parent?: FieldRow,
): FieldRow[] {
  const type = typeOf(descriptor);
  const place = (number: number) => ({
    number,
    root: parent?.root ?? number,
    depth: parent ? parent.depth + 1 : 0,
  });
  const known = [...descriptor.fields, ...registry.extensionsOf(descriptor.fullName)].flatMap((field) => {
    const [isSet, value] =
      field.kind === "extension"
        ? [hasExtension(type, message, typeOf(field)), getExtension(type, message, typeOf(field))]
        : [has(type, message, field.property), get(type, message, field.property)];
    const row: FieldRow = {
      ...place(field.number),
      name: field.textName,
      type: showType(field),
      value: "",
      state: stateOf(field, isSet, value),
    };
    if (field.message && !field.isList && !field.isMap) {
      if (!isSet) return [row];
      if (isMessage(value)) return [row, ...fieldRows(field.message, value, registry, row)];
    }
    return [{ ...row, value: showField(field, value, registry) }];
  });
  const unknown = decodeRawFields(message.$unknown ?? new Uint8Array()).map(
    (raw): FieldRow => ({ ...place(raw.number), name: "?", type: "", value: showRaw(raw), state: "unknown" }),
  );
  return [...known, ...unknown];
}

function stateOf(field: FieldDescriptor, isSet: boolean, value: unknown): FieldState {
  if (field.isList || field.isMap) return isSet ? "set" : "empty";
  if (isSet) return isZero(field.type !== "string" && value === "0" ? 0 : value) ? "zero" : "set";
  return field.hasPresence ? "unset" : "ambiguous";
}

const isMessage = (value: unknown): value is DynamicMessage =>
  typeof value === "object" && !(value instanceof Uint8Array);

function showField(field: FieldDescriptor, value: unknown, registry: Registry): string {
  const showOne = (of: FieldDescriptor, one: unknown) => {
    if (!of.message) return showScalar(of, one);
    // A wrapper, such as Int32Value, is held as its bare value.
    if (!isMessage(one)) return showScalar(of.message.fields[0]!, one);
    return `{ ${toText(typeOf(of.message), one, { registry, singleLine: true, printUnknown: true })} }`;
  };
  if (field.isList) return `[${(value as unknown[]).map((each) => showOne(field, each)).join(", ")}]`;
  if (!field.isMap) return showOne(field, value);
  const entries = Object.entries(value as object).map(
    ([key, each]) => `${showScalar(field.mapKey!, key)}: ${showOne(field.mapValue!, each)}`,
  );
  return `{${entries.join(", ")}}`;
}
