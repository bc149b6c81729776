import { DESCRIPTOR, e2023, proto2, proto3 } from "./schema.js";

const b = (source) => ({ "b.proto": source });
const SET = "message S { option message_set_wire_format = true; extensions 4 to max; }";
const declared = (declarations, extension = "") =>
  proto2(`message M { extensions 1 to 9 [${declarations}]; } ${extension && `extend M { ${extension} }`}`);
const ONE = 'declaration = { number: 1, full_name: ".a", type: "int32" }';

export const rules = [
  [
    "ok",
    proto2(
      "message M { optional bool a = 18999; optional bool b = 20000; reserved 19000; extensions 19001; }",
    ),
  ],
  ["ok", proto3('import public "b.proto";'), b(proto3("message B { bool a = 19000; }"))],
  ["invalid_field_number", proto3("message M { bool a = 0; }")],
  ...["(o) = { a: true }", "(o).a = true", "(o).m.m = { a: true }"].map((option) => [
    "invalid_field_number",
    proto3(`import "google/protobuf/descriptor.proto"; option ${option}; message M { bool a = 0; M m = 1; }
      extend google.protobuf.FileOptions { M o = 5000; }`),
  ]),
  ["invalid_field_number", proto3("message M { bool a = 536870912; }")],
  ["invalid_field_number", proto3("message M { bool a = 19000; }")],
  [
    "invalid_field_number",
    proto2("message M { extensions 1 to max; } extend M { optional bool a = 19999; }"),
  ],
  ["invalid_field_number", proto2("message M { extensions 1 to 9; } extend M { optional bool a = 10; }")],
  ["invalid_field_number", proto2("message M {} extend M { optional bool a = 0; }")],
  ["duplicate_number", proto3("message M { bool a = 1; oneof o { bool b = 1; } }")],
  [
    "duplicate_number",
    proto2("message M { extensions 1; } extend M { optional bool a = 1; optional bool b = 1; }"),
  ],
  [
    "warning duplicate_number",
    proto2('import "b.proto"; extend B { optional bool a = 1; }'),
    b(proto2("message B { extensions 1; } extend B { optional bool b = 1; }")),
  ],

  [
    "ok",
    proto2(
      "message M { reserved 1, 3 to 5, 100 to max; extensions 2, 6 to 9 [verification = UNVERIFIED]; reserved 'a'; }",
    ),
  ],
  ["ok", proto2("message M { reserved 536870912 to 2147483646; }")],
  ["ok", proto2("enum E { A = 0; reserved 1 to max; }")],
  ["invalid_range", proto2("message M { reserved 0; }")],
  ["invalid_range", proto2("message M { reserved 5 to 4; }")],
  ["invalid_range", proto2("message M { extensions 0 to 4; }")],
  ["invalid_range", proto2("message M { extensions 5 to 1; }")],
  ["invalid_range", proto2("message M { extensions 1 to 536870912; }")],
  ["invalid_range", proto2("enum E { A = 0; reserved 2 to 1; }")],
  ["overlapping_ranges", proto2("message M { reserved 1 to 5; reserved 5; }")],
  ["overlapping_ranges", proto2("message M { extensions 3 to 4, 1 to max; }")],
  ["overlapping_ranges", proto2("message M { extensions 1 to 5; reserved 2; }")],
  ["overlapping_ranges", proto2("enum E { A = 0; reserved -5 to -1, -1; }")],
  ["reserved_number", proto2("message M { reserved 1 to 5; optional bool a = 5; }")],
  ["reserved_number", proto2("message M { extensions 1 to 5; optional bool a = 1; }")],
  ["reserved_number", proto2("enum E { A = 0; reserved 0; }")],
  ["reserved_name", proto2('message M { reserved "a"; optional bool a = 1; }')],
  ["reserved_name", proto2('message M { reserved "a", "a"; }')],
  ["reserved_name", e2023("enum E { A = 0; reserved A; }")],
  ["reserved_name", e2023("enum E { A = 0; reserved B, B; }")],
  [
    "empty_oneof",
    proto2(
      `${DESCRIPTOR} extend google.protobuf.OneofOptions { optional bool x = 5000; } message M { oneof o { option (x) = true; } }`,
    ),
  ],

  ["ok", proto3("enum E { option allow_alias = true; A = 0; E_A = 0; }")],
  ["ok", proto3("enum E { A_B = 0; AB = 1; E_ = 2; }")],
  ["ok", proto2("enum E { A = 1; }")],
  ["empty_enum", proto2("enum E {}")],
  ["first_enum_value", proto3("enum E { A = 1; B = 0; }")],
  ["first_enum_value", e2023("enum E { A = 1; }")],
  ["duplicate_number", proto2("enum E { A = 1; B = 1; }")],
  ["invalid_option", proto3("enum E { option allow_alias = true; A = 0; }")],
  ["invalid_option", proto3("enum E { option allow_alias = false; A = 0; }")],
  ["enum_name_conflict", proto3("enum FooBar { FOO_BAR_X = 0; X = 1; }")],
  ["enum_name_conflict", proto3("enum E { a = 0; A = 1; }")],
  ["enum_name_conflict", proto2("enum E { A_1 = 0; A1 = 1; }")],
  ["enum_name_conflict", proto2("enum E { A__B = 0; _A_B_ = 1; }")],
  [
    "enum_name_conflict",
    proto3("enum E { option deprecated_legacy_json_field_conflicts = true; a = 0; A = 1; }"),
  ],
  [
    "warning enum_name_conflict",
    proto2("enum E { option deprecated_legacy_json_field_conflicts = true; a = 0; A = 1; }"),
  ],

  [
    "ok",
    proto3(
      'message M { bool line_2 = 1; bool Foo = 2; bool foo = 3; bool a__b_ = 4; bool c = 5 [json_name = ""]; }',
    ),
  ],
  [
    "ok",
    proto3("message M { option deprecated_legacy_json_field_conflicts = true; bool a_b = 1; bool aB = 2; }"),
  ],
  ["ok", proto2('message M { extensions 1; } extend M { optional bool a_b = 1 [json_name = "aB"]; }')],
  ["json_name_conflict", proto3("message M { bool a_b = 1; bool aB = 2; }")],
  ["json_name_conflict", proto3('message M { bool a_b = 1 [json_name = "x"]; bool aB = 2; }')],
  ["json_name_conflict", proto3('message M { bool a = 1; bool b = 2 [json_name = "a"]; }')],
  [
    "json_name_conflict",
    proto2('message M { optional bool a = 1 [json_name = "x"]; optional bool b = 2 [json_name = "x"]; }'),
  ],
  ["warning json_name_conflict", proto2("message M { optional bool a_b = 1; optional bool aB = 2; }")],
  [
    "warning json_name_conflict",
    proto2('message M { optional bool a = 1; optional bool b = 2 [json_name = "a"]; }'),
  ],
  [
    "warning json_name_conflict",
    e2023("message M { option features.json_format = LEGACY_BEST_EFFORT; bool a_b = 1; bool aB = 2; }"),
  ],
  ["invalid_json_name", proto3('message M { bool a = 1 [json_name = "[a]"]; }')],
  ["invalid_json_name", proto3('message M { bool a = 1 [json_name = "a\\0"]; }')],
  [
    "invalid_json_name",
    proto2('message M { extensions 1; } extend M { optional bool a = 1 [json_name = "b"]; }'),
  ],
  ["duplicate_option", proto3('message M { bool a = 1 [json_name = "b", json_name = "b"]; }')],

  ["ok", proto2("enum E { A = 0; } message M { map<sfixed64, E> a = 1; }")],
  ["invalid_map", proto3("message M { map<float, bool> a = 1; }")],
  ["invalid_map", proto3("message M { map<bytes, bool> a = 1; }")],
  ["invalid_map", proto3("message M { map<M, bool> a = 1; }")],
  ["invalid_map", proto3("enum E { A = 0; } message M { map<E, bool> a = 1; }")],
  ["invalid_map", proto2("enum E { A = 1; } message M { map<bool, E> a = 1; }")],
  ["invalid_map", proto3("message M { map<bool, bool> a = 1; repeated AEntry b = 2; }")],
  ["invalid_map", proto3("message M { map<bool, bool> a = 1; } message N { repeated M.AEntry a = 1; }")],
  ["invalid_option", proto3("message M { option map_entry = true; }")],
  ["invalid_option", proto3("message M { option map_entry = false; }")],

  [
    "ok",
    proto2(
      "message M { repeated bool a = 1 [packed = true]; optional string b = 2 [packed = false, ctype = CORD]; }",
    ),
  ],
  [
    "ok",
    proto2(
      "message M { optional M a = 1 [lazy = true]; map<bool, M> b = 2 [unverified_lazy = true]; optional M c = 3 [weak = true]; }",
    ),
  ],
  [
    "ok",
    proto3(
      "message M { repeated fixed64 a = 1 [jstype = JS_STRING]; bool b = 2 [jstype = JS_NORMAL, lazy = false, ctype = CORD]; }",
    ),
  ],
  ["invalid_option", proto2("message M { optional bool a = 1 [packed = true]; }")],
  ["invalid_option", proto3("message M { repeated string a = 1 [packed = true]; }")],
  ["invalid_option", proto3("message M { string a = 1 [lazy = true]; }")],
  ["invalid_option", proto2("message M { optional group G = 1 [unverified_lazy = true] {} }")],
  [
    "invalid_option",
    proto2("message M { extensions 1; } extend M { optional M a = 1 [unverified_lazy = true]; }"),
  ],
  ["invalid_option", proto3("message M { uint32 a = 1 [jstype = JS_NUMBER]; }")],
  ["invalid_option", proto3("message M { map<int64, int64> a = 1 [jstype = JS_STRING]; }")],

  [
    "ok",
    proto3(
      `${DESCRIPTOR} extend google.protobuf.ExtensionRangeOptions { optional bool a = 5000; bool b = 5001; }`,
    ),
  ],
  ["not_in_edition", proto3("message M { required bool a = 1; }")],
  ["not_in_edition", proto3("message M { bool a = 1 [default = true]; }")],
  ["not_in_edition", proto3("message M { group G = 1 {} }")],
  ["not_in_edition", proto3("message M { extensions 1; }")],
  ["not_in_edition", proto3("message M { option message_set_wire_format = true; }")],
  [
    "not_in_edition",
    proto3('import "b.proto"; extend B { bool a = 1; }'),
    b(proto2("message B { extensions 1; }")),
  ],
  ["not_in_edition", proto3(`${DESCRIPTOR} extend google.protobuf.FeatureSet { bool a = 9995; }`)],
  [
    "closed_enum",
    proto3('import "b.proto"; message M { optional E a = 1; }'),
    b(proto2("enum E { A = 0; }")),
  ],
  [
    "closed_enum",
    proto3('import "b.proto"; message M { map<bool, E> a = 1; }'),
    b(proto2("enum E { A = 0; }")),
  ],
  ["invalid_label", proto2("message M { extensions 1; } extend M { required bool a = 1; }")],

  ["ok", proto2(`${SET} message M { extend S { optional M a = 2147483646; } }`)],
  ["ok", proto2("message S { reserved 9 to max; extensions 4; option message_set_wire_format = true; }")],
  [
    "invalid_message_set",
    proto2("message S { option message_set_wire_format = true; optional bool a = 1; }"),
  ],
  ["invalid_message_set", proto2(`${SET} extend S { optional bool a = 4; }`)],
  ["invalid_message_set", proto2(`${SET} extend S { repeated S a = 4; }`)],
  ["invalid_message_set", e2023(`${SET} extend S { S a = 4 [features.message_encoding = DELIMITED]; }`)],

  ["ok", declared(`${ONE}, declaration = { number: 2, reserved: true }`, "optional int32 a = 1;")],
  [
    "ok",
    declared('declaration = { number: 1, full_name: ".a", type: ".M", repeated: true }', "repeated M a = 1;"),
  ],
  ["ok", proto2(`${DESCRIPTOR} extend google.protobuf.FeatureSet { optional bool a = 1500; }`)],
  ["invalid_declaration", declared('declaration = { number: 10, full_name: ".a", type: "int32" }')],
  ["invalid_declaration", declared(`${ONE}, declaration = { number: 1, reserved: true }`)],
  ["invalid_declaration", declared(`${ONE}, declaration = { number: 2, full_name: ".a", type: "bool" }`)],
  ["invalid_declaration", declared("declaration = { number: 1 }")],
  ["invalid_declaration", declared('declaration = { number: 1, type: "bool", reserved: true }')],
  ["invalid_declaration", declared('declaration = { number: 1, full_name: "a", type: "bool" }')],
  ["invalid_declaration", declared('declaration = { number: 1, full_name: ".a..b", type: "bool" }')],
  ["invalid_declaration", declared('declaration = { number: 1, full_name: ".a", type: "M" }')],
  ["invalid_declaration", declared(`${ONE}, verification = UNVERIFIED`)],
  ["invalid_declaration", proto2(`message M { extensions 1, 2 [${ONE}]; }`)],
  ["declaration_mismatch", declared(ONE, "optional int32 b = 1;")],
  ["declaration_mismatch", declared(ONE, "optional sint32 a = 1;")],
  ["declaration_mismatch", declared(ONE, "repeated int32 a = 1;")],
  ["declaration_mismatch", declared(ONE, "optional int32 a = 2;")],
  ["declaration_mismatch", declared("declaration = { number: 1, reserved: true }", "optional int32 a = 1;")],
  ["declaration_mismatch", declared("verification = DECLARATION", "optional int32 a = 1;")],
];
