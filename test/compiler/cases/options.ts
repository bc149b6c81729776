import { DESCRIPTOR, e2023, proto2, proto3 } from "./schema.js";

const SCALARS =
  "int32 int64 uint32 uint64 sint32 sint64 fixed32 fixed64 sfixed32 sfixed64 float double bool string bytes".split(
    " ",
  );

const files = {
  "b.proto": proto2(`${DESCRIPTOR} import "google/protobuf/any.proto"; import public "c.proto";
    enum E { A = 1; N = -1; OLD = 2 [feature_support = { edition_introduced: EDITION_2024 }]; }
    enum Other { O = 0; }
    message Set { option message_set_wire_format = true; extensions 4 to max; }
    message Item { extend Set { optional Item item = 100; } optional int32 i = 1; }
    message Needs { required int32 a = 1; optional int32 b = 2; }
    message V {
      ${SCALARS.map((type, i) => `optional ${type} ${type} = ${15 - i};`).join(" ")}
      optional E e = 16; optional V v = 17; repeated V vs = 18; repeated int32 list = 19;
      repeated float packed = 20 [packed = true]; map<string, V> map = 21; oneof o { int32 x = 22; V y = 23; }
      optional group G = 24 { optional int32 a = 1; optional int32 source = 2 [retention = RETENTION_SOURCE]; }
      optional google.protobuf.Any any = 25; optional Set set = 26; optional Needs needs = 27; optional P p = 28;
      optional int32 source = 29 [retention = RETENTION_SOURCE];
      optional int32 for_field = 30 [targets = TARGET_TYPE_FIELD];
      reserved "gone"; extensions 100 to 199;
    }
    extend V { optional int32 ext = 100; }
    extend google.protobuf.FileOptions {
      ${SCALARS.map((type, i) => `optional ${type} ${type} = ${5020 - i};`).join(" ")}
      optional E e = 5021; optional V v = 5022; repeated V vs = 5023; repeated sint32 list = 5024;
      optional group G = 5025 { optional int32 a = 1; }
      optional int32 source = 5026 [retention = RETENTION_SOURCE];
      optional int32 for_field = 5027 [targets = TARGET_TYPE_FIELD];
    }
    extend google.protobuf.FieldOptions { optional V field = 5000; }`),
  "c.proto": proto3(`${DESCRIPTOR}
    enum Open { Z = 0; }
    message P { int32 i = 1; string s = 2; Open e = 3; repeated int32 list = 4; double d = 5; map<int32, Open> m = 6; }
    extend google.protobuf.FileOptions { repeated int32 packed = 6000; string text = 6001; int32 zero = 6002; }`),
};

/** A file that sets these options. */
const set = (outcome, ...options) => [
  outcome,
  proto2(`import "b.proto";\n${options.map((option) => `option ${option};`).join("\n")}`),
  files,
];
const aggregate = (outcome, text) => set(outcome, `(v) = { ${text} }`);

const KINDS = [
  "File",
  "Message",
  "Field",
  "Oneof",
  "Enum",
  "EnumValue",
  "Service",
  "Method",
  "ExtensionRange",
];
const everywhere = (attributes) =>
  proto2(`package p; ${DESCRIPTOR}
    ${KINDS.map((kind) => `extend google.protobuf.${kind}Options { repeated int32 o${kind} = 5000 [${attributes}]; }`).join("\n")}
    option (oFile) = 1; // file
    message M {
      option (p.oMessage) = 1; option deprecated = true; option (.p.oMessage) = 2;
      oneof o { option (oOneof) = 1; bool a = 1 [(oField) = 1, json_name = "b", (oField) = 2]; }
      extensions 2, 3 to 4 [(oExtensionRange) = 1, (oExtensionRange) = 2];
    }
    enum E { option (oEnum) = 1; A = 0 [(oEnumValue) = 1]; }
    service S { option (oService) = 1; rpc R(M) returns (M) { option (oMethod) = 1; } }`);

export const options = [
  ["ok", everywhere("packed = true")],
  ["ok", everywhere("retention = RETENTION_SOURCE")],
  [
    "ok",
    proto3('option go_package = "a" "b"; option optimize_for = CODE_SIZE; option java_package = "\\xff";'),
  ],
  [
    "ok",
    proto3(
      "message M { bool a = 1 [targets = TARGET_TYPE_FILE, targets = TARGET_TYPE_ENUM, edition_defaults = { value: 'a' }]; }",
    ),
  ],
  [
    "ok",
    proto3(
      `${DESCRIPTOR} message M { extend google.protobuf.FieldOptions { bool o = 5000; } bool a = 1 [(o) = true]; }`,
    ),
  ],
  [
    "ok",
    e2023(`${DESCRIPTOR} option (o) = { n { a: 0 l: [1, 2] } Like { } }; option (o).n.n.a = 1;
      message V { V n = 1 [features.message_encoding = DELIMITED]; int32 a = 2 [features.field_presence = IMPLICIT];
        repeated int32 l = 3 [features.repeated_field_encoding = EXPANDED];
        message Like {} Like like = 4 [features.message_encoding = DELIMITED]; }
      extend google.protobuf.FileOptions { V o = 5000; }`),
  ],
  set(
    "ok",
    "(int32) = -2147483648",
    "(int64) = -9223372036854775808",
    "(sint32) = -1",
    "(sint64) = -0x8000000000000000",
  ),
  set(
    "ok",
    "(uint32) = 4294967295",
    "(uint64) = 18446744073709551615",
    "(fixed32) = 017",
    "(sfixed32) = -1",
    "(sfixed64) = -2",
  ),
  set("ok", "(float) = 1.1", "(double) = 123456789012345678901234567890", "(bool) = false", "(e) = N"),
  set("ok", "(float) = inf", "(double) = -inf"),
  set("ok", "(float) = nan", "(double) = -nan"),
  set("ok", "(float) = -0", "(double) = -0.0", "(int32) = -0"),
  set("ok", "(float) = 9007199791611905", "(double) = -9223372036854775809"),
  set("ok", "(float) = 1e39", "(double) = 0x10"),
  set("ok", '(string) = "\\xff\\0"', "(bytes) = 'a' \"é\"", '(text) = "é"', "(zero) = 0"),
  set("ok", "(packed) = 1", "(list) = -1", "(packed) = 2", "(list) = 1", 'java_package = "a"'),
  set("ok", "(v).v.int32 = 1", "(v).list = 1", "(v).v.(ext) = 2", "(v).list = 2", "(v).g.a = 1", "(g).a = 1"),
  set(
    "ok",
    "(v) = { int32: 1 list: 1 }",
    "(v).int64 = 2",
    "(v).list = 2",
    "(v).vs = {}",
    "(vs) = {}",
    "(vs) = { e: A }",
  ),
  set("ok", "(v).x = 1", "(v).y.x = 2"),
  set("ok", "(v).p.i = 0", "(v).p.list = 1", "(v).packed = 1"),
  set("ok", "(v) = { p { i: 0 } }", "(v).p.i = 1"),
  set("ok", "(v).needs.b = 1", "(v).needs.a = 1"),
  set("ok", "(v).set.(Item.item).i = 1"),
  set("ok", "(v).map = { key: 'b' }", "(v).map = { key: 'a' }"),
  set("ok", "(v) = -{}"),
  set("ok", "(source) = 1"),
  set("ok", "(source) = 1", "(v).source = 1", "(vs) = { source: 1 vs { source: 2 } }"),
  set("ok", "(v).g.source = 1"),
  aggregate("ok", ""),
  aggregate("ok", "int32: -1, uint64: 0xFF; sint32: - 5 fixed32: 010 string: 'a' \"b\" bytes: '\\377'"),
  aggregate(
    "ok",
    "float: -Infinity double: NaN v { float: -nan double: -nan } vs { float: 1 double: 1e400 }",
  ),
  aggregate("ok", "bool: t v { bool: False } vs { bool: 1 } e: -1"),
  aggregate(
    "ok",
    "v: < v { } > vs: [{}, <>] vs [] vs [{ x: 1 }] list: [] list: [1, 2] list: 3 packed: [1, 2.5]",
  ),
  aggregate(
    "ok",
    "map { key: 'z' } map { value { x: 1 } } map: [{ key: 'z' value {} }, { key: 'a' }] p { m { key: 0 } }",
  ),
  aggregate("ok", "G { a: 1 } [ext]: 1 v { g { a: 2 } [ ext ]: 2 }"),
  aggregate("ok", "any { [type.googleapis.com/V] { any { [type.googleprod.com/P]: {} } source: 1 } }"),
  aggregate("ok", "any { type_url: 'a' value: 'b' }"),
  aggregate("ok", "set { [Item] { i: 1 } } v { set { [Item.item] {} } }"),
  aggregate("ok", "p { i: 0 i: 1 s: '' e: 7 list: [1, 2] d: -0 }"),
  aggregate("ok", "gone: 1 gone { a: [b] } gone: [1, 2]"),
  aggregate("ok", "int32: 1 // a }\n /* } */ # b\n int64: 2"),
  aggregate("ok", `${"v {".repeat(60)}${"}".repeat(60)}`),

  ["unknown_option", proto3('option java_pakage = "a";')],
  ["unknown_option", proto3("option (nope) = 1;")],
  ["unknown_option", proto3("message M { option packed = true; }")],
  ["unknown_option", proto3("enum E { A = 0 [default = 1]; }")],
  ["unknown_option", proto3("option __proto__ = 1;")],
  [
    "unknown_option",
    proto3(
      `${DESCRIPTOR} message M { extend google.protobuf.MessageOptions { bool o = 5000; } option (o) = true; }`,
    ),
  ],
  set("unknown_option", "int32 = 1"),
  set("unknown_option", "(field) = {}"),
  set("unknown_option", "(V) = {}"),
  set("unknown_option", "(v).nope = 1"),
  set("unknown_option", "(v).ext = 1"),
  set("unknown_option", "(v).G.a = 1"),
  set("invalid_option", "uninterpreted_option = {}"),
  set("invalid_option", "(int32).a = 1"),
  set("invalid_option", "(vs).int32 = 1"),
  set("invalid_option", "(for_field) = 1"),
  aggregate("invalid_option", "vs { for_field: 1 }"),
  set("duplicate_option", 'java_package = "a"', 'java_package = "a"'),
  set("duplicate_option", "(zero) = 0", "(zero) = 0"),
  set("duplicate_option", "(v).int32 = 1", "(v) = {}"),
  set("duplicate_option", "(v) = { v { int32: 1 } }", "(v).v.int32 = 1"),
  set("duplicate_option", "(v).p.i = 0", "(v).p.i = 0"),
  set("invalid_option_value", "java_package = a"),
  set("invalid_option_value", 'optimize_for = "SPEED"'),
  set("invalid_option_value", "(int32) = 2147483648"),
  set("invalid_option_value", "(int32) = 1.0"),
  set("invalid_option_value", "(int64) = 9223372036854775808"),
  set("invalid_option_value", "(uint64) = 18446744073709551616"),
  set("invalid_option_value", "(uint32) = -0"),
  set("invalid_option_value", "(float) = infinity"),
  set("invalid_option_value", "(bool) = True"),
  set("invalid_option_value", "(bool) = 1"),
  set("invalid_option_value", "(e) = 1"),
  set("invalid_option_value", "(e) = O"),
  set("invalid_option_value", "(v) = 1"),
  set("invalid_option_value", "(string) = {}"),
  set("invalid_option_value", '(text) = "\\xff"'),
  set("invalid_option_value", "(v).needs.b = 1"),
  set("not_in_edition", "(e) = OLD"),
  aggregate("unknown_option", "nope: 1"),
  aggregate("unknown_option", "[nope]: 1"),
  aggregate("unknown_option", "[int32]: 1"),
  aggregate("unknown_option", "V {}"),
  aggregate("unknown_type", "any { [type.googleapis.com/Nope] {} }"),
  aggregate("duplicate_option", "int32: 1 int32: 1"),
  aggregate("duplicate_option", "v {} v {}"),
  aggregate("duplicate_option", "x: 1 y {}"),
  aggregate("duplicate_option", "any { [type.googleapis.com/V] {} [type.googleapis.com/V] {} }"),
  aggregate("invalid_option_value", "int32: [1]"),
  aggregate("invalid_option_value", "int32: 'a'"),
  aggregate("invalid_option_value", "int32 {}"),
  aggregate("invalid_option_value", "list []"),
  aggregate("invalid_option_value", "uint32: -0"),
  aggregate("invalid_option_value", "float: 0x10"),
  aggregate("invalid_option_value", "bool: 2"),
  aggregate("invalid_option_value", "e: 7"),
  aggregate("invalid_option_value", "e: B"),
  aggregate("invalid_option_value", "v: 1"),
  aggregate("invalid_option_value", "needs {}"),
  aggregate("invalid_option_value", "p { s: '\\xff' }"),
  aggregate("invalid_option_value", "any { [example.com/V] {} }"),
  aggregate("invalid_option_value", "any { [type.googleapis.com/Needs] {} }"),
  aggregate("invalid_option_value", "[type.googleapis.com/V] {}"),
  aggregate("unexpected_token", "int32 1"),
  aggregate("unexpected_token", "list: [1,]"),
  aggregate("unexpected_token", "int32: 1,, int64: 1"),
  aggregate("unexpected_token", "v < "),
  aggregate("invalid_name", "[.ext]: 1"),
  aggregate("limit_exceeded", `${"v {".repeat(200)}${"}".repeat(200)}`),
  set("limit_exceeded", `(v)${".v".repeat(200)}.x = 1`),
];
