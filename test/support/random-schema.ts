import fc from "fast-check";

// Random valid schemas: a model that a test may change, and its .proto text.

export const KEY_TYPES = [
  "int32",
  "int64",
  "uint32",
  "uint64",
  "sint32",
  "sint64",
  "fixed32",
  "fixed64",
  "sfixed32",
  "sfixed64",
  "bool",
  "string",
];
export const SCALAR_TYPES = [...KEY_TYPES, "double", "float", "bytes"];
export const WELL_KNOWN_TYPES = [
  "Int32Value",
  "UInt64Value",
  "StringValue",
  "BoolValue",
  "FloatValue",
  "BytesValue",
  "Timestamp",
  "Duration",
  "Value",
  "Struct",
  "FieldMask",
].map((name) => `google.protobuf.${name}`);

const MESSAGES = ["M0", "M1", "M2"];
const ENUMS = ["E0", "E1"];

const fieldModel = fc.record({
  number: fc.oneof(
    fc.integer({ min: 1, max: 20 }),
    fc.constantFrom(2047, 2048, 300000, 268435456, 536870911),
  ),
  shape: fc.constantFrom(
    "plain",
    "plain",
    "optional",
    "required",
    "repeated",
    "repeated",
    "map",
    "oneof",
    "oneof",
  ),
  type: fc.oneof(
    { arbitrary: fc.constantFrom(...SCALAR_TYPES), weight: 6 },
    { arbitrary: fc.constantFrom(...MESSAGES), weight: 3 },
    { arbitrary: fc.constantFrom(...ENUMS), weight: 2 },
    { arbitrary: fc.constantFrom(...WELL_KNOWN_TYPES), weight: 1 },
  ),
  key: fc.constantFrom(...KEY_TYPES),
  oneof: fc.constantFrom("first", "second"),
  /** Departs from the usual form of its type: packing, delimited encoding, UTF-8 validation or a default. */
  isUnusual: fc.boolean(),
});

const enumModel = fc.record({
  isClosed: fc.boolean(),
  numbers: fc.uniqueArray(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer().filter(Boolean)), {
    maxLength: 9,
  }),
});

/** Messages M0 to M2 and enums E0 and E1, which refer to each other freely. */
export const schemaModel = fc.record({
  syntax: fc.constantFrom("proto2", "proto3", "2023"),
  messages: fc.tuple(
    ...MESSAGES.map(() =>
      fc.uniqueArray(fieldModel, { selector: ({ number }) => number, minLength: 3, maxLength: 12 }),
    ),
  ),
  enums: fc.tuple(...ENUMS.map(() => enumModel)),
});

/** `count` schemas by file name: `s0.proto` has the package `s0`, and so on. */
export function randomSchemas(count, seed) {
  const models = fc.sample(schemaModel, { numRuns: count, seed });
  return Object.fromEntries(
    models.map((model, index) => [`s${index}.proto`, printSchema(model, `s${index}`)]),
  );
}

/** The full names of the messages in `randomSchemas`. */
export function messageNames(schemas) {
  return Object.keys(schemas).flatMap((file) =>
    MESSAGES.map((name) => `${file.replace(".proto", "")}.${name}`),
  );
}

/** Whatever a syntax cannot say is left out, so that every model compiles. */
export function printSchema(model, packageName) {
  const { syntax } = model;
  const body = [
    ...model.enums.map(({ isClosed, numbers }, index) => {
      const values = [0, ...numbers].map((number, at) => `E${index}_V${at} = ${number};`);
      const option = syntax === "2023" && isClosed ? "option features.enum_type = CLOSED; " : "";
      return `enum E${index} { ${option}${values.join(" ")} }`;
    }),
    ...model.messages.map((fields, index) => printMessage(model, fields, `M${index}`)),
  ].join("\n");
  const imports = Object.entries({
    wrappers: /[a-z\d]Value\b/,
    timestamp: /Timestamp/,
    duration: /Duration/,
    struct: /\.Value|Struct/,
    field_mask: /FieldMask/,
  })
    .filter(([, pattern]) => pattern.test(body))
    .map(([name]) => `import "google/protobuf/${name}.proto";\n`);
  return `${syntax === "2023" ? "edition" : "syntax"} = "${syntax}";\npackage ${packageName};\n${imports.join("")}${body}\n`;
}

function printMessage(model, fields, name) {
  const lines = fields.filter(({ shape }) => shape !== "oneof").map((field) => printField(model, field));
  for (const oneof of ["first", "second"]) {
    const members = fields.filter((field) => field.shape === "oneof" && field.oneof === oneof);
    if (members.length > 0)
      lines.push(`oneof ${oneof} { ${members.map((field) => printField(model, field)).join(" ")} }`);
  }
  return `message ${name} {\n${lines.map((line) => `  ${line}\n`).join("")}}`;
}

function printField({ syntax, enums }, { number, shape, type, key, isUnusual }) {
  const name = `field_n${number} = ${number}`;
  if (shape === "map") return `map<${key}, ${type}> ${name};`;
  const isEditions = syntax === "2023";
  const isMessage = !SCALAR_TYPES.includes(type) && !ENUMS.includes(type);
  // A required message could require itself.
  const isRequired = shape === "required" && !isMessage && syntax !== "proto3";
  const isImplicit = shape === "plain" && !isMessage && !enums[ENUMS.indexOf(type)]?.isClosed;
  const options = [];
  if (isEditions && (isRequired || isImplicit)) {
    options.push(`features.field_presence = ${isRequired ? "LEGACY_REQUIRED" : "IMPLICIT"}`);
  }
  if (MESSAGES.includes(type) && shape === "plain" && !isUnusual) options.push("lazy = true");
  if (!isUnusual || type === "bytes") {
    // The usual form.
  } else if (isMessage || type === "string") {
    if (isEditions)
      options.push(isMessage ? "features.message_encoding = DELIMITED" : "features.utf8_validation = NONE");
  } else if (shape === "repeated") {
    options.push(
      isEditions ? "features.repeated_field_encoding = EXPANDED" : `packed = ${syntax === "proto2"}`,
    );
  } else if (shape === "optional" && syntax !== "proto3" && SCALAR_TYPES.includes(type)) {
    options.push(`default = ${type === "bool" ? "true" : "7"}`);
  }
  let label = shape === "repeated" ? "repeated " : "";
  if (shape !== "repeated" && shape !== "oneof" && !isEditions) {
    label = isRequired ? "required " : syntax === "proto2" || shape === "optional" ? "optional " : "";
  }
  return `${label}${type} ${name}${options.length > 0 ? ` [${options.join(", ")}]` : ""};`;
}
