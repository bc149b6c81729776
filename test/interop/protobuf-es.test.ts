import { deepStrictEqual } from "node:assert";
import * as es from "@bufbuild/protobuf";
import * as esWkt from "@bufbuild/protobuf/wkt";
import { decode, encode, equals } from "tagwire";
import { registryFromProtobufEs, wrapProtobufEs } from "tagwire/interop";
import { loadProtos } from "tagwire/node";
import { toDescriptorProto } from "tagwire/reflect";
import { FileDescriptorProto, Timestamp } from "tagwire/wkt";
import { expect, test } from "vitest";
import { errorOf, hex } from "../support/codecs.js";
import { workspace } from "../support/workspace.js";
import { loadInProtobufEs } from "./libraries.js";
import { compiled, FILES, folder, forEncodings, TYPE_NAMES } from "./support.js";

const theirs = loadInProtobufEs();
const registry = registryFromProtobufEs(theirs);
const [BaseSchema, CustomerSchema] = ["legacy.Base", "shop.Customer"].map((name) => theirs.getMessage(name));
const [Base, Customer] = [BaseSchema, CustomerSchema].map((schema) => wrapProtobufEs(schema));

test("files come over whole", () => {
  const bytesOf = (source, name) =>
    encode(FileDescriptorProto, { ...toDescriptorProto(source.findFile(name)), sourceCodeInfo: undefined });
  for (const name of FILES) expect(bytesOf(registry, name)).toEqual(bytesOf(compiled, name));
  expect(registry.messageType("google.protobuf.Timestamp")).toBe(Timestamp);
});

test.each(TYPE_NAMES)("%s converts both ways to what each side decodes", (typeName) => {
  const schema = theirs.getMessage(typeName);
  const wrapped = wrapProtobufEs(schema, { registry });
  forEncodings(typeName, (bytes) => {
    const ours = decode(wrapped.type, bytes, { registry });
    const foreign = es.fromBinary(schema, bytes);
    deepStrictEqual(wrapped.toTagwire(foreign), ours);
    // Own properties only: each library has its own copy of the defaults that a message inherits.
    deepStrictEqual(structuredClone(wrapped.fromTagwire(ours)), structuredClone(foreign));
  });
});

test("an unset proto2 field reads as its default, and is not set", () => {
  const message = Base.fromTagwire({ count: -7 });
  const empty = es.create(BaseSchema);
  for (const { localName } of BaseSchema.fields) expect(message[localName]).toEqual(empty[localName]);
  expect(BaseSchema.fields.filter((field) => es.isFieldSet(message, field)).map(({ name }) => name)).toEqual([
    "count",
  ]);
  expect(Base.toTagwire(empty).count).toBeUndefined();
});

test("extensions are where each library looks for them", () => {
  const big = theirs.getExtension("legacy.big");
  const message = es.create(BaseSchema);
  es.setExtension(message, big, -5n);
  expect(Base.toTagwire(message).$extensions).toEqual({ "legacy.big": -5n });
  expect(es.getExtension(Base.fromTagwire({ $extensions: { "legacy.big": 0n } }), big)).toBe(0n);
});

test("a number that a closed enum lacks, which protobuf-es keeps in a list, becomes an unknown field", () => {
  const message = Base.toTagwire(es.fromBinary(BaseSchema, hex("50 01 50 09")));
  expect([message.grades, message.$unknown]).toEqual([[1], hex("50 09")]);
});

test("a Struct is a JSON object there, whatever its keys", () => {
  const profile = JSON.parse('{"__proto__": {"a": [1, null, "x", true]}, "$typeName": "x"}');
  const message = Customer.toTagwire(es.create(CustomerSchema, { profile }));
  expect(Object.keys(message.profile.fields)).toEqual(["__proto__", "$typeName"]);
  expect(JSON.stringify(Customer.fromTagwire(message).profile)).toBe(JSON.stringify(profile));
});

test("the schemas of generated code work", () => {
  const wrapped = wrapProtobufEs(esWkt.FileDescriptorProtoSchema, { type: FileDescriptorProto });
  const { proto } = esWkt.file_google_protobuf_type;
  const bytes = es.toBinary(esWkt.FileDescriptorProtoSchema, proto);
  expect(equals(FileDescriptorProto, wrapped.toTagwire(proto), decode(FileDescriptorProto, bytes))).toBe(
    true,
  );
  expect(es.toBinary(esWkt.FileDescriptorProtoSchema, wrapped.fromTagwire(wrapped.toTagwire(proto)))).toEqual(
    bytes,
  );
});

test("the tagwire type may hold 64-bit values in another form", () => {
  const type = loadProtos(["legacy.proto"], { importPaths: [folder], int64: "string" }).messageType(
    "legacy.Base",
  );
  const wrapped = wrapProtobufEs(BaseSchema, { type });
  expect(wrapped.toTagwire(es.create(BaseSchema, { most: 2n ** 64n - 1n })).most).toBe(
    "18446744073709551615",
  );
  expect(wrapped.fromTagwire({ most: "5", serial: "6" })).toMatchObject({ most: 5n, serial: "6" });
});

test("names that an object already has are escaped as protobuf-es does it", () => {
  const source = `syntax = "proto3";
    message Odd {
      string constructor = 1; optional int32 to_string = 2; string has_own_property = 3; int32 line_2_b = 4;
      oneof value_of { int32 toJSON = 5; }
    }`;
  const loaded = loadProtos(["odd.proto"], { importPaths: [workspace({ "odd.proto": source })] });
  const proto = encode(FileDescriptorProto, toDescriptorProto(loaded.findFile("odd.proto")));
  const schema = es
    .createFileRegistry(es.fromBinary(esWkt.FileDescriptorProtoSchema, proto), () => undefined)
    .getMessage("Odd");
  const bytes = hex("0a 01 61 10 00 1a 01 62 20 01 28 00");
  const wrapped = wrapProtobufEs(schema);
  expect(encode(wrapped.type, wrapped.toTagwire(es.fromBinary(schema, bytes)))).toEqual(bytes);
  expect(es.toBinary(schema, wrapped.fromTagwire(decode(wrapped.type, bytes)))).toEqual(bytes);
});

test("bad messages get a code and a path", () => {
  const failure = (init) => errorOf(() => Customer.toTagwire({ ...es.create(CustomerSchema), ...init }));
  expect(failure({ age: "5" })).toMatchObject({ code: "invalid_type", path: "age" });
  expect(failure({ oldCards: { 1: { brand: "x" } } })).toMatchObject({
    code: "invalid_type",
    path: "old_cards[1]",
  });
  expect(failure({ $typeName: "shop.Card" }).message).toMatch(/shop\.Customer/);
  expect(failure({ profile: { at: new Date() } }).code).toBe("invalid_type");
  const cyclic = { list: [] };
  cyclic.list.push(cyclic);
  expect(failure({ profile: cyclic }).code).toBe("max_depth");
});

test("what is not a schema is refused", () => {
  for (const wrong of [undefined, Timestamp, theirs.getEnum("shop.Tier")]) {
    expect(errorOf(() => wrapProtobufEs(wrong)).code).toBe("invalid_type");
  }
  expect(errorOf(() => registryFromProtobufEs(BaseSchema)).code).toBe("invalid_type");
  expect(errorOf(() => wrapProtobufEs(BaseSchema, { type: Timestamp })).message).toMatch(
    /cannot be converted/,
  );
});
