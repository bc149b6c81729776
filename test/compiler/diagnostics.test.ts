import { ProtobufError } from "tagwire";
import { compile, formatDiagnostics } from "tagwire/compiler";
import { expect, test } from "vitest";
import { errorOf } from "../support/codecs.js";
import { DESCRIPTOR, e2023, proto2, proto3 } from "./cases/schema.js";

const diagnosticsOf = (source, sources = {}) =>
  errorOf(() => compile({ "a.proto": source }, { sources })).diagnostics;
const marked = ({ excerpt: { text, start, end } }) => text.slice(start, end);
const OPTION = `${DESCRIPTOR} message V { string name = 1; V v = 2; } extend google.protobuf.FileOptions { V value = 5000; }`;

test("one run reports the errors of every phase and every file, in order", () => {
  const source = proto3(`import "b.proto";
    message M {
      int32 a = ;
      Nope b = 2;
      required B c = 3 [depreciated = true];
      bool d = 3;
      oneof o { optional bool e = 4; }
    }
    enum E { A = 1 }
    enum M { Z = 0; }`);
  const error = errorOf(() => compile({ "a.proto": source, "b.proto": proto3("message B { bool a = 0; }") }));
  expect(error).toBeInstanceOf(ProtobufError);
  expect(error).toMatchObject({ name: "SchemaError", code: "invalid_schema", line: 4, column: 17 });
  expect(error.diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}`)).toEqual([
    "a.proto:4 unexpected_token",
    "a.proto:5 unknown_type",
    "a.proto:6 not_in_edition",
    "a.proto:6 unknown_option",
    "a.proto:7 duplicate_number",
    "a.proto:8 invalid_label",
    "a.proto:10 unexpected_token",
    "a.proto:11 duplicate_name",
    "b.proto:2 invalid_field_number",
  ]);
});

test.each([
  [proto3("message M { int a = 1; }"), "int", '"int32"'],
  [proto3("message M { strng a = 1; }"), "strng", '"string"'],
  [proto3("message Person {} message M { map<string, Persn> a = 1; }"), "map<string, Persn>", '"Person"'],
  [proto3("message A { message Inner {} } message M { Inner a = 1; }"), "Inner", '"A.Inner"'],
  [proto3("message A { message B {} } message M { message A {} A.B b = 1; }"), "A.B", '".A.B"'],
  [
    proto3("message M { google.protobuf.Duration a = 1; }"),
    "google.protobuf.Duration",
    'to add `import "google/protobuf/duration.proto";`',
  ],
  [proto3("package p; message M { q.Other a = 1; }"), "q.Other", 'to add `import "other.proto";`'],
  [proto3('import "othr.proto";'), 'import "othr.proto";', '"other.proto"'],
  [proto3('import "timestamp.proto";'), 'import "timestamp.proto";', '"google/protobuf/timestamp.proto"'],
  [proto3("mesage M {}"), "mesage", '"message"'],
  [proto3('option java_pakage = "a";'), "java_pakage", '"java_package"'],
  [proto3("option optimize_for = SPED;"), "SPED", '"SPEED"'],
  [proto2("message M { optional bool a = 1 [defualt = true]; }"), "defualt", '"default"'],
  [proto2("enum E { ALPHA = 1; } message M { optional E a = 1 [default = ALPA]; }"), "ALPA", '"ALPHA"'],
  [proto3(`${OPTION}\noption (valeu) = {};`), "(valeu)", '"value"'],
  [proto3(`${OPTION}\noption value = {};`), "value", '"(value)"'],
  [proto3(`${OPTION}\noption (value) = {\n v { nmae: "a" } };`), "nmae", '"name"'],
])("%j marks %j and suggests %s", (source, text, suggestion) => {
  const [diagnostic, ...rest] = diagnosticsOf(source, { "other.proto": "package p.q; message Other {}" });
  expect([marked(diagnostic), diagnostic.message.split("; did you mean ")[1], rest]).toEqual([
    text,
    `${suggestion}?`,
    [],
  ]);
});

test.each([
  [proto3("enum X { A = 0; } message X {}"), "X", 27, "X", 6],
  [proto3("message M { reserved 2 to 4; bool a = 3; }"), "3", 39, "2 to 4", 22],
  [proto3("message M { message AEntry {} map<bool, bool> a = 1; }"), "a", 47, "AEntry", 21],
  [proto3('option go_package = "a"; option go_package = "b";'), "go_package", 33, "go_package", 8],
])("the clash in %j shows both places", (source, ...places) => {
  const [diagnostic] = diagnosticsOf(source);
  expect([diagnostic, diagnostic.related].flatMap((place) => [marked(place), place.column])).toEqual(places);
});

test.each([
  [proto3("message M { bool a = 19000; }"), "19000"],
  [e2023("message M { option deprecated = true; option features.enum_type = OPEN; }"), "features.enum_type"],
  [e2023("message M { map<bool, bool> a = 1 [features.enum_type = OPEN]; }"), "features.enum_type"],
])("%j has one place, where protoc gives none", (source, text) => {
  expect(diagnosticsOf(source).map(marked)).toEqual([text]);
});

test("columns count as protoc's do, and the caret stands under the text", () => {
  expect(
    formatDiagnostics(
      diagnosticsOf('\ufeffsyntax = "proto3";\r\nmessage M {\r\n\t/* é\x1b */ Nope a = 1; }\r\n'),
    ),
  ).toBe(
    [
      'a.proto:3:19: type "Nope" is not defined [unknown_type]',
      "    3 | \t/* é\ufffd */ Nope a = 1; }",
      "      | \t         ^~~~",
    ].join("\n"),
  );
});

test("colour is there only when asked for", () => {
  const diagnostics = diagnosticsOf("nope");
  expect(formatDiagnostics(diagnostics)).not.toContain("\x1b");
  expect(formatDiagnostics(diagnostics, { color: true })).toContain("\x1b[1;31m^~~~\x1b[0m");
});

test("a file with lone CRs warns if a comment takes the rest of it", () => {
  const codesOf = (source) => compile({ "a.proto": source }).warnings.map(({ code }) => code);
  expect(codesOf("message A {}\r// a\rmessage B {}\r")).toEqual(["line_breaks"]);
  expect(codesOf("message A {}\rmessage B {} // a\r")).toEqual([]);
});
