import { ProtobufError } from "tagwire";
import { fromJsonString, toJson, toJsonString } from "tagwire/json";
import { expect } from "vitest";
import { CODECS, loadInEachCodec, outcome } from "../support/codecs.js";

const imports = ["any", "duration", "empty", "field_mask", "struct", "timestamp", "wrappers"]
  .map((name) => `import "google/protobuf/${name}.proto";`)
  .join("\n");

export const SCHEMAS = {
  "j.proto": `syntax = "proto3"; package j; ${imports}
    enum Color { COLOR_UNSPECIFIED = 0; RED = 1; GREEN = 2; }
    message All {
      int32 small_int = 1; uint32 unsigned = 2; int64 big = 3; uint64 huge = 4; float single = 5; double real = 6;
      bool flag = 7; string text = 8; bytes data = 9; Color color = 10; All child = 11; optional int32 maybe = 12;
      repeated int32 ints = 13; repeated All children = 14; repeated Color colors = 15; repeated string texts = 16;
      map<string, string> labels = 17; map<int32, Color> by_int = 18; map<uint64, All> by_big = 19; map<bool, bytes> by_flag = 20;
      oneof pick { string word = 21; int32 count = 22; google.protobuf.NullValue nothing = 23; }
      int32 renamed = 24 [json_name = "other name"]; int32 odd = 25 [json_name = "größe\\"日本"];
      int64 as_string = 26 [jstype = JS_STRING]; int64 as_number = 27 [jstype = JS_NUMBER];
      repeated double reals = 28; repeated float singles = 29; repeated fixed32 naturals = 30; repeated sint64 bigs = 31;
      Known known = 32;
    }
    message Known {
      google.protobuf.Any any = 1; google.protobuf.Timestamp time = 2; google.protobuf.Duration span = 3;
      google.protobuf.FieldMask mask = 4; google.protobuf.Struct struct = 5; google.protobuf.Value value = 6;
      repeated google.protobuf.Value values = 7; map<string, google.protobuf.Value> by_name = 8;
      google.protobuf.Int32Value limit = 9; repeated google.protobuf.Int64Value limits = 10; google.protobuf.Empty empty = 11;
    }
    message Hostile {
      string constructor = 1; int32 a = 2 [json_name = "__proto__"]; int32 b = 3 [json_name = "\\"+process.exit(9)+\\"\`\\n*/"];
    }
    message Numbered { int32 a = 1; int32 b = 2 [json_name = "7"]; }`,
  "old.proto": `syntax = "proto2"; package old;
    enum Size { SMALL = 1; LARGE = 2; }
    message Old {
      required int32 id = 1; optional string raw = 2; optional Size size = 3; optional int32 fallback = 4 [default = 7];
      repeated group Part = 5 { optional int32 n = 1; }
      extensions 100 to 200;
    }
    extend Old { optional string note = 100; repeated Size sizes = 101; }
    message Clash { optional int32 foo_bar = 1; optional int32 fooBar = 2; }`,
  "named.proto": `edition = "2026"; package named; import option "google/protobuf/json_enumvalue_options.proto";
    enum Mode { MODE_UNSPECIFIED = 0; MODE_FAST = 1 [(pb.enumvalue.json).string = "fast"]; MODE_ODD = 2 [(pb.enumvalue.json).string = "\\"速\\""]; }
    message Job { repeated Mode modes = 1; }`,
};

export const loaded = await loadInEachCodec(SCHEMAS);

/** Runs `action` with each codec's type, demands one outcome from all, and returns or throws it. */
function inEachCodec(name, options, action) {
  const [first, ...others] = CODECS.map((codec) => {
    const registry = loaded[codec];
    return outcome(() => action(registry.messageType(name), { registry, ...options }));
  });
  expect(others).toStrictEqual([first, first]);
  if (first.error === undefined) return first.value;
  expect(first.error).toBeInstanceOf(ProtobufError);
  throw first.error;
}

export const parse = (name, text, options) =>
  inEachCodec(name, options, (type, all) => fromJsonString(type, text, all));

export const print = (name, message, options) =>
  inEachCodec(name, options, (type, all) => {
    const text = toJsonString(type, message, all);
    if (!text.includes("constructor")) expect(JSON.parse(text)).toStrictEqual(toJson(type, message, all));
    return text;
  });

/** The canonical spelling of JSON text. */
export const respell = (name, text, options) => print(name, parse(name, text, options), options);
