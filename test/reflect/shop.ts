import { buildFile } from "tagwire/reflect";
import { Any, Int32Value } from "tagwire/wkt";

// One schema twice: as text, and as the builders' specs.

export const SOURCES = {
  "legacy.proto": `syntax = "proto2"; package shop;
    enum Size { SMALL = 1; LARGE = 2; }
    message Legacy {
      required int32 id = 1;
      optional Size size = 2 [default = LARGE];
      optional bytes salt = 3 [default = "\\001"];
      optional group Part = 4 { optional double weight = 1 [default = -inf]; }
      repeated int32 codes = 5 [packed = true];
      optional int64 late = 300 [default = -5];
      reserved 6, 8 to 9; reserved "old";
      extensions 100 to 199;
    }
    extend Legacy { optional string note = 100 [default = "none"]; repeated int32 marks = 101; optional Legacy twin = 102; }`,
  "order.proto": `syntax = "proto3"; package shop;
    import "legacy.proto"; import "google/protobuf/wrappers.proto"; import "google/protobuf/any.proto";
    message Order {
      message Line { string sku = 1; }
      string order_id = 1 [json_name = "ID"];
      optional int32 count = 2;
      oneof payment { string card = 3; Line voucher = 4; }
      Order parent = 5 [deprecated = true];
      repeated Line lines = 6;
      repeated uint64 amounts = 7;
      map<string, Line> by_name = 8;
      map<int64, State> states = 9;
      google.protobuf.Int32Value discount = 10;
      Legacy legacy = 11;
      google.protobuf.Any detail = 12;
      State state = 13;
      map<bool, float> odds = 14;
    }
    enum State { NEW = 0; PAID = 1; }
    service Orders { rpc WatchAll(Order) returns (stream Order.Line); }`,
};

export function buildShop() {
  const legacy = buildFile({
    name: "legacy.proto",
    package: "shop",
    syntax: "proto2",
    enums: { Size: { values: { SMALL: 1, LARGE: { number: 2 } } } },
    messages: {
      Legacy: {
        fields: {
          id: { number: 1, type: "int32", label: "required" },
          size: { number: 2, type: "Size", default: "LARGE" },
          salt: { number: 3, type: "bytes", default: Uint8Array.of(1) },
          part: { number: 4, type: "Part", group: true },
          codes: { number: 5, type: "int32", label: "repeated", options: { packed: true } },
          late: { number: 300, type: "int64", default: -5n },
        },
        messages: { Part: { fields: { weight: { number: 1, type: "double", default: -Infinity } } } },
        reserved: [6, [8, 9], "old"],
        extensionRanges: [[100, 199]],
      },
    },
    extensions: {
      note: { extendee: "Legacy", number: 100, type: "string", default: "none" },
      marks: { extendee: "Legacy", number: 101, type: "int32", label: "repeated" },
      twin: { extendee: "Legacy", number: 102, type: "Legacy" },
    },
  });
  return buildFile({
    name: "order.proto",
    package: "shop",
    imports: [legacy],
    messages: {
      Order: {
        messages: { Line: { fields: { sku: { number: 1, type: "string" } } } },
        fields: {
          order_id: { number: 1, type: "string", jsonName: "ID" },
          count: { number: 2, type: "int32", label: "optional" },
          card: { number: 3, type: "string", oneof: "payment" },
          voucher: { number: 4, type: "Line", oneof: "payment" },
          parent: { number: 5, type: "Order", options: { deprecated: true } },
          lines: { number: 6, type: "Line", label: "repeated" },
          amounts: { number: 7, type: "uint64", label: "repeated" },
          by_name: { number: 8, key: "string", type: "Line" },
          states: { number: 9, key: "int64", type: "State" },
          discount: { number: 10, type: Int32Value },
          legacy: { number: 11, type: legacy.messageType("shop.Legacy") },
          detail: { number: 12, type: Any },
          state: { number: 13, type: "State" },
          odds: { number: 14, key: "bool", type: "float" },
        },
      },
    },
    enums: { State: { values: { NEW: 0, PAID: 1 } } },
    services: {
      Orders: { methods: { WatchAll: { input: "Order", output: "Order.Line", serverStreaming: true } } },
    },
  });
}
