export const SCHEMAS = {
  "marks.proto": `
    syntax = "proto2";
    package marks;
    import "google/protobuf/descriptor.proto";
    enum Level { PUBLIC = 0; SECRET = 1 [debug_redact = true]; }
    message Handling { repeated Level levels = 1; }
    extend google.protobuf.FieldOptions {
      optional bool pii = 50001;
      optional Level level = 50002;
      optional Handling handling = 50003;
      optional bool fleeting = 50004 [retention = RETENTION_SOURCE];
    }`,
  "legacy.proto": `
    syntax = "proto2";
    package m;
    enum Grade { LOW = 0; }
    message Legacy {
      optional int32 id = 1 [default = 7];
      optional Grade grade = 2 [debug_redact = true];
      optional group Part = 3 { optional string open = 4; optional string shut = 5 [debug_redact = true]; }
      extensions 100 to 199;
    }
    message Strict { required string key = 1 [debug_redact = true]; required int32 id = 2; }
    extend Legacy {
      optional string note = 100;
      optional string token = 101 [debug_redact = true];
      optional Legacy nested = 102;
      repeated int32 scores = 103;
    }`,
  "user.proto": `
    syntax = "proto3";
    package m;
    import "google/protobuf/any.proto";
    import "google/protobuf/struct.proto";
    import "google/protobuf/timestamp.proto";
    import "google/protobuf/wrappers.proto";
    import "legacy.proto";
    import "marks.proto";
    enum Role { ROLE_UNSPECIFIED = 0; ADMIN = 1; }
    message Address { string city = 1; string line_2 = 2; string door_code = 3 [debug_redact = true]; }
    message User {
      string display_name = 1;
      optional int32 age = 2;
      string password = 3 [debug_redact = true];
      Address home = 4;
      repeated Address past = 5;
      map<string, Address> places = 6;
      map<string, string> labels = 7;
      repeated string tags = 8;
      oneof contact { string email = 9 [(marks.pii) = true]; Address post = 10; bytes pin = 11 [debug_redact = true]; }
      google.protobuf.Any detail = 12;
      repeated google.protobuf.Any details = 13;
      map<int32, google.protobuf.Any> by_id = 14;
      google.protobuf.Int32Value score = 15;
      google.protobuf.Timestamp seen_at = 16;
      User manager = 17;
      Legacy legacy = 18;
      string motto = 19 [(marks.pii) = false, (marks.level) = PUBLIC];
      string salary = 20 [(marks.level) = SECRET];
      string health = 21 [(marks.handling) = { levels: [PUBLIC, SECRET] }];
      google.protobuf.Struct meta = 22;
      int64 visits = 23 [json_name = "hits"];
      Role role = 24;
      bytes photo = 25;
    }
    message NullableInt { oneof kind { google.protobuf.NullValue null = 1; int32 value = 2; } }
    message NullableRole { oneof kind { Role role = 1; google.protobuf.NullValue none = 2; } }
    message NullableAddress { oneof kind { google.protobuf.NullValue null = 1; Address address = 2; } }`,
};
