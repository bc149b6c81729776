import { deepStrictEqual } from "node:assert";
import { createRequire } from "node:module";
import protobuf from "protobufjs";
import { decode, encode, equals } from "tagwire";
import { registryFromProtobufJs, wrapProtobufJs } from "tagwire/interop";
import { descriptorOf, getOption } from "tagwire/reflect";
import { Timestamp } from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { errorOf, hex } from "../support/codecs.js";
import { loadInProtobufJs } from "./libraries.js";
import { compiled, forEncodings, summary, TYPE_NAMES } from "./support.js";

const root = loadInProtobufJs();
const registry = registryFromProtobufJs(root);
const JsCustomer = root.lookupType("shop.Customer");
const Customer = wrapProtobufJs(JsCustomer);

/** The older protobuf.js that proto-loader brings. */
const protobuf7 = createRequire(import.meta.resolve("@grpc/proto-loader"))("protobufjs");

function parse(...sources) {
  const parsed = new protobuf.Root();
  for (const source of sources) protobuf.parse(source, parsed);
  return parsed;
}

describe.each([
  ["from .proto files", () => registry],
  ["from JSON", () => registryFromProtobufJs(protobuf.Root.fromJSON(root.toJSON()))],
  [
    "from protobuf.js 7, with keepCase",
    () => registryFromProtobufJs(loadInProtobufJs(protobuf7, { keepCase: true })),
  ],
])("a root loaded %s", (origin, load) => {
  const loaded = load();

  test("has the types that the compiler finds", () => {
    for (const typeName of [...TYPE_NAMES, "legacy.Base.LineItem"]) {
      expect(summary(loaded, typeName)).toEqual(summary(compiled, typeName));
    }
    expect(loaded.messageType("google.protobuf.Timestamp")).toBe(Timestamp);
  });

  test("keeps services and options", () => {
    const [watch] = descriptorOf(loaded.service("shop.Shop")).methods;
    expect(watch).toMatchObject({ name: "Watch", clientStreaming: false, serverStreaming: true });
    expect([watch.output.fullName, watch.options.idempotencyLevel]).toEqual(["shop.Customer", 1]);
    expect(loaded.findDescriptor("shop.Tier").valueByName("GOLD").isDeprecated).toBe(true);
    const email = loaded.findDescriptor("shop.Customer").fieldByName("email");
    expect(getOption(email, "shop.personal")).toBe(true);
    // JSON has only the last value of a repeated option.
    const roles = origin === "from JSON" ? ["b"] : ["a", "b"];
    expect(getOption(email, "shop.rule")).toEqual({ roles, tier: 1, most: 5n });
  });
});

test.each(TYPE_NAMES)("%s converts both ways to what each side decodes", (typeName) => {
  const type = root.lookupType(typeName);
  const wrapped = wrapProtobufJs(type, { registry });
  forEncodings(typeName, (bytes) => {
    const ours = decode(wrapped.type, bytes, { registry });
    const foreign = type.decode(Object.assign(new protobuf.Reader(bytes), { discardUnknown: false }));
    deepStrictEqual(wrapped.toTagwire(foreign), ours);
    const converted = wrapped.fromTagwire(ours);
    deepStrictEqual(converted, foreign);
    // Unknown fields are not enumerable there, so only the bytes show them.
    const written = type.encode(converted).finish();
    expect(equals(wrapped.type, decode(wrapped.type, written, { registry }), ours)).toBe(true);
  });
});

test("zero and unset stay apart", () => {
  expect(Customer.toTagwire(JsCustomer.create({ age: 0, phone: "", credit: {} }))).toMatchObject({
    age: 0,
    contact: { case: "phone", value: "" },
    credit: 0n,
  });
  expect(Customer.toTagwire(JsCustomer.create())).toMatchObject({
    age: undefined,
    contact: undefined,
    credit: undefined,
  });
  expect(Customer.fromTagwire({ age: 0 }).toJSON()).toEqual({ age: 0 });
  expect(Customer.fromTagwire({}).toJSON()).toEqual({});
});

test("keeping unknown fields leaves the library's own setting alone", () => {
  expect(Customer.fromTagwire({ $unknown: hex("f8 01 07") }).$unknowns).toEqual([hex("f8 01 07")]);
  expect(JsCustomer.decode(hex("f8 01 07")).$unknowns).toBeUndefined();
});

test("plain objects are taken as proto-loader gives them", () => {
  const message = Customer.toTagwire({ tier: "GOLD", credit: { value: "18446744073709551615" } });
  expect(message).toMatchObject({ tier: 1, credit: 2n ** 64n - 1n });
});

test("protobuf.js 7 converts too, with camel-case names and no unknown fields", () => {
  const type = loadInProtobufJs(protobuf7).lookupType("shop.Customer");
  const wrapped = wrapProtobufJs(type);
  const message = wrapped.fromTagwire({
    fullName: "Ada",
    age: 0,
    credit: 2n ** 63n,
    $unknown: hex("f8 01 07"),
  });
  expect(message).toBeInstanceOf(type.ctor);
  expect(wrapped.toText(message, { singleLine: true, printUnknown: true })).toBe(
    'fullName: "Ada" age: 0 credit { value: 9223372036854775808 }',
  );
});

test("generated code with no schema converts through a tagwire type", () => {
  const generated = {
    encode: (message) => JsCustomer.encode(message),
    decode: (bytes) => JsCustomer.decode(bytes),
  };
  const type = compiled.messageType("shop.Customer");
  const wrapped = wrapProtobufJs(generated, { type });
  const message = wrapped.redact({ age: 0, card: { number: "4111", brand: "visa" } });
  expect(encode(type, wrapped.toTagwire(message))).toEqual(encode(type, { age: 0, card: { brand: "visa" } }));
  expect(errorOf(() => wrapProtobufJs(generated)).message).toMatch(/needs the option `type`/);
});

test("packages that use each other are cut into files that do not", () => {
  const loaded = registryFromProtobufJs(
    parse(
      'syntax = "proto3"; package a; message Leaf { int32 n = 1; }',
      'syntax = "proto2"; package b; message Middle { optional a.Leaf leaf = 1; }',
      'syntax = "proto3"; package a; message Top { b.Middle middle = 1; Top Top = 2; }',
    ),
  );
  expect(encode(loaded.messageType("a.Top"), { middle: { leaf: { n: 1 } } })).toEqual(
    hex("0a 04 0a 02 08 01"),
  );
  const knot = parse(
    'syntax = "proto3"; package a; message A { b.B b = 1; }',
    'syntax = "proto3"; package b; message B { a.A a = 1; }',
  );
  expect(errorOf(() => registryFromProtobufJs(knot)).code).toBe("import_cycle");
});

test("types made in code, in no package, work", () => {
  const type = new protobuf.Type("Point").add(new protobuf.Field("x", 1, "sint32"));
  new protobuf.Root().add(type);
  expect(wrapProtobufJs(type).toText({ x: 0 })).toBe("x: 0\n");
});

test("a file's features reach its fields", () => {
  const source = `edition = "2023"; option features.field_presence = IMPLICIT;
    message M { int32 a = 1; int32 b = 2 [features.field_presence = EXPLICIT]; }`;
  const { fields } = registryFromProtobufJs(parse(source)).findDescriptor("M");
  expect(fields.map(({ hasPresence }) => hasPresence)).toEqual([false, true]);
});

test("a missing type or option is an error unless it is allowed", () => {
  for (const [field, code] of [
    ["Gone a = 1;", "unknown_type"],
    ["bytes a = 1 [(gone) = true];", "unknown_extension"],
  ]) {
    const broken = parse(`syntax = "proto3"; message M { ${field} }`);
    expect(errorOf(() => registryFromProtobufJs(broken)).code).toBe(code);
    const type = registryFromProtobufJs(broken, { allowUnresolvable: true }).messageType("M");
    expect(encode(type, decode(type, hex("0a 02 08 01")))).toEqual(hex("0a 02 08 01"));
  }
});

test("bad input gets a coded error", () => {
  const strict = wrapProtobufJs(
    parse('syntax = "proto2"; message M { required int32 id = 1; }').lookupType("M"),
  );
  expect(errorOf(() => strict.fromTagwire({}))).toMatchObject({ code: "missing_required", path: "id" });
  expect(errorOf(() => Customer.toTagwire({ card: 5 })).code).toBe("invalid_type");
  expect(errorOf(() => Customer.toTagwire(null)).code).toBe("invalid_type");
  expect(errorOf(() => wrapProtobufJs(root)).code).toBe("invalid_type");
  expect(errorOf(() => registryFromProtobufJs({})).code).toBe("invalid_type");
  const option = `syntax = "proto3"; extend google.protobuf.FieldOptions { int32 size = 50000; }
    message M { int32 a = 1 [(size) = "large"]; }`;
  expect(errorOf(() => registryFromProtobufJs(parse(option))).message).toMatch(/M\.a has a bad option/);
});
