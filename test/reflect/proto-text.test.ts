import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "tagwire/compiler";
import { loadProtos } from "tagwire/node";
import { descriptorOf, Registry, toProtoText } from "tagwire/reflect";
import { Duration, FileDescriptorProto } from "tagwire/wkt";
import { expect, test } from "vitest";
import { GOOGLEAPIS, googleapisFiles } from "../../scripts/references.js";
import { reprint } from "../../scripts/reprint.js";
import { editions } from "../compiler/cases/editions.js";
import { linking } from "../compiler/cases/linking.js";
import { options } from "../compiler/cases/options.js";
import { rules } from "../compiler/cases/rules.js";
import { syntax } from "../compiler/cases/syntax.js";
import { errorOf, outcome } from "../support/codecs.js";
import { protoc } from "../support/protoc.js";
import { succeed, workspace } from "../support/workspace.js";

const load = (sources) =>
  new Registry().load(compile(["a.proto"], { sources, includeSourceInfo: true }).files);

const TIDY = `// Licence.

// About the file.
syntax = "proto2";

package demo.v1;

import public "google/protobuf/descriptor.proto"; // Why.

option java_package = "demo \\"é\\"\\n";

extend google.protobuf.FieldOptions {
  optional Rule rule = 5000;
  repeated float limits = 5001;
}

/* A block. */
message Rule { // After the brace.

  // Detached.

  // Leading.
  optional string demo = 1 [default = "a\\001", json_name = "D"]; // Trailing.

  map<int32, Rule> more = 2 [(.demo.v1.limits) = 0.1, (.demo.v1.limits) = -inf];
  // Trailing, on
  // two lines.

  enum Kind {
    option allow_alias = true;

    A = -1 [deprecated = true];
    B = -1;
    reserved 5 to max;
  }

  oneof choice {
    Kind kind = 3 [(.demo.v1.rule) = {
      demo: "x"
      kind: A
    }];

    group Part = 4 {
      required bytes data = 1 [default = "\\377"];
    }
  }

  // Gone.
  reserved 6, 8 to 9;

  reserved "old";
  extensions 100 to max;
}

service Rules {
  rpc Watch(stream Rule) returns (stream Rule.Part) {
    option idempotency_level = NO_SIDE_EFFECTS;
  }

  rpc Get(Rule) returns (Rule);
}
`;

test("a tidy schema is printed as it was written", () => {
  expect(toProtoText(load({ "a.proto": TIDY }).findFile("a.proto"))).toBe(TIDY);
});

test("a declaration is printed alone", () => {
  expect(toProtoText(descriptorOf(Duration))).toBe(
    "message Duration {\n  int64 seconds = 1;\n  int32 nanos = 2;\n}\n",
  );
  expect(errorOf(() => toProtoText(descriptorOf(Duration).fields[0])).code).toBe("invalid_type");
});

test("the valid schemas of the compiler's tables come back the same, with or without source info", () => {
  // What the manual excepts: checks waived by an option of source retention, maps in options, and the sign of a NaN.
  const isExcepted = /enforce_naming_style|enforce_proto_limits|map (?:= )?\{ key|-nan/;
  const valid = [syntax, linking, rules, options, editions]
    .flat()
    .filter(([verdict]) => /^(?:ok|warning)/.test(verdict))
    .map(([, source, others]) => ({ "a.proto": source, ...others }))
    .filter((sources) => !Object.keys(sources).some((name) => name.startsWith("google/")))
    .filter((sources) => String(sources["a.proto"]).length < 5000)
    .filter((sources) => !isExcepted.test(sources["a.proto"]) && !/= 19000/.test(sources["b.proto"]));
  expect(valid.length).toBeGreaterThan(100);
  const failures = valid.flatMap((sources, index) => {
    const { files } = compile(["a.proto"], { sources, includeSourceInfo: index % 2 === 0 });
    const { value, error } = outcome(() => reprint(new Registry().load(files).files).differences);
    return error || value.some((each) => each.endsWith("differs"))
      ? [[sources["a.proto"], error?.message]]
      : [];
  });
  expect(failures).toEqual([]);
});

test("with retainOptions, a waiver of source retention is printed", () => {
  const source =
    'edition = "2024";\n\noption features.enforce_naming_style = STYLE_LEGACY;\n\nmessage lower {}\n';
  const { files } = compile({ "a.proto": source }, { retainOptions: true });
  expect(toProtoText(new Registry().load(files).files[0])).toBe(source);
});

test("a sample of googleapis keeps its descriptors and comments, and protoc agrees", () => {
  const names = googleapisFiles(400);
  const { texts, differences } = reprint(loadProtos(names, { importPaths: [GOOGLEAPIS] }).files);
  expect(differences).toEqual([]);
  const folder = workspace(texts);
  const [printed, original] = [folder, GOOGLEAPIS].map((root, index) => {
    succeed(protoc(root, [`-o${join(folder, `${index}.binpb`)}`, ...names]));
    return readFileSync(join(folder, `${index}.binpb`));
  });
  expect(printed.equals(original)).toBe(true);
});

test("descriptor.proto, as generated code embeds it, makes the trip", () => {
  const text = toProtoText(descriptorOf(FileDescriptorProto).file);
  const again = new Registry().load(compile({ "google/protobuf/descriptor.proto": text }).files);
  expect(toProtoText(again.files[0])).toBe(text);
});

test("an option that cannot be named is an error, unless it may be left out", () => {
  const { files } = compile({
    "a.proto": `syntax = "proto3"; import "b.proto"; message M { option (mark) = 1; }`,
    "b.proto": `syntax = "proto3"; import "google/protobuf/descriptor.proto";
      extend google.protobuf.MessageOptions { int32 mark = 5000; }`,
  });
  const message = new Registry().load(files.slice(-1), { allowUnresolvable: true }).findDescriptor("M");
  expect(errorOf(() => toProtoText(message))).toMatchObject({ code: "unknown_extension", path: "M" });
  expect(toProtoText(message, { ignoreUnknownOptions: true })).toBe("message M {}\n");
  expect(toProtoText(message, { registry: new Registry().load(files) })).toContain("option (.mark) = 1;");
});
