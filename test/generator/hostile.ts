// Schemas whose names, comments and defaults have broken other generators.

const words = (text) => text.trim().split(/\s+/);

export const TYPE_NAMES = words(`
  Object Array Error Uint8Array Map Set Promise Symbol BigInt Number String Boolean Function Record Partial Readonly
  Message Holder NaN Infinity undefined globalThis constructor __proto__ toString __esModule then exports require module
  class default delete function import new null this typeof void await yield let static eval arguments interface
  any never unknown number object symbol bigint boolean type namespace declare abstract async of as is asserts out
  global keyof infer readonly unique satisfies accessor using from get set a b d e g h i k m o p r s t v w x z _ __`);

export const FIELD_NAMES = words(`
  constructor __proto__ toString valueOf hasOwnProperty to_JSON prototype class new this case value length then
  unknown _1 _ line_2 m r w`);

const fields = (names, type) =>
  names.map((name, index) => `optional ${type(name)} ${name} = ${index + 1};`).join("\n");

export const HOSTILE = {
  "names.proto": `syntax = "proto2"; package names;
    ${TYPE_NAMES.map((name) => `message ${name} { optional .names.${name} self = 1; optional bytes data = 2; optional double ratio = 3 [default = nan]; map<int64, bytes> more = 4; }`).join("\n")}
    message Fields { ${fields(FIELD_NAMES, () => "int32")} }
    message Members { oneof toLocaleString { ${fields(FIELD_NAMES, () => "int32").replaceAll("optional ", "")} } }`,
  "enums.proto": `syntax = "proto2"; package enums;
    ${TYPE_NAMES.map((name, index) => `enum ${name} { V${index} = ${index + 1}; }`).join("\n")}
    message Holds { ${TYPE_NAMES.map((name, index) => `repeated .enums.${name} f${index} = ${index + 1};`).join("\n")} }
    message Values { enum Odd { __proto__ = 1; constructor = -2; kind = 3; source = 4; default = 5; } optional Odd odd = 1 [default = constructor]; }`,
  "deep/er/user.proto": `syntax = "proto2"; package user; import "names.proto"; import "enums.proto"; import "no package.proto";
    message Object { ${TYPE_NAMES.map((name, index) => `optional .names.${name} m${index} = ${index + 1}; optional .enums.${name} e${index} = ${index + 501};`).join("\n")} optional bytes data = 1000; extensions 2000 to max; }
    extend Object { optional names.Object p = 2000; repeated .user.Object __proto__ = 2001; optional Bare class = 2002; }
    service Error { rpc constructor(Object) returns (names.p); rpc __proto__(Object) returns (Object); rpc Get(Object) returns (Object); rpc get(Object) returns (Object); }`,
  "no package.proto": "\ufeffmessage Bare {}\r\n",
  "clash.proto": `syntax = "proto2"; package clash;
    message A { message B { optional int32 nested = 1; } }
    message A_B { optional int32 outer = 1; }
    message Twice { optional int32 a__b = 2; optional int32 a_b = 1; oneof aB { int32 c = 3; } }
    message Reversed { oneof aB { int32 c = 3; } optional int32 a_b = 1; optional int32 a__b = 2; }`,
  "text.proto": `syntax = "proto2"; package text;
    // Ends */ early, @ts-nocheck, \${code} and \u2028 a separator.
    //${"#"} sourceMappingURL=x
    message Defaults {
      option deprecated = true;
      optional string quote = 1 [default = "\\"'\\\\\\n\${x}\`</script>\\u2028@@protoc_insertion_point(imports)"]; // Trailing.
      optional bytes data = 2 [default = "\\000\\377\\x41"];
      optional double big = 3 [default = 9e9]; optional double low = 4 [default = -inf]; optional float zero = 5 [default = -0.0];
      optional uint64 max = 6 [default = 18446744073709551615]; optional sint64 text = 7 [default = -3, jstype = JS_STRING];
      optional Alias alias = 8 [default = SECOND]; optional float tenth = 9 [default = 0.1];
    }
    enum Alias { option allow_alias = true; NONE = 0; FIRST = 1; /* Same number. */ SECOND = 1 [deprecated = true]; }`,
};
