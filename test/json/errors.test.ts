import { encode } from "tagwire";
import { fromJson, fromJsonString, toJsonString } from "tagwire/json";
import { describe, expect, test } from "vitest";
import { errorOf } from "../support/codecs.js";
import { loaded, parse, print, respell } from "./support.js";

const All = loaded.generated.messageType("j.All");

test.each([
  ['{"text":"a","text":"b"}', "duplicate_key", "text"],
  ['{"smallInt":null,"small_int":1}', "duplicate_key", "small_int"],
  ['{"labels":{"a":"","\\u0061":""}}', "duplicate_key", 'labels["a"]'],
  ['{"byInt":{"1":1,"01":1}}', "duplicate_key", "by_int[01]"],
  ['{"known":{"struct":{"a":1,"a":1}}}', "duplicate_key", 'known.struct.fields["a"]'],
  ['{"known":{"any":{"@type":"/j.All","@type":"/j.All"}}}', "duplicate_key", "known.any.@type"],
  ['{"word":"","count":0}', "duplicate_oneof", "count"],
  ['{"children":[{},{"nope":1}]}', "unknown_field", "children[1].nope"],
  ['{"[j.none]":1}', "unknown_extension", "[j.none]"],
  ['{"color":"BLUE"}', "unknown_enum_value", "color"],
  ['{"smallInt":2147483648}', "out_of_range", "small_int"],
  ['{"naturals":[1,-1]}', "out_of_range", "naturals[1]"],
  ['{"big":9223372036854775808}', "out_of_range", "big"],
  ['{"big":"-9223372036854775809"}', "out_of_range", "big"],
  ['{"huge":18446744073709551616}', "out_of_range", "huge"],
  ['{"asNumber":"9007199254740992"}', "out_of_range", "as_number"],
  ['{"single":3.4028236e38}', "out_of_range", "single"],
  ['{"real":1e309}', "out_of_range", "real"],
  ['{"smallInt":1.0000000000000000001}', "invalid_type", "small_int"],
  ['{"smallInt":""}', "invalid_type", "small_int"],
  ['{"real":"0x10"}', "invalid_type", "real"],
  ['{"flag":"true"}', "invalid_type", "flag"],
  ['{"ints":[null]}', "invalid_type", "ints[0]"],
  ['{"labels":{"a":null}}', "invalid_type", 'labels["a"]'],
  ["null", "invalid_type", ""],
  ['{"data":"A"}', "invalid_value", "data"],
  ['{"data":"QQ=é"}', "invalid_value", "data"],
  ['{"text":"\\ud800"}', "invalid_utf8", "text"],
  ['{"text":"\udc00"}', "invalid_utf8", "text"],
  ['{"known":{"time":"2023-02-29T00:00:00Z"}}', "invalid_value", "known.time"],
  ['{"known":{"time":"0001-01-01T00:00:00+00:01"}}', "out_of_range", "known.time"],
  ['{"known":{"span":"315576000001s"}}', "out_of_range", "known.span"],
  ['{"known":{"mask":"a_b"}}', "invalid_value", "known.mask"],
  ['{"known":{"any":{"text":""}}}', "invalid_value", "known.any"],
  ['{"known":{"any":{"@type":"/j.None"}}}', "unknown_type", "known.any"],
  ["", "invalid_json", ""],
  ["{} {}", "invalid_json", ""],
  ["{}\0", "invalid_json", ""],
  ['{"ints":[1,]}', "invalid_json", "ints[1]"],
  ['{"smallInt":01}', "invalid_json", "small_int"],
  ['{"real":1e}', "invalid_json", "real"],
  ['{"text":"a\nb"}', "invalid_json", "text"],
  ['{"text":"\\x"}', "invalid_json", "text"],
  ['{"child":{"text":"a', "invalid_json", "child.text"],
])("%j is refused as %s at %s", (text, code, path) => {
  expect(errorOf(() => parse("j.All", text))).toMatchObject({ code, path, line: 1 });
});

test("an error gives the line and column, and suggests the nearest name", () => {
  const misspelt = errorOf(() => parse("j.All", '\ufeff{\r\n  "child": {\r\n    "colr": 1 } }'));
  expect(misspelt).toMatchObject({ path: "child.colr", line: 3, column: 5 });
  expect(misspelt.message).toContain('did you mean "color"?');
  const value = errorOf(() => parse("j.All", '\ufeff{"color": "GREN"}'));
  expect(value).toMatchObject({ line: 1, column: 11 });
  expect(value.message).toContain('did you mean "GREEN"?');
});

test.each([
  { smallInt: 1.5 },
  { unsigned: -1 },
  { big: 2n ** 63n },
  { huge: "x" },
  { asNumber: 2n ** 60n },
  { single: 1e39 },
  { real: "1" },
  { flag: 0 },
  { text: 5 },
  { data: [] },
  { data: "" },
  { color: "RED" },
  { child: [] },
  { child: new Date() },
  { ints: "" },
  { ints: [1, null] },
  { labels: new Map() },
  { labels: "" },
  { byInt: { "01": 1 } },
  { pick: "word" },
  { pick: { case: "text", value: "" } },
  { known: { limit: { value: 1 } } },
  { known: { time: { seconds: 0.5 } } },
  { known: { any: { value: "" } } },
])("writing %o fails as encode does", (message) => {
  const { code, path } = errorOf(() => encode(All, message));
  expect(errorOf(() => print("j.All", message))).toMatchObject({ code, path });
});

test.each([
  [{ time: { nanos: -1 } }, "out_of_range"],
  [{ time: { seconds: 253402300800n } }, "out_of_range"],
  [{ span: { seconds: 1n, nanos: -1 } }, "out_of_range"],
  [{ value: { kind: { case: "numberValue", value: Number.NaN } } }, "out_of_range"],
  [{ value: {} }, "invalid_value"],
  [{ mask: { paths: ["fooBar"] } }, "invalid_value"],
  [{ any: { value: Uint8Array.of(8, 1) } }, "invalid_value"],
  [{ any: { typeUrl: "/j.All", value: Uint8Array.of(8) } }, "truncated"],
])("JSON cannot hold %o", (message, code) => {
  expect(errorOf(() => print("j.Known", message)).code).toBe(code);
});

describe("limits", () => {
  const nest = (levels, open, core, close) => open.repeat(levels) + core + close.repeat(levels);
  const children = (levels) => nest(levels, '{"child":', "{}", "}");
  const anys = (levels) => nest(levels, '{"any":{"@type":"/google.protobuf.Any","value":', "{}", "}}");

  test("100 levels are read and written, and 101 only with maxDepth", () => {
    expect(respell("j.All", children(100))).toBe(children(100));
    expect(errorOf(() => parse("j.All", children(101))).code).toBe("max_depth");
    const deep = parse("j.All", children(101), { maxDepth: 101 });
    expect(errorOf(() => print("j.All", deep)).code).toBe("max_depth");
  });

  test.each([
    ["messages", "j.All", children(50_000)],
    ["a Value", "j.Known", `{"value":${nest(50_000, "[", "", "]")}}`],
    ["an Any", "j.Known", `{"any":${nest(20_000, '{"@type":"/google.protobuf.Any","value":', "{}", "}")}}`],
    [
      "an Any with its type last",
      "j.Known",
      `{"any":${nest(20_000, '{"value":', "{}", ',"@type":"/google.protobuf.Any"}')}}`,
    ],
    ["an ignored field", "j.All", `{"x":${nest(50_000, "[", "", "]")}}`],
  ])("deep nesting of %s never overflows the stack", (_, name, text) => {
    const registry = loaded.generated;
    for (const maxDepth of [undefined, 1e9]) {
      const options = { registry, maxDepth, ignoreUnknownFields: true };
      expect(errorOf(() => fromJsonString(registry.messageType(name), text, options)).code).toBe("max_depth");
    }
  });

  test("what is read at the limit can be encoded", () => {
    const Known = loaded.generated.messageType("j.Known");
    const lists = (levels) => `{"value":${nest(levels, "[", "", "]")}}`;
    expect(encode(Known, parse("j.Known", lists(50))).length).toBeGreaterThan(100);
    expect(errorOf(() => parse("j.Known", lists(51))).code).toBe("max_depth");
    expect(respell("j.Known", anys(1), { maxDepth: 2 })).toBe(anys(1));
    expect(errorOf(() => parse("j.Known", anys(1), { maxDepth: 1 })).code).toBe("max_depth");
  });

  test("an object that holds itself is refused", () => {
    const cycle = {};
    cycle.child = cycle;
    expect(errorOf(() => print("j.All", cycle)).code).toBe("max_depth");
    expect(errorOf(() => fromJson(All, cycle, { maxDepth: 1e9 })).code).toBe("max_depth");
  });

  test("a number may have any count of digits, and an integer 20 that matter", () => {
    const zeros = "0".repeat(300_000);
    expect(respell("j.All", `{"big":1${zeros}e-300000,"real":0.5${zeros}1}`)).toBe('{"big":"1","real":0.5}');
    for (const number of [`1${zeros}`, `"${"9".repeat(300_000)}"`, "1e999999999", `1e1${zeros}`]) {
      const error = errorOf(() => parse("j.All", `{"big":${number}}`));
      expect([error.code, error.message.length < 200]).toEqual(["out_of_range", true]);
    }
  });
});

test("writing stays right when a getter re-enters it, and after it has thrown", () => {
  const message = {
    smallInt: 1,
    get text() {
      return toJsonString(All, { text: "日本" });
    },
  };
  expect(errorOf(() => toJsonString(All, { text: "秘密", ints: ["x"] })).code).toBe("invalid_type");
  expect(toJsonString(All, message)).toBe(JSON.stringify({ smallInt: 1, text: '{"text":"日本"}' }));
});
