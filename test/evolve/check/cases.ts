// Changes and their verdicts: binary backward and forward, then JSON backward and forward. The last column lists
// the codes of the findings. docs/evolution.md has the commonest changes, which its own test checks.

const PB = "google.protobuf";
const HUE = "enum Hue { NONE = 0; RED = 1; }";

// biome-ignore format: a table
export const CASES = [
  // Scalars
  ["int32 v = 1;", "int64 v = 1;", "safe misread safe rejected", "type_changed"],
  ["uint32 v = 1;", "int64 v = 1;", "safe misread safe rejected", "type_changed"],
  ["int64 v = 1;", "uint64 v = 1;", "misread misread rejected rejected", "type_changed"],
  ["sint32 v = 1;", "sint64 v = 1;", "safe misread safe rejected", "type_changed"],
  ["fixed32 v = 1;", "sfixed32 v = 1;", "misread misread rejected rejected", "type_changed"],
  ["fixed32 v = 1;", "uint32 v = 1;", "misread misread safe safe", "type_changed"],
  ["fixed64 v = 1;", "double v = 1;", "misread misread misread rejected", "type_changed"],
  ["float v = 1;", "double v = 1;", "misread misread safe rejected", "type_changed"],
  ["int32 v = 1;", "double v = 1;", "misread misread safe rejected", "type_changed"],
  ["bool v = 1;", "uint32 v = 1;", "safe misread rejected rejected", "type_changed"],
  ["bool v = 1;", "sint32 v = 1;", "misread misread rejected rejected", "type_changed"],
  ["optional int64 v = 1;", "optional string v = 1;", "misread misread safe rejected", "type_changed"],
  ["int64 v = 1;", "string v = 1;", "misread misread misread rejected", "type_changed"],
  ["int64 v = 1;", "int64 v = 1 [jstype = JS_NUMBER];", "safe safe safe safe", ""],
  ["int64 v = 1;", "int64 w = 1 [jstype = JS_NUMBER, json_name = 'v'];", "safe safe safe safe", ""],

  // Strings and UTF-8
  ["proto2: optional string v = 1;", "optional string v = 1;", "rejected safe safe safe", "utf8_validation_changed"],
  ["proto2: optional string v = 1;", "proto2: optional bytes v = 1;", "safe safe rejected misread", "type_changed"],
  ["2023: string v = 1;", "2023: string v = 1 [features.utf8_validation = NONE];", "safe rejected safe safe", "utf8_validation_changed"],
  ["proto2: map<string, int32> v = 1;", "map<string, int32> v = 1;", "rejected safe safe safe", "utf8_validation_changed"],
  ["message B { bool on = 1; } B v = 1;", "optional string v = 1;", "safe rejected rejected rejected", "type_changed"],
  ["message B { string s = 1; } B v = 1;", "optional string v = 1;", "rejected rejected rejected rejected", "type_changed"],

  // Numbers and names
  ["int32 a = 1;", "int32 a = 1 [json_name = 'x'];", "safe safe safe misread", "json_name_changed"],
  ["int32 a_b = 1;", "int32 aB = 1;", "safe safe safe safe", ""],
  ["int32 a = 1; int32 b = 2;", "int32 a = 1 [json_name = 'b']; int32 b = 2 [json_name = 'a'];", "safe safe misread misread", "json_name_changed"],
  ["int32 a = 1;", "int32 b = 2 [json_name = 'a'];", "ignored ignored misread misread", "name_reused field_removed field_added"],
  ["int32 a = 1;", "string b = 1;", "misread misread misread misread", "type_changed json_name_changed"],
  ["int32 a = 1; string b = 2;", "string b = 1;", "misread misread ignored safe", "field_removed field_renumbered"],
  ["proto2: optional int32 a_b = 1; optional int32 aB = 2;", "proto2: optional int32 aB = 2; optional int32 a_b = 1;", "safe safe safe safe", ""],

  // Labels and packing
  ["proto2: optional int32 v = 1;", "proto2: repeated int32 v = 1;", "safe misread rejected rejected", "cardinality_changed"],
  ["string v = 1;", "repeated string v = 1;", "presence misread rejected rejected", "cardinality_changed"],
  ["message B {} B v = 1;", "message B {} repeated B v = 1;", "safe misread rejected rejected", "cardinality_changed"],
  ["repeated int32 v = 1;", "repeated int64 v = 1 [packed = false];", "safe misread safe rejected", "type_changed"],
  ["repeated fixed32 v = 1;", "repeated fixed64 v = 1;", "rejected misread safe rejected", "type_changed"],
  ["repeated int32 v = 1;", "bytes v = 1;", "misread rejected rejected rejected", "cardinality_changed"],

  // Required fields and defaults
  ["proto2: required int32 v = 1;", "proto2: ", "ignored rejected ignored rejected", "field_removed field_required"],
  ["proto2: required int32 v = 1;", "int32 v = 1;", "presence rejected presence rejected", "presence_changed field_required"],
  ["proto2: required int32 v = 1;", "proto2: required int32 v = 2;", "rejected rejected safe safe", "field_renumbered"],
  ["proto2: required int32 v = 1 [default = 1];", "proto2: required int32 v = 1 [default = 2];", "safe safe safe safe", ""],
  ["proto2: required int32 id = 1; optional int64 v = 2;", "proto2: required int32 id = 1; optional int32 v = 2;", "misread safe rejected safe", "type_changed"],
  ["proto2: optional int32 v = 1;", "proto2: optional int32 v = 1 [default = 0];", "safe safe safe safe", ""],
  ["proto2: optional string v = 1 [default = 'x'];", "proto2: optional string v = 1;", "misread misread misread misread", "default_changed"],
  ["proto2: optional int32 v = 1 [default = 5];", "int32 v = 1;", "misread misread misread misread", "default_changed presence_changed"],
  ["proto2: optional double v = 1 [default = nan];", "proto2: optional double w = 1 [default = nan, json_name = 'v'];", "safe safe safe safe", ""],
  ["proto2: message A {} optional A v = 1;", "proto2: message B { required int32 id = 1; } optional B v = 1;", "rejected ignored rejected ignored", "field_required field_added"],

  // Enums
  [`${HUE} Hue v = 1;`, "enum Hue { NONE = 0; RED = 2; } Hue v = 1;", "misread misread safe safe", "enum_value_renumbered"],
  [`${HUE} Hue v = 1;`, "enum Hue { NONE = 0; } Hue v = 1;", "safe safe ignored safe", "enum_value_removed"],
  [`${HUE} Hue v = 1;`, "enum Hue { NONE = 0; TEAL = 1; RED = 2; } Hue v = 1;", "misread misread safe ignored", "enum_value_renumbered enum_number_reused enum_value_added"],
  [`${HUE} Hue v = 1;`, "enum Hue { UNSET = 0; RED = 1; } Hue v = 1;", "safe safe safe safe", ""],
  [`${HUE} repeated Hue v = 1;`, "enum Hue { UNSET = 0; RED = 1; } repeated Hue v = 1;", "safe safe misread misread", "enum_value_renamed"],
  [`${HUE} Hue v = 1;`, "enum Hue { option allow_alias = true; NONE = 0; RED = 1; CRIMSON = 1; } Hue v = 1;", "safe safe safe safe", ""],
  [`${HUE} Hue v = 1;`, "enum Hue { option allow_alias = true; NONE = 0; CRIMSON = 1; RED = 1; } Hue v = 1;", "safe safe safe misread", "enum_value_renamed"],
  ["enum Hue { option allow_alias = true; NONE = 0; RED = 1; ROT = 1; } Hue v = 1;", "enum Hue { option allow_alias = true; NONE = 0; ROT = 1; RED = 1; } Hue v = 1;", "safe safe safe safe", ""],
  [`${HUE} Hue v = 1;`, "uint32 v = 1;", "misread misread rejected rejected", "type_changed"],
  [`proto2: ${HUE} optional Hue v = 1;`, "proto2: optional int32 v = 1;", "safe ignored rejected ignored", "type_changed"],
  [`proto2: ${HUE} required Hue v = 1;`, "proto2: enum Hue { NONE = 0; RED = 1; TEAL = 2; } required Hue v = 1;", "safe rejected safe rejected", "enum_value_added"],
  [`proto2: ${HUE} map<int32, Hue> v = 1;`, "proto2: enum Hue { NONE = 0; RED = 1; TEAL = 2; } map<int32, Hue> v = 1;", "safe ignored safe ignored", "enum_value_added"],
  [`proto2: ${HUE} repeated Hue v = 1;`, "proto2: enum Hue { RED = 1; NONE = 0; } repeated Hue v = 1;", "safe safe safe safe", ""],
  [`2026: ${HUE} Hue v = 1;`, "2026: enum Hue { NONE = 0; RED = 1 [(pb.enumvalue.json).string = 'red']; } Hue v = 1;", "safe safe safe misread", "enum_value_renamed"],
  [`2026: ${HUE} Hue v = 1;`, "2026: enum Hue { NONE = 0; CRIMSON = 1 [(pb.enumvalue.json).string = 'RED']; } Hue v = 1;", "safe safe safe safe", ""],
  [`${HUE} optional string v = 1;`, `${HUE} optional Hue v = 1;`, "misread misread misread rejected", "type_changed"],

  // Maps
  ["proto2: map<int32, bool> v = 1;", "proto2: message B { required int32 id = 1; } map<int32, B> v = 1;", "rejected misread rejected rejected", "type_changed"],
  ["proto2: map<int32, bool> v = 1;", "proto2: message E { optional int32 key = 1; optional bool value = 2; required int32 id = 3; } repeated E v = 1;", "rejected misread rejected rejected", "cardinality_changed"],
  ["map<int64, bool> v = 1;", "map<int32, bool> v = 1;", "misread safe rejected safe", "type_changed"],
  ["map<int32, bool> v = 1;", "map<string, bool> v = 1;", "misread misread safe rejected", "type_changed"],
  ["map<string, int32> v = 1;", "map<string, int64> v = 1;", "safe misread safe rejected", "type_changed"],
  ["message A { int64 n = 1; } map<string, A> v = 1;", "message B { int32 n = 1; } map<string, B> v = 1;", "misread safe rejected safe", "type_changed"],
  ["map<string, int32> v = 1;", "message E { optional string k = 1; optional int32 n = 2; } repeated E v = 1;", "safe misread rejected rejected", "cardinality_changed"],
  ["map<string, int32> v = 1;", "map<string, int32> w = 1 [json_name = 'v'];", "safe safe safe safe", ""],

  // Oneofs
  ["optional int32 a = 1; optional int32 b = 2;", "oneof o { int32 a = 1; int32 b = 2; }", "misread safe rejected safe", "oneof_conflict"],
  ["oneof o { int32 a = 1; int32 b = 2; }", "oneof p { int32 a = 1; } oneof q { int32 b = 2; }", "safe misread safe rejected", "oneof_conflict"],
  ["oneof o { int32 a = 1; int32 b = 2; }", "oneof p { int32 b = 2; int32 a = 1; }", "safe safe safe safe", ""],
  ["int32 a = 1;", "oneof o { int32 a = 1; }", "presence presence presence presence", "presence_changed"],
  ["optional int32 a = 1;", "oneof o { int32 a = 1; int32 b = 2; }", "safe ignored safe ignored", "field_added"],

  // Messages, groups and extensions
  ["proto2: message A { required int32 id = 1; } optional A a = 1; optional A b = 2;", "proto2: message A { required int32 id = 1; } optional A a = 2; optional A b = 1;", "misread misread safe safe", "field_renumbered"],
  ["message A { A next = 1; int32 n = 2; } A v = 1;", "message B { C next = 1; int32 n = 2; } message C { B next = 1; sint32 n = 2; } B v = 1;", "misread misread safe safe", "type_changed"],
  ["message A { int64 n = 1; } A v = 1;", "message B { int32 n = 1; } B w = 1;", "misread safe misread misread", "type_changed json_name_changed"],
  ["message A {} A v = 1;", "message A {} A v = 2;", "misread misread safe safe", "field_renumbered"],
  ["2023: M v = 1;", "2023: M v = 1 [features.message_encoding = DELIMITED];", "misread misread safe safe", "message_encoding_changed"],
  ["proto2: optional group G = 1 { optional int32 n = 2; }", "2023: message G { int32 n = 2; } G g = 1 [features.message_encoding = DELIMITED];", "safe safe safe safe", ""],
  ["proto2: message M { extensions 1 to 9; } extend M { optional int32 a = 1; }", "proto2: message M { extensions 1 to 9; } extend M { optional int32 b = 1; }", "safe safe misread misread", "json_name_changed"],
  ["proto2: message M { extensions 1 to 9; } extend M { optional int32 a = 1; }", "proto2: optional int32 a = 1;", "safe safe misread misread", "json_name_changed"],
  ["proto2: message M { extensions 1 to 9; } extend M { optional int64 a = 1; }", "proto2: message M { extensions 1 to 9; } extend M { optional int32 a = 1; }", "misread safe rejected safe", "type_changed"],
  ["message A { int32 n = 1; } message B { string s = 1; } A a = 1; B b = 2;", "message B { int32 n = 1; } message A { string s = 1; } B a = 1; A b = 2;", "safe safe safe safe", ""],
  ["message A { int32 n = 1; } A a = 1; A b = 2;", "message B { int32 n = 1; } message A { sint32 n = 1; } B a = 1; A b = 2;", "misread misread safe safe", "type_changed"],

  // Well-known types
  [`${PB}.Int32Value v = 1;`, "proto2: message B { optional int32 value = 1; required int32 id = 2; } optional B v = 1;", "rejected presence rejected rejected", "type_changed"],
  [`${PB}.Duration v = 1;`, "message B { oneof o { int64 seconds = 1; int32 nanos = 2; } } B v = 1;", "misread presence rejected rejected", "type_changed"],
  [`${PB}.Any v = 1;`, "optional string v = 1;", "rejected rejected rejected rejected", "type_changed"],
  [`${PB}.Int32Value v = 1;`, `${PB}.Int64Value v = 1;`, "safe misread safe rejected", "type_changed"],
  [`${PB}.Int32Value v = 1;`, "message B { int32 value = 1; } B v = 1;", "safe safe rejected rejected", "type_changed"],
  [`repeated ${PB}.StringValue v = 1;`, "repeated string v = 1;", "misread rejected safe safe", "type_changed"],
  [`${PB}.Timestamp v = 1;`, `${PB}.Duration v = 1;`, "safe safe rejected rejected", "type_changed"],
  [`${PB}.Timestamp v = 1;`, "message T { int64 seconds = 1; int32 nanos = 2; } T v = 1;", "safe safe rejected rejected", "type_changed"],
  [`${PB}.Timestamp v = 1;`, "int64 v = 1;", "misread misread rejected rejected", "type_changed"],
  [`${PB}.Empty v = 1;`, "message B { int32 n = 1; } B v = 1;", "safe ignored safe ignored", "field_added"],
  ["optional string v = 1;", `${PB}.Value v = 1;`, "rejected rejected safe rejected", "type_changed"],
  [`${PB}.Struct v = 1;`, "optional bytes v = 1;", "safe rejected rejected rejected", "type_changed"],
  [`${PB}.Any v = 1;`, "message B { string type_url = 1; bytes value = 2; } B v = 1;", "safe safe rejected rejected", "type_changed"],
];
