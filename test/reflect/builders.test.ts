import { create, decode, encode, getExtension, setExtension } from "tagwire";
import { compile, SchemaError } from "tagwire/compiler";
import {
  buildEnum,
  buildExtension,
  buildFromTypes,
  buildMessage,
  buildMessages,
  descriptorOf,
  getOption,
  Registry,
  toDescriptorProto,
  toProtoText,
} from "tagwire/reflect";
import { toText } from "tagwire/text";
import {
  BoolValue,
  Field_Cardinality as Cardinality,
  FieldOptions,
  Field_Kind as Kind,
  Syntax,
} from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { errorOf, hex, toHex } from "../support/codecs.js";
import { typeErrors } from "../support/typescript.js";
import { workspace } from "../support/workspace.js";
import { buildShop, SOURCES } from "./shop.js";

test("a built file is the one that the compiler makes of its schema", () => {
  const built = buildShop();
  for (const proto of compile(SOURCES).files.filter(({ name }) => name in SOURCES))
    expect(toDescriptorProto(built.findFile(proto.name))).toEqual(proto);
});

test("messages that stand alone may form cycles, and use other built types", () => {
  const Color = buildEnum("paint.Color", { values: { NONE: 0, RED: 1 } });
  const built = buildMessages({
    "demo.A": { fields: { b: { number: 1, type: "B" }, color: { number: 2, type: Color } } },
    "demo.B": {
      fields: {
        all: { number: 1, type: "demo.A", label: "repeated" },
        at: { number: 2, type: "google.protobuf.Duration" },
      },
    },
  });
  const message = { b: { all: [{ color: Color.RED }], at: { seconds: 1 } } };
  expect(toHex(encode(built["demo.A"], message))).toBe("0a080a02100112020801");
  expect(toText(built["demo.A"], message)).toContain("color: RED");
});

test("a built extension extends a built type, or serves as a custom option", () => {
  const Base = buildMessage("Base", { extensionRanges: [[10, "max"]] }, { syntax: "2023" });
  const size = buildExtension("x.size", { extendee: Base, number: 10, type: "sint64" }, { int64: "string" });
  const message = create(Base);
  setExtension(Base, message, size, -1);
  expect(getExtension(Base, decode(Base, encode(Base, message)), size)).toBe("-1");

  const secret = buildExtension("x.secret", { extendee: FieldOptions, number: 5000, type: "bool" });
  const pin = {
    number: 1,
    type: "string",
    comment: "Four\ndigits.",
    options: { $extensions: { "x.secret": true } },
  };
  const card = descriptorOf(buildMessage("Card", { fields: { pin } }, { imports: [secret] }));
  expect(getOption(card.fields[0], secret)).toBe(true);
  expect(toProtoText(card)).toBe(
    "message Card {\n  // Four\n  // digits.\n  string pin = 1 [(x.secret) = true];\n}\n",
  );
});

test("an import whose naming style was waived in its source can be used", () => {
  const source = 'edition = "2024"; option features.enforce_naming_style = STYLE_LEGACY; message lower {}';
  const type = new Registry().load(compile({ "a.proto": source }).files).messageType("lower");
  expect(descriptorOf(buildMessage("M", { fields: { a: { number: 1, type } } })).fields[0].message.name).toBe(
    "lower",
  );
});

const int = (number, more = {}) => ({ number, type: "int32", ...more });

test.each([
  [{ a: int(1), b: int(1) }, "duplicate_number"],
  [{ a: int(19000) }, "invalid_field_number"],
  [{ a: int(1, { type: "Missing" }) }, "unknown_type"],
  [{ "a;b": int(1) }, "invalid_name"],
  [{ a: int(1, { key: "float" }) }, "invalid_map"],
  [{ a: int(1, { label: "required" }) }, "not_in_edition"],
])("the compiler refuses the fields %j", (fields, code) => {
  const error = errorOf(() => buildMessage("M", { fields }));
  expect(error).toBeInstanceOf(SchemaError);
  expect(error.diagnostics.map((each) => each.code)).toContain(code);
});

test.each([
  [int(1, { lable: "repeated" }), 'did you mean "label"?'],
  [int(1, { label: "many" }), '"optional", "required", "repeated"'],
  [int(1, { label: "repeated", key: "string" }), 'no key "label"'],
  [int(1, { type: {} }), "a message type, an enum or the name of one"],
  [int(1, { default: 0.5 }), "a safe integer"],
  [null, "an object"],
])("the spec %j is refused with its path", (a, message) => {
  expect(errorOf(() => buildMessage("M", { fields: { a } }))).toMatchObject({
    code: "invalid_type",
    path: "M.a",
    message: expect.stringContaining(message),
  });
});

test("a spec that holds itself is an error, not an overflow", () => {
  const spec = { messages: {} };
  spec.messages.M = spec;
  expect(errorOf(() => buildMessage("M", spec)).code).toBe("max_depth");
});

test("the type of a built message follows from its spec", () => {
  const folder = workspace({
    "a.ts": `import { create, decode, getExtension } from "tagwire";
      import { buildEnum, buildExtension, buildMessage } from "tagwire/reflect";
      import { FieldOptions, Timestamp } from "tagwire/wkt";
      const Color = buildEnum("Color", { values: { NONE: 0, RED: { number: 1 } } });
      const Node = buildMessage("demo.Node", { fields: {
        node_id: { number: 1, type: "int64" }, kids: { number: 2, type: "Node", label: "repeated" },
        at: { number: 3, type: Timestamp }, tags: { number: 4, key: "string", type: "bool" },
        name: { number: 5, type: "string", oneof: "the_id" }, color: { number: 6, type: Color, oneof: "the_id" },
        age: { number: 7, type: "uint32", label: "optional" } } });
      const node = decode(Node, new Uint8Array());
      export const all: [bigint, bigint | undefined, boolean | undefined, string | false, 1, string[]] = [
        node.kids[0]!.kids[0]!.nodeId, node.at?.seconds, node.tags["x"], node.theId?.case === "name" && node.theId.value, Color.RED,
        getExtension(FieldOptions, {}, buildExtension("x", { extendee: FieldOptions, number: 5000, type: "string", label: "repeated" })),
      ];
      create(Node, { nodeId: 1, kids: [{ age: 2 }], theId: { case: "color", value: 1 } });
      // @ts-expect-error it may be unset
      export const age: number = node.age;
      // @ts-expect-error there is no such field
      create(Node, { nope: 1 });
      // @ts-expect-error there is no such label
      buildMessage("M", { fields: { a: { number: 1, type: "bool", label: "many" } } });`,
  });
  expect(typeErrors(folder)).toBe("");
});

describe("google.protobuf.Type and Enum", () => {
  const field = (name, number, kind, more = {}) => ({
    name,
    number,
    kind,
    cardinality: Cardinality.CARDINALITY_OPTIONAL,
    ...more,
  });
  const of = (name, more = {}) => ({ typeUrl: `type.googleapis.com/${name}`, ...more });
  const repeated = { cardinality: Cardinality.CARDINALITY_REPEATED };
  const yes = (name) => [
    { name, value: { ...of("google.protobuf.BoolValue"), value: encode(BoolValue, { value: true }) } },
  ];
  const syntax = Syntax.SYNTAX_PROTO3;

  test("give types with nesting, maps, oneofs and cycles, across packages", () => {
    const registry = buildFromTypes({
      types: [
        {
          name: "a.Tree.TagsEntry",
          syntax,
          options: yes("map_entry"),
          fields: [field("key", 1, Kind.TYPE_STRING), field("value", 2, Kind.TYPE_INT32)],
        },
        {
          name: "a.Tree",
          syntax,
          oneofs: ["kind", "_age"],
          fields: [
            field("leaf", 1, Kind.TYPE_MESSAGE, of("a.Leaf", { oneofIndex: 1 })),
            field("age", 2, Kind.TYPE_INT32, { oneofIndex: 2, jsonName: "years" }),
            field("tags", 3, Kind.TYPE_MESSAGE, of("a.Tree.TagsEntry", repeated)),
            field("rings", 4, Kind.TYPE_INT32, {
              ...repeated,
              options: yes("google.protobuf.FieldOptions.deprecated"),
            }),
            field("old", 5, Kind.TYPE_MESSAGE, of("b.Old")),
          ],
        },
        {
          name: "a.Leaf",
          syntax,
          fields: [
            field("tree", 1, Kind.TYPE_MESSAGE, of("a.Tree")),
            field("at", 2, Kind.TYPE_MESSAGE, of("google.protobuf.Timestamp")),
          ],
        },
        {
          name: "b.Old",
          fields: [
            field("size", 1, Kind.TYPE_ENUM, of("a.Size", { defaultValue: "BIG" })),
            field("codes", 2, Kind.TYPE_BOOL, { ...repeated, packed: true }),
          ],
        },
      ],
      enums: [
        {
          name: "a.Size",
          enumvalue: [
            { name: "SMALL", number: 1 },
            { name: "BIG", number: 2 },
          ],
        },
      ],
    });
    const Tree = registry.messageType("a.Tree");
    const message = {
      kind: { case: "leaf", value: { tree: {} } },
      age: 0,
      tags: { k: 1 },
      rings: [1, 2],
      old: { codes: [true] },
    };
    expect(encode(Tree, message)).toEqual(hex("0a020a00 1000 1a050a016b1001 20012002 2a03120101"));
    expect(descriptorOf(Tree).fieldByJsonName("years").hasOptionalKeyword).toBe(true);
    expect(descriptorOf(Tree).fieldByName("rings").isDeprecated).toBe(true);
    expect(registry.findDescriptor("b.Old").fields[0].defaultValue.name).toBe("BIG");
  });

  test("in an edition, required, group and packed become features", () => {
    const fields = [
      field("a", 1, Kind.TYPE_INT32, { cardinality: Cardinality.CARDINALITY_REQUIRED }),
      field("b", 2, Kind.TYPE_GROUP, of("M")),
      field("c", 3, Kind.TYPE_INT32, repeated),
    ];
    const types = [{ name: "M", syntax: Syntax.SYNTAX_EDITIONS, edition: "2023", fields }];
    const [a, b, c] = buildFromTypes({ types }).findDescriptor("M").fields;
    expect([a.isRequired, b.isDelimited, c.isPacked]).toEqual([true, true, false]);
  });

  test("a missing or repeated type is an error that names it", () => {
    const types = [{ name: "M", fields: [field("a", 1, Kind.TYPE_MESSAGE, of("x.Gone"))] }];
    expect(errorOf(() => buildFromTypes({ types })).message).toContain('".x.Gone" is not defined');
    expect(errorOf(() => buildFromTypes({ types: [{ name: "M" }, { name: "M" }] }))).toMatchObject({
      code: "duplicate_name",
      path: "M",
    });
  });
});
