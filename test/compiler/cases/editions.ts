import { DESCRIPTOR, e2023, e2024, e2026, proto2, proto3, repeat } from "./schema.js";

const field = (declaration, feature) =>
  e2023(
    `enum C { option features.enum_type = CLOSED; A = 1; } message M { ${declaration} = 1 [features.${feature}]; }`,
  );
const imports = (name) => `import "google/protobuf/${name}.proto";`;
const json = (values) => e2026(`${imports("json_enumvalue_options")} enum E { ${values} }`);
const named = (name) => `[(pb.enumvalue.json).string = "${name}"]`;
const support = (text, values = "") =>
  proto2(`enum E { A = 0; ${values} } message M { optional E a = 1 [feature_support = { ${text} }]; }`);
const OWN_FEATURE = `${DESCRIPTOR} extend google.protobuf.FeatureSet { Mine mine = 9995; }
  message Mine { bool on = 1 [targets = TARGET_TYPE_FILE, feature_support = { edition_introduced: EDITION_2023 }]; }`;
const fields = (count) => repeat(count, (i) => `bool f${i} = ${i + 1};`);

export const editions = [
  [
    "ok",
    e2023(
      "option features = { field_presence: IMPLICIT enum_type: CLOSED }; message M { M m = 1; oneof o { E e = 2; } } enum E { A = 1; }",
    ),
  ],
  ["ok", e2023("option features = {}; message M { option features.json_format = ALLOW; }")],
  [
    "ok",
    e2023(
      "option features.message_encoding = DELIMITED; message M { M a = 1; map<string, M> b = 2 [lazy = true]; }",
    ),
  ],
  ["ok", field("int32 a", "field_presence = LEGACY_REQUIRED")],
  ["ok", field("repeated string a", "repeated_field_encoding = EXPANDED")],
  ["ok", field("map<string, int32> a", "utf8_validation = NONE")],
  ["ok", field("map<int32, int32> a", "repeated_field_encoding = EXPANDED")],
  ["ok", field("repeated M a", "message_encoding = DELIMITED")],
  ["ok", e2023("message M { string a = 1 [ctype = CORD, default = 'a']; }")],
  ["ok", e2023('import "b.proto"; option features.(mine).on = true;'), { "b.proto": e2023(OWN_FEATURE) }],
  [
    "ok",
    e2024(`${imports("cpp_features")} ${imports("java_features")} ${imports("go_features")}
      option features.(pb.go).api_level = API_OPEN; option features.(pb.java).large_enum = true;
      option features.(pb.cpp).enum_name_uses_string_view = true; option features.(pb.cpp).string_type = VIEW;
      option features.(pb.go).strip_enum_prefix = STRIP_ENUM_PREFIX_STRIP; option features.enum_type = OPEN;`),
  ],
  [
    "ok",
    e2026(`${imports("c_sharp_features")} ${imports("go_features")} option features.(pb.csharp).nullable_reference_types = true;
      option features.(pb.go).api_level = API_OPEN;`),
  ],
  [
    "warning deprecated_option",
    e2023(`${imports("cpp_features")} option features.(pb.cpp).legacy_closed_enum = true;`),
  ],
  ["warning deprecated_option", proto2("option py_generic_services = true;")],
  ["not_in_edition", proto2("option features.enum_type = OPEN;")],
  ["not_in_edition", proto3("message M { option features = {}; }")],
  ["not_in_edition", e2023("message M { required bool a = 1; }")],
  ["not_in_edition", e2023("message M { group G = 1 {} }")],
  ["not_in_edition", e2023("message M { repeated bool a = 1 [packed = false]; }")],
  ["not_in_edition", e2023("option java_string_check_utf8 = true;")],
  ["not_in_edition", e2023("option features.enforce_naming_style = STYLE2024;")],
  ["not_in_edition", e2024("message M { string a = 1 [ctype = STRING]; }")],
  ["not_in_edition", e2024("option java_multiple_files = true;")],
  ["not_in_edition", e2026("option cc_enable_arenas = true;")],
  [
    "not_in_edition",
    e2024(`${imports("java_features")} option features.(pb.java).use_old_outer_classname_default = true;`),
  ],
  ["not_in_edition", e2024(`${imports("json_enumvalue_options")} enum E { A = 0 ${named("a")}; }`)],
  [
    "not_in_edition",
    proto3('import public "b.proto";'),
    { "b.proto": e2024("option java_multiple_files = true;") },
  ],
  ["invalid_option", e2023("message M { option features.field_presence = IMPLICIT; }")],
  ["invalid_option", e2023("message M { bool a = 1 [features.enum_type = OPEN]; }")],
  ["invalid_option", e2026("option features.enforce_proto_limits = LEGACY_NO_EXPLICIT_LIMITS;")],
  ["invalid_option", e2023("message M { M a = 1 [features.message_encoding = DELIMITED, lazy = true]; }")],
  ["invalid_feature", e2023("option features.field_presence = LEGACY_REQUIRED;")],
  ["invalid_feature", e2023("option features.enum_type = ENUM_TYPE_UNKNOWN;")],
  ["invalid_feature", e2023(`${OWN_FEATURE} option features.(mine).on = true;`)],
  ["invalid_feature", field("repeated bool a", "field_presence = EXPLICIT")],
  ["invalid_feature", field("M a", "field_presence = IMPLICIT")],
  ["invalid_feature", field("bool a", "repeated_field_encoding = EXPANDED")],
  ["invalid_feature", field("repeated string a", "repeated_field_encoding = PACKED")],
  ["invalid_feature", field("bytes a", "utf8_validation = NONE")],
  ["invalid_feature", field("map<bool, bytes> a", "utf8_validation = NONE")],
  ["invalid_feature", field("bool a", "message_encoding = DELIMITED")],
  ["invalid_feature", field("map<bool, M> a", "message_encoding = DELIMITED")],
  ["invalid_feature", e2023("message M { oneof o { bool a = 1 [features.field_presence = EXPLICIT]; } }")],
  [
    "invalid_feature",
    e2023("message M { extensions 1; } extend M { bool a = 1 [features.field_presence = EXPLICIT]; }"),
  ],
  [
    "invalid_label",
    e2023("message M { extensions 1; } extend M { bool a = 1 [features.field_presence = LEGACY_REQUIRED]; }"),
  ],
  ["invalid_default", field("bool a", "field_presence = IMPLICIT, default = true")],
  ["closed_enum", field("C a", "field_presence = IMPLICIT")],
  [
    "closed_enum",
    e2023(
      "option features = { field_presence: IMPLICIT enum_type: CLOSED }; enum E { A = 0; } message M { map<bool, E> a = 1; }",
    ),
  ],

  ["ok", support("edition_introduced: EDITION_2023 edition_removed: EDITION_2023")],
  ["invalid_feature", support("edition_deprecated: EDITION_2023")],
  ["invalid_feature", support("deprecation_warning: 'a'")],
  [
    "invalid_feature",
    support("edition_introduced: EDITION_2024 edition_deprecated: EDITION_2023 deprecation_warning: 'a'"),
  ],
  ["invalid_feature", support("edition_removed: EDITION_2023")],
  ["invalid_feature", support("removal_error: 'a'")],
  [
    "invalid_feature",
    support("edition_introduced: EDITION_2024 edition_removed: EDITION_2023 removal_error: 'a'"),
  ],
  [
    "invalid_feature",
    support(
      "edition_deprecated: EDITION_2023 deprecation_warning: 'a' edition_removed: EDITION_2023 removal_error: 'a'",
    ),
  ],
  [
    "invalid_feature",
    support("edition_introduced: EDITION_2024", "B = 1 [feature_support.edition_introduced = EDITION_2023];"),
  ],
  ["invalid_feature", support("", "B = 1 [feature_support.removal_error = 'a'];")],

  [
    "ok",
    e2024(
      "package a.b_c.d1; message M2 { bool a1_b = 1; bool has_a1_b = 2; bool descriptor = 3; } enum E { A_B2 = 0; }",
    ),
  ],
  ["ok", e2024("option features.enforce_naming_style = STYLE_LEGACY; package A; message m { bool B = 1; }")],
  ["ok", e2024("message M { map<bool, bool> A_b = 1 [features.enforce_naming_style = STYLE_LEGACY]; }")],
  ["ok", e2024("message M { oneof O { option features.enforce_naming_style = STYLE_LEGACY; bool A = 1; } }")],
  ["naming_style", e2024("package a.B;")],
  ["naming_style", e2024("package a_.b;")],
  ["naming_style", e2024("message m {}")],
  ["naming_style", e2024("message A_B {}")],
  ["naming_style", e2024("message M { bool aB = 1; }")],
  ["naming_style", e2024("message M { bool line_2 = 1; }")],
  ["naming_style", e2024("message M { oneof _o { bool a = 1; } }")],
  ["naming_style", e2024("enum e { A = 0; }")],
  ["naming_style", e2024("enum E { A__B = 0; }")],
  ["naming_style", e2024("service s {}")],
  ["naming_style", e2024("message M {} service S { rpc get(M) returns (M); }")],
  ["ok", e2026("message M { bool has_a = 1; bool b_value = 2; map<bool, bool> c = 3; }")],
  ["naming_style", e2026("message M { bool a = 1; bool has_a = 2; }")],
  ["naming_style", e2026("message M { oneof a { bool a_value = 1; } }")],
  ["naming_style", e2026("message M { bool a = 1; oneof clear_a { bool b = 2; } }")],
  ["naming_style", e2026("message M { bool descriptor = 1; }")],
  ["naming_style", e2026("message M { bool a = 1; extensions 2; } extend M { bool get_a = 2; }")],

  ["ok", e2026(`message M { ${fields(1500)} }`)],
  [
    "ok",
    e2026(`message M { option features.enforce_proto_limits = LEGACY_NO_EXPLICIT_LIMITS; ${fields(1501)} }`),
  ],
  ["limit_exceeded", e2026(`message M { ${fields(1501)} }`)],
  ["limit_exceeded", e2026(`message M { oneof o { ${fields(1201)} } }`)],
  ["limit_exceeded", e2026(`message M { ${repeat(1001, (i) => `oneof o${i} { bool f${i} = ${i + 1}; }`)} }`)],
  ["limit_exceeded", e2026(`enum E { ${repeat(1701, (i) => `V${i} = ${i};`)} }`)],

  [
    "ok",
    json(
      `A = 0 ${named("a b")}; B = 1 ${named("1")}; C = 2 ${named("")}; D = 3 ${named("D")}; F = 4 ${named("9999999999")};`,
    ),
  ],
  ["ok", json(`option allow_alias = true; A = 0 ${named("a")}; B = 0 ${named("a")};`)],
  ["ok", json("A = 0 [(pb.enumvalue.json) = {}, deprecated = true];")],
  ["json_name_conflict", json(`A = 0 ${named("B")}; B = 1;`)],
  ["json_name_conflict", json(`A = 0 ${named("x")}; B = 1 ${named("x")};`)],
  ["json_name_conflict", json(`A = 0 ${named("")}; B = 1 [(pb.enumvalue.json) = {}];`)],
  ["invalid_json_name", json(`option allow_alias = true; A = 0 ${named("a")}; B = 0;`)],
  ["invalid_json_name", json(`A = 0 ${named("1")};`)],
  ["invalid_json_name", json(`A = 0 ${named(" +1 ")};`)],
  ["invalid_json_name", json(`A = 0 ${named("a\\0")};`)],
];
