import { LIST, PRESENCE, TYPE_BITS, VALIDATE_UTF8 } from "./field-type.js";
import type { MessageType } from "./message-type.js";

/** One line of a type's field table. `flags` holds the field type (a map's value type) and its flag bits. */
export type FieldRow = readonly [number: number, name: string, flags: number, details?: FieldDetails];

export interface FieldDetails {
  /** Given when it is not the camel-case name. */
  property?: string;
  /** The property of the oneof that holds the field. */
  oneof?: string;
  type?: MessageType;
  /** A map's key type. */
  key?: number;
  /** Given when it is not the zero value. */
  default?: unknown;
  /** The values of a closed enum. */
  closed?: Readonly<Record<string, number>>;
}

/** How one field is held in a message and on the wire. */
export interface Field {
  readonly number: number;
  /** As in the schema and in error paths. */
  readonly name: string;
  /** Its key in the message, or its `case` in a oneof. */
  readonly property: string;
  /** The type of one value: of an element in a list, of a value in a map. */
  readonly type: number;
  readonly flags: number;
  readonly isList: boolean;
  readonly oneof: string | undefined;
  readonly messageType: MessageType | undefined;
  /** A map's key and value, as fields 1 and 2. */
  readonly entry: readonly [key: Field, value: Field] | undefined;
  readonly explicitDefault: unknown;
  /** The numbers that a closed enum takes. */
  readonly closedValues: ReadonlySet<number> | undefined;
}

/** What the core functions know of a type, with no descriptor. */
export interface Layout {
  /** In the order of declaration, as in the descriptor. */
  readonly fields: readonly Field[];
  readonly byNumber: ReadonlyMap<number, Field>;
  readonly byProperty: ReadonlyMap<string, Field>;
}

/** protoc's default JSON name: underscores go, and the letter after one is raised. */
export function camelCase(name: string): string {
  return name.includes("_") ? name.replace(/_+(.?)/g, (_, letter: string) => letter.toUpperCase()) : name;
}

export function makeLayout(rows: readonly FieldRow[]): Layout {
  const fields = rows.map(makeField);
  return {
    fields,
    byNumber: new Map(fields.map((field) => [field.number, field])),
    byProperty: new Map(fields.map((field) => [field.property, field])),
  };
}

function makeField([number, name, flags, details = {}]: FieldRow): Field {
  const { key, ...ofValue } = details;
  return {
    number,
    name,
    property: details.property ?? camelCase(name),
    type: flags & TYPE_BITS,
    flags,
    isList: (flags & LIST) !== 0,
    oneof: details.oneof,
    messageType: details.type,
    entry: key
      ? [
          makeField([1, "key", key | PRESENCE | (flags & VALIDATE_UTF8)]),
          makeField([2, "value", flags | PRESENCE, ofValue]),
        ]
      : undefined,
    explicitDefault: details.default,
    closedValues: details.closed && new Set(Object.values(details.closed)),
  };
}
