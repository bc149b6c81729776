import type { Side } from "./model/schema.js";

export interface Preset {
  title: string;
  /** What to look at. */
  lesson: string;
  schemas: Record<Side, string>;
  /** In text format, as each version would write it. */
  messages: Record<Side, string>;
  writer: Side;
}

const block = (head: string, lines: string[]) =>
  [`${head} {`, ...lines.map((line) => `  ${line}`), "}"].join("\n");
const proto3 = (...blocks: string[]) => ['syntax = "proto3";', ...blocks].join("\n\n");
const order = (...fields: string[]) => proto3(block("message Order", fields));
const both = (text: string) => ({ old: text, new: text });
const withStatus = (...values: string[]) =>
  `${order("Status status = 1;")}\n${block("enum Status", ["UNKNOWN = 0;", "PAID = 1;", ...values])}`;

export const PRESETS: readonly Preset[] = [
  {
    title: "Rename a field",
    lesson:
      "Binary carries field numbers, so a rename changes nothing there. JSON carries names: send it as JSON, and the value is lost.",
    schemas: {
      old: order("int32 id = 1;", "string customer = 2;", "bool paid = 3;"),
      new: order("int32 id = 1;", "string buyer = 2;", "bool paid = 3;"),
    },
    messages: { old: 'id: 150\ncustomer: "Ada"\npaid: true', new: 'id: 150\nbuyer: "Ada"\npaid: true' },
    writer: "old",
  },
  {
    title: "Zero or unset?",
    lesson:
      "A plain proto3 field does not send its zero, so a reader cannot tell 0 from nothing. An optional one does. Let the old version write, and the discount of 0 vanishes.",
    schemas: {
      old: order("int32 id = 1;", "int32 discount = 2;", "int32 tip = 3;"),
      new: order("int32 id = 1;", "optional int32 discount = 2;", "optional int32 tip = 3;"),
    },
    messages: both("id: 150\ndiscount: 0\n# tip is left out"),
    writer: "new",
  },
  {
    title: "String to integer",
    lesson:
      "A string and an integer are laid out differently. The reader raises no error: it sets the bytes aside as an unknown field, and sees 0.",
    schemas: {
      old: order("string id = 1;", "string item = 2;", "int32 quantity = 3;"),
      new: order("int64 id = 1;", "string item = 2;", "int32 quantity = 3;"),
    },
    messages: { old: 'id: "42"\nitem: "tea"\nquantity: 300', new: 'id: 42\nitem: "tea"\nquantity: 300' },
    writer: "old",
  },
  {
    title: "Add a field",
    lesson:
      "An old reader keeps the new field's bytes as an unknown field, and passes them on if it writes the message again. In JSON it drops them.",
    schemas: {
      old: order("int32 id = 1;"),
      new: `${order("int32 id = 1;", "Address ship_to = 2;")}\n${block("message Address", ["string city = 1;", "int32 floor = 2;"])}`,
    },
    messages: { old: "id: 150", new: 'id: 150\nship_to {\n  city: "Oslo"\n  floor: 3\n}' },
    writer: "new",
  },
  {
    title: "Widen an integer",
    lesson:
      "int32 and int64 are laid out alike, so all is well until a value needs more than 32 bits. Then an old reader cuts it short, with no error.",
    schemas: {
      old: order("int32 id = 1;", "int32 cents = 2;"),
      new: order("int32 id = 1;", "int64 cents = 2;"),
    },
    messages: { old: "id: 150\ncents: 1999", new: "id: 150\ncents: 3000000000" },
    writer: "new",
  },
  {
    title: "Swap numbers",
    lesson: "In binary, a field is its number. Renumber two fields, and each reads the other's value.",
    schemas: {
      old: order("string payer = 1;", "string payee = 2;"),
      new: order("string payee = 1;", "string payer = 2;"),
    },
    messages: both('payer: "Ada"\npayee: "Bob"'),
    writer: "old",
  },
  {
    title: "Add an enum value",
    lesson:
      "In binary, an old reader keeps the number though it has no name for it. JSON sends the name, which the old reader can only drop or refuse.",
    schemas: { old: withStatus(), new: withStatus("REFUNDED = 2;") },
    messages: { old: "status: PAID", new: "status: REFUNDED" },
    writer: "new",
  },
  {
    title: "One to many",
    lesson:
      "In binary, an old reader keeps only the last of the values. In JSON, each version refuses what the other writes.",
    schemas: {
      old: order("int32 id = 1;", "string coupon = 2;"),
      new: order("int32 id = 1;", "repeated string coupon = 2;"),
    },
    messages: { old: 'id: 150\ncoupon: "TEA"', new: 'id: 150\ncoupon: ["TEA", "CAKE"]' },
    writer: "new",
  },
];
