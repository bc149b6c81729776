import fc from "fast-check";
import { decode, encode } from "tagwire";
import { loadProtos } from "tagwire/node";
import { descriptorOf } from "tagwire/reflect";
import { messageArbitrary } from "tagwire/testing";
import { hex } from "../support/codecs.js";
import { messageNames, randomSchemas } from "../support/random-schema.js";
import { workspace } from "../support/workspace.js";

const EXTRA_FIELDS = `
  optional sint64 big = 100; repeated string words = 101; optional Base child = 102;
  optional Level level = 103; repeated fixed32 packed_list = 104 [packed = true];`;

const RANDOM = randomSchemas(12, 8);
export const SOURCES = {
  ...RANDOM,
  "legacy.proto": `
    syntax = "proto2";
    package legacy;
    enum Level { LOW = 1; HIGH = 2; }
    message Base {
      optional int32 count = 1 [default = -7];
      optional string label = 2 [default = "none", json_name = "title"];
      optional bytes blob = 3 [default = "a b!"];
      optional Level grade = 4 [default = HIGH];
      optional uint64 most = 5 [default = 18446744073709551615];
      optional double ratio = 6 [default = -inf];
      repeated group LineItem = 7 { optional int32 units = 8; }
      optional int64 serial = 9 [jstype = JS_STRING];
      repeated Level grades = 10;
      reserved 20 to 29;
      reserved "old";
      extensions 100 to 199;
    }
    extend Base { ${EXTRA_FIELDS} }
    // Its bytes are those of a Base with extensions.
    message Extras { ${EXTRA_FIELDS} }`,
  "shop.proto": `
    syntax = "proto3";
    package shop;
    import "google/protobuf/any.proto";
    import "google/protobuf/descriptor.proto";
    import "google/protobuf/struct.proto";
    import "google/protobuf/timestamp.proto";
    import "google/protobuf/wrappers.proto";
    message Rule { repeated string roles = 1; Tier tier = 2; int64 most = 3; }
    extend google.protobuf.FieldOptions { bool personal = 50000; Rule rule = 50001; }
    enum Tier { FREE = 0; GOLD = 1 [deprecated = true]; }
    message Card { string number = 1 [debug_redact = true]; string brand = 2; }
    message Customer {
      string full_name = 1;
      optional int32 age = 2;
      string email = 3 [(personal) = true, (rule) = { roles: ["a", "b"] tier: GOLD }, (rule).most = 5];
      Card card = 4;
      Tier tier = 5;
      map<int64, Card> old_cards = 6;
      oneof contact { string phone = 7; google.protobuf.Int64Value chat_id = 8; google.protobuf.Struct form = 9; }
      google.protobuf.UInt64Value credit = 10;
      repeated google.protobuf.StringValue aliases = 11;
      google.protobuf.Struct profile = 12;
      map<string, google.protobuf.Struct> history = 13;
      google.protobuf.Value anything = 14;
      google.protobuf.Timestamp joined_at = 15;
      google.protobuf.Any attachment = 16;
      map<bool, bytes> flags = 17;
      Customer referrer = 18;
    }
    service Shop { rpc Watch(Card) returns (stream Customer) { option idempotency_level = NO_SIDE_EFFECTS; } }`,
};

export const FILES = Object.keys(SOURCES);
export const TYPE_NAMES = [...messageNames(RANDOM), "legacy.Base", "shop.Customer"];
export const folder = workspace(SOURCES);
/** The schemas as tagwire's own compiler reads them. */
export const compiled = loadProtos(FILES, { importPaths: [folder] });

/** A field of each wire type, at numbers that no schema may use. */
const UNKNOWN = [
  "c0a309 ff01",
  "c9a309 0102030405060708",
  "d2a309 02 ff00",
  "dba309 0801 dca309",
  "e5a309 01020304",
];

/** Checks `predicate` on the bytes of seeded random messages, with unknown fields at every depth, and extensions. */
export function forEncodings(typeName, predicate) {
  const type = compiled.messageType(typeName);
  const Extras = compiled.messageType("legacy.Extras");
  const extras = typeName === "legacy.Base" ? messageArbitrary(Extras) : fc.constant({});
  const unknown = fc.subarray(UNKNOWN).map((fields) => hex(fields.join("")));
  const property = fc.property(
    messageArbitrary(type, { maxDepth: 2 }),
    extras,
    unknown,
    (made, extra, bytes) => {
      const message = decode(type, Buffer.concat([encode(type, made), encode(Extras, extra)]), {
        registry: compiled,
      });
      addUnknown(type, message, bytes);
      predicate(encode(type, message));
    },
  );
  fc.assert(property, { seed: 8, numRuns: /^s\d/.test(typeName) ? 12 : 120 });
}

function addUnknown(type, message, bytes) {
  if (type.typeName.startsWith("google.protobuf.")) return;
  message.$unknown = bytes;
  for (const { message: inner, mapValue, property, realOneof, isList } of descriptorOf(type).fields) {
    const element = mapValue ? mapValue.message : inner;
    const chosen = realOneof && message[realOneof.property];
    const value = chosen?.case === property ? chosen.value : message[property];
    if (!element || value === undefined) continue;
    for (const each of isList || mapValue ? Object.values(value) : [value]) {
      addUnknown(compiled.messageType(element.fullName), each, bytes);
    }
  }
}

/** All that decides how a type's data is named, read and written. */
export function summary(registry, typeName) {
  const { fields, reservedRanges, reservedNames, extensionRanges } = descriptorOf(
    registry.messageType(typeName),
  );
  const ofField = (field) => ({
    ...Object.fromEntries(FIELD_TRAITS.map((trait) => [trait, field[trait]])),
    of: (field.message ?? field.enum)?.fullName,
    isClosed: field.enum?.isClosed,
    oneof: field.oneof?.name,
    default: field.enum ? field.defaultValue?.name : field.defaultValue,
    entry: field.isMap ? [field.mapKey, field.mapValue].map(ofField) : undefined,
  });
  const all = [...fields, ...registry.extensionsOf(typeName)].sort((a, b) => a.number - b.number);
  return { fields: all.map(ofField), reservedRanges, reservedNames, extensionRanges };
}

// biome-ignore format: a list
const FIELD_TRAITS = [
  "fullName", "number", "jsonName", "textName", "property", "type", "isList", "hasPresence", "hasDefault",
  "isRequired", "isPacked", "isDelimited", "validatesUtf8",
];
