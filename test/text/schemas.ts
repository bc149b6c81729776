export const SCHEMAS = {
  "two.proto": `syntax = "proto2";
package two;
import "google/protobuf/any.proto";
import "google/protobuf/wrappers.proto";
message All {
  optional int32 late = 300;
  optional string text = 1;
  optional bytes data = 2;
  optional string secret = 3 [debug_redact = true];
  map<string, int32> counts = 4;
  map<int32, All> children = 5;
  optional group Part = 6 { optional int32 x = 1; }
  optional Set set = 7;
  optional google.protobuf.Any any = 8;
  optional float single = 9;
  optional double twice = 10;
  optional Color color = 11;
  map<bool, Color> colors = 12;
  repeated Color palette = 13 [packed = true];
  optional Needy needy = 14;
  optional All self = 15;
  repeated int32 numbers = 16;
  oneof pick { int32 first = 17; All second = 18; }
  optional uint64 big = 19;
  optional sint64 small = 20 [jstype = JS_NUMBER];
  optional bool flag = 21;
  repeated All others = 22;
  optional google.protobuf.Int32Value wrapped = 23;
  map<string, Needy> needs = 24;
  optional uint32 unsigned = 25;
  optional int32 constructor = 26;
  repeated double doubles = 27;
  repeated float floats = 28;
  reserved "old";
  extensions 100 to 200;
}
message Needy { required int32 id = 1; optional string note = 2; repeated Needy more = 3; }
enum Color { option allow_alias = true; COLOR_RED = 0; COLOR_GREEN = 1; COLOR_LIME = 1; }
message Set { option message_set_wire_format = true; extensions 4 to max; }
message Item { extend Set { optional Item item = 1000; } optional int32 n = 1; }
extend Set { optional Item other = 1001; }
extend All {
  optional int32 extra = 100;
  optional group Bundle = 101 { optional int32 y = 1; }
  repeated string tags = 102;
  optional string hidden = 103 [debug_redact = true];
}
`,
  "three.proto": `syntax = "proto3";
package three;
import "google/protobuf/any.proto";
message Plain {
  string name = 1;
  int32 count = 2;
  optional int32 age = 3;
  map<string, string> labels = 4;
  Kind kind = 5;
  float ratio = 6;
  repeated Plain items = 7;
  google.protobuf.Any any = 8;
  string display_name_of_user = 9;
}
enum Kind { KIND_UNSPECIFIED = 0; KIND_LARGE = 1; }
`,
};

export const FILES = Object.keys(SCHEMAS);

/** Text that protoc reads as `two.All`. */
export const VALID = [
  "",
  String.raw`text: "é\xff\x7f?'\"\\\a\0" 'joined' data: "\u00e9\U0001F600\377"`,
  `late: 1 [two.extra]: 2 [two.bundle] { y: 3 } [two.tags]: ["a", "b"] [ two . tags ]: "c" text: ""`,
  `counts { key: "z" } counts { key: "é" value: 1 } counts {} counts: [{ key: "10" }, < key: "9" >] counts { key: "__proto__" }`,
  "children { key: 3 } children { key: -1 value { flag: t } } children { key: 10 }",
  "colors { key: true value: COLOR_LIME } colors { value: 0 }",
  "Part { x: 1 }",
  "part: < x: 1; >,",
  "set { [two.Item] { n: 1 } [two.other] {} }",
  "set { [two.Item.item] {} }",
  `any { [type.googleapis.com/three.Plain] { count: 1 } }`,
  `any { [example.com/a/two.All]: { [two.extra]: 1 any { [x/two.Item] {} } } }`,
  "single: 1e39 twice: -1e400",
  "single: 3.4028235e38 twice: 0.1f",
  "doubles: [-0, 1e15, 1e16, 123456789012345678, 5e-324, 0.0001, 1e-5, .5, 5., NaN, -Infinity, 0.3, 0.30000000000000004]",
  "floats: [-0.0, 0.1, 1e6, 16777217, 1e-45, 1.17549435e-38, 1e-46, 100000, 0.333333343]",
  "numbers: [0x7fffffff, -0x80000000, 017, - 5] numbers: [] numbers: -0",
  "big: 18446744073709551615 small: -9007199254740991 unsigned: 0xFFFFFFFF",
  "palette: [1, COLOR_RED] color: COLOR_RED flag: False",
  "first: 0",
  "second {}",
  "wrapped {}",
  "wrapped { value: 5 } constructor: 1",
  `secret: "shown"`,
  `old: 1 old { a: 1 [a.b] {} } old: [1, "x"] old: [{ a: -inf }] late: 2`,
  "# comment\nothers [{}, { late: 1 }] # another\r\nothers {}#",
];

/** Text that protoc refuses as `two.All`, with the code, path, line and column of our error. */
export const INVALID = [
  ["txt: 1", "unknown_field", "", 1, 1],
  ["self {\n  others {}\n  others { nope: 1 }\n}", "unknown_field", "self.others[1]", 3, 12],
  ["toString: 1", "unknown_field", "", 1, 1],
  ["PART {}", "unknown_field", "", 1, 1],
  ["1: 5", "unknown_field", "", 1, 1],
  ["[two.nope]: 1", "unknown_extension", "", 1, 1],
  ["[two.other] {}", "unknown_extension", "", 1, 1],
  ["[a/two.All] {}", "unknown_field", "", 1, 1],
  ["any { [a/two.Nope] {} }", "unknown_type", "any", 1, 7],
  ["any { [a/two.Item] {} [a/two.Item] {} }", "duplicate_key", "any", 1, 23],
  ["any { [a/two.Item] { n: x } }", "invalid_type", "any.n", 1, 25],
  ["late: 0 late: 0", "duplicate_key", "late", 1, 9],
  ["self {} self {}", "duplicate_key", "self", 1, 9],
  ["[two.extra]: 1 [two.extra]: 1", "duplicate_key", "[two.extra]", 1, 16],
  ["first: 1 second {}", "duplicate_oneof", "second", 1, 10],
  [`counts { key: "a" key: "b" }`, "duplicate_key", `counts["a"].key`, 1, 19],
  [`counts { key: "a" value: "b" }`, "invalid_type", `counts["a"]`, 1, 26],
  ["children { key: 7 value { late: 1.5 } }", "invalid_type", "children[7].late", 1, 33],
  ["numbers: [1, 2147483648]", "out_of_range", "numbers[1]", 1, 14],
  ["big: 18446744073709551616", "out_of_range", "big", 1, 6],
  ["unsigned: -1", "out_of_range", "unsigned", 1, 11],
  ["color: 2", "out_of_range", "color", 1, 8],
  ["color: COLOR_GREN", "unknown_enum_value", "color", 1, 8],
  ["color: constructor", "unknown_enum_value", "color", 1, 8],
  ["flag: 2", "invalid_type", "flag", 1, 7],
  ["twice: 0x10", "invalid_type", "twice", 1, 8],
  ["text: bare", "invalid_type", "text", 1, 7],
  ["late: [1]", "invalid_type", "late", 1, 7],
  ["late 1", "unexpected_token", "late", 1, 6],
  ["late:", "unexpected_token", "late", 1, 6],
  ["late {}", "unexpected_token", "late", 1, 6],
  ["self: 1", "unexpected_token", "self", 1, 7],
  ["self { late: 1", "unexpected_token", "self", 1, 15],
  ["self { late: 1 >", "unexpected_token", "self", 1, 16],
  ["numbers: [1,]", "unexpected_token", "numbers[1]", 1, 13],
  ["late: 1;;", "unexpected_token", "", 1, 9],
  ["}", "unexpected_token", "", 1, 1],
  ["// comment", "unexpected_token", "", 1, 1],
  ["[.two.extra]: 1", "invalid_name", "", 1, 1],
  ["late: 09", "invalid_number", "late", 1, 7],
  [String.raw`text: "\q"`, "invalid_escape", "text", 1, 8],
  [`text: "open\n"`, "unterminated_string", "text", 1, 7],
  ["text: “curly”", "invalid_character", "text", 1, 7],
];

/** Bytes of `two.All` that hold unknown fields. */
export const WITH_UNKNOWN = [
  "f806ffffffffffffffffff01 ed0601000080 e9060100000002000080 e20600 e206020801 e20603616263 e306 0801 e406 0a0161",
  // A closed enum's unknown numbers, and known fields with the wrong wire type.
  "5805 6a020107 6802 0801 4801",
  "3a09 0b10e9171a020801 0c",
  "3a0a 0b1a03616263 10e917 0c 7a03 f80601",
  // Guessing stops after ten levels, which groups count towards.
  "e20616 0a140a120a100a0e0a0c0a0a0a080a060a040a020801",
  "e306 0b0b0b0b0b0b0b0b0b0b 0a020801 0c0c0c0c0c0c0c0c0c0c e406",
  `e20614 ${"0b".repeat(10)}${"0c".repeat(10)} e20616 ${"0b".repeat(11)}${"0c".repeat(11)}`,
  // What the guess takes and refuses.
  "e20603080100 e2060308010c e2060100 e206020b0c e206020b14 e20606888080807001 e2060788808080800001 e206070a808080808000 e2060208ff",
];
