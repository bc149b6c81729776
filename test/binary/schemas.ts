const scalars = [
  "double",
  "float",
  "int64",
  "uint64",
  "int32",
  "fixed64",
  "fixed32",
  "bool",
  "string",
  "bytes",
  "uint32",
  "sfixed32",
  "sfixed64",
  "sint32",
  "sint64",
];
const each = (label) => scalars.map((type, index) => `${label} ${type} f_${type} = ${index + 1};`).join("\n");

export const SCHEMAS = {
  "three.proto": `
    syntax = "proto3";
    package three;
    import "google/protobuf/wrappers.proto";
    import "two.proto";
    enum Color { NONE = 0; RED = 1; }
    message Implicit { ${each("")} }
    message Explicit { ${each("optional")} }
    message Lists { ${each("repeated")} }
    message Node {
      int32 id = 1;
      Node child = 2;
      repeated Node children = 3;
      string name = 4;
      oneof pick { int32 number = 5; Node nested = 7; string text = 8; }
      Color color = 6;
      google.protobuf.Int32Value count = 9;
      two.Legacy legacy = 10;
      bytes data = 11;
      int32 far = 536870911;
    }
    message Maps {
      map<string, int32> by_name = 1;
      map<int64, string> by_long = 2;
      map<bool, Node> by_flag = 3;
      map<sint32, bool> by_int = 4;
      map<fixed64, double> by_fixed = 5;
    }
    message Forms {
      int64 text = 1 [jstype = JS_STRING];
      uint64 number = 2 [jstype = JS_NUMBER];
      repeated sfixed64 numbers = 3 [jstype = JS_NUMBER];
      repeated sint64 texts = 4 [jstype = JS_STRING];
    }`,
  "two.proto": `
    syntax = "proto2";
    package two;
    enum Size { SMALL = 1; LARGE = 2; }
    enum Level { LOW = 0; HIGH = 1; }
    message Legacy {
      optional int32 amount = 1 [default = 7];
      optional string text = 2 [default = "a\\"b"];
      optional Size size = 3;
      repeated Size sizes = 4 [packed = true];
      map<int32, Level> levels = 5;
      optional group Part = 6 { optional int32 x = 1; optional Legacy inner = 2; }
      repeated int32 loose = 7;
      optional bytes blob = 8 [default = "\\001\\377"];
      optional double ratio = 9 [default = -inf];
    }
    message Strict { required int32 id = 1; repeated Strict more = 2; map<string, Strict> named = 3; }
    message Host { optional int32 before = 1; optional int32 after = 200; extensions 100 to 199, 1000 to max; }
    extend Host {
      optional int32 level = 100 [default = 3];
      repeated Size ext_sizes = 101 [packed = true];
      optional Legacy detail = 1000;
      optional group Note = 1001 { optional string body = 1; }
      optional Strict strict = 1002;
    }
    message Set { option message_set_wire_format = true; extensions 4 to max; }
    message Item { extend Set { optional Item item = 2000000000; } optional int32 n = 1; }`,
};
