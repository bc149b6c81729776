import fc from "fast-check";
import {
  KEY_TYPES,
  printSchema,
  SCALAR_TYPES,
  schemaModel,
  WELL_KNOWN_TYPES,
} from "../../support/random-schema.js";

const TYPES = [...SCALAR_TYPES, "M0", "M1", "M2", "E0", "E1", ...WELL_KNOWN_TYPES];
const SHAPES = ["plain", "optional", "required", "repeated", "map", "oneof"];
const pick = (list, n) => list[n % list.length];

/** Each changes a model in place, given one of its messages, a field of that, and a random number. */
const OF_MODEL = {
  type: ({ field, n }) => (field.type = pick(TYPES, n)),
  nearType: ({ field, n }) =>
    (field.type = pick(/^[ME]\d/.test(field.type) ? TYPES.slice(15, 20) : KEY_TYPES, n)),
  shape: ({ field, n }) => (field.shape = pick(SHAPES, n)),
  key: ({ field, n }) => (field.key = pick(KEY_TYPES, n)),
  oneof: ({ field }) => (field.oneof = field.oneof === "first" ? "second" : "first"),
  form: ({ field }) => (field.isUnusual = !field.isUnusual),
  remove: ({ fields, field }) => fields.length > 1 && fields.splice(fields.indexOf(field), 1),
  add: ({ fields, field, n }) =>
    fields.push({ ...field, number: 100 + fields.length + (n % 900), shape: pick(SHAPES, n) }),
  syntax: ({ model, n }) => (model.syntax = pick(["proto2", "proto3", "2023"], n)),
  openness: ({ model, n }) => (pick(model.enums, n).isClosed = !pick(model.enums, n).isClosed),
  dropValue: ({ model, n }) => pick(model.enums, n).numbers.pop(),
  shiftValues: ({ model, n }) => pick(model.enums, n).numbers.reverse(),
};

/** Each changes the text, where a field's name need not follow its number. */
const OF_TEXT = {
  rename: (text, { field }) => text.replace(`field_n${field.number} =`, `renamed_n${field.number} =`),
  renumber: (text, { field, n }) => text.replace(` = ${field.number};`, ` = ${3000 + (n % 1000)};`),
  swap: (text, { fields, field, n }) => {
    const [a, b] = [field, pick(fields, n)].map(({ number }) => `field_n${number} `);
    return text.replace(new RegExp(`${a}|${b}`, "g"), (name) => (name === a ? b : a));
  },
  renameType: (text, { n }) => text.replace(new RegExp(`\\b${pick(["M1", "M2", "E0"], n)}\\b`, "g"), "$&x"),
  renameValue: (text, { n }) => text.replace(`E${n % 2}_V${n % 3} `, `E${n % 2}_W${n % 3} `),
};

const mutation = fc.record({
  kind: fc.constantFrom("type", "shape", ...Object.keys(OF_MODEL), ...Object.keys(OF_TEXT)),
  message: fc.nat(2),
  field: fc.nat(11),
  n: fc.noBias(fc.nat(100_000)),
});

/** The text of a random schema in the package `s`, before and after a few changes. */
export const schemaChange = fc
  .tuple(schemaModel, fc.array(mutation, { minLength: 1, maxLength: 3 }))
  .map(([original, mutations]) => {
    const model = structuredClone(original);
    const steps = mutations.map(({ kind, message, field, n }) => {
      const fields = model.messages[message];
      const subject = { model, fields, field: pick(fields, field), n };
      OF_MODEL[kind]?.(subject);
      return (text) => OF_TEXT[kind]?.(text, subject) ?? text;
    });
    return {
      old: printSchema(original, "s"),
      next: steps.reduce((text, step) => step(text), printSchema(model, "s")),
    };
  });
