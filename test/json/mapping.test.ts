import { create, decode, encode, getExtension } from "tagwire";
import { fromJson, toJson, toJsonString } from "tagwire/json";
import { anyPack } from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { errorOf, hex } from "../support/codecs.js";
import { loaded, parse, print, respell } from "./support.js";

const All = loaded.generated.messageType("j.All");
const URL = "type.googleapis.com";

describe("presence", () => {
  test("a set zero is printed, and an unset field or a plain zero is not", () => {
    const zeros = {
      smallInt: 0,
      big: "0",
      text: "",
      data: new Uint8Array(0),
      single: 1e-60,
      ints: [],
      labels: {},
    };
    expect(print("j.All", zeros)).toBe("{}");
    expect(print("j.All", { maybe: 0, pick: { case: "count", value: 0 }, child: {} })).toBe(
      '{"child":{},"maybe":0,"count":0}',
    );
    expect(print("j.Known", { limit: 0 })).toBe('{"limit":0}');
    expect(print("old.Old", { id: 0 })).toBe('{"id":0}');
  });

  test("null means unset, but is a value of Value and NullValue, in lists and maps too", () => {
    expect(parse("j.All", '{"maybe":null,"child":null,"ints":null,"labels":null,"word":null}')).toStrictEqual(
      create(All),
    );
    expect(respell("j.All", '{"word":null,"count":1}')).toBe('{"count":1}');
    expect(parse("j.All", '{"nothing":null}').pick).toEqual({ case: "nothing", value: 0 });
    expect(respell("j.All", '{"nothing":1}')).toBe('{"nothing":1}');
    expect(print("j.Known", { value: { kind: { case: "nullValue", value: 1 } } })).toBe('{"value":null}');
    const none = { kind: { case: "nullValue", value: 0 } };
    const text = '{"value":null,"values":[null],"byName":{"a":null}}';
    expect(parse("j.Known", text)).toMatchObject({ value: none, values: [none], byName: { a: none } });
    expect(respell("j.Known", text)).toBe(text);
    expect(respell("j.Known", '{"values":null,"byName":null,"limit":null,"struct":null}')).toBe("{}");
  });

  test("emitDefaults adds only the fields without presence", () => {
    expect(print("j.Known", {}, { emitDefaults: true })).toBe('{"values":[],"byName":{},"limits":[]}');
    const json = JSON.parse(print("j.All", {}, { emitDefaults: true }));
    expect(json).toMatchObject({ smallInt: 0, big: "0", flag: false, data: "", color: "COLOR_UNSPECIFIED" });
    expect(["maybe", "child", "word"].filter((key) => key in json)).toEqual([]);
  });

  test("a required field may be missing only with allowPartial", () => {
    expect(errorOf(() => print("old.Old", {}))).toMatchObject({ code: "missing_required", path: "id" });
    expect(errorOf(() => parse("old.Old", "{}"))).toMatchObject({ code: "missing_required", path: "id" });
    expect(respell("old.Old", "{}", { allowPartial: true })).toBe("{}");
  });
});

test.each([
  [
    '{"big":9223372036854775807,"huge":18446744073709551615}',
    '{"big":"9223372036854775807","huge":"18446744073709551615"}',
  ],
  [
    '{"big":"-9223372036854775808","bigs":[9007199254740993,"-4294967296",-0]}',
    '{"big":"-9223372036854775808","bigs":["9007199254740993","-4294967296","0"]}',
  ],
  [
    '{"big":9.007199254740993e15,"small_int":"1e2","unsigned":4294967295.000}',
    '{"smallInt":100,"unsigned":4294967295,"big":"9007199254740993"}',
  ],
  ['{"single":0.1,"real":0.1}', '{"single":0.1,"real":0.1}'],
  [
    '{"singles":[3.4028235e38,3.40282356e38,1e-45,16777217,0.10000000149011612]}',
    '{"singles":[3.4028235e+38,3.4028235e+38,1e-45,16777216,0.1]}',
  ],
  [
    '{"single":-0.0,"real":-0,"reals":["NaN","Infinity","-Infinity","1.5"]}',
    '{"single":-0,"real":-0,"reals":["NaN","Infinity","-Infinity",1.5]}',
  ],
  ['{"data":"-_8"}', '{"data":"+/8="}'],
  ['{"data":"+\\/8="}', '{"data":"+/8="}'],
  ['{"byFlag":{"true":"QQ","false":""}}', '{"byFlag":{"true":"QQ==","false":""}}'],
  ['{"colors":["RED",2,9,"1"]}', '{"colors":["RED","GREEN",9,"RED"]}'],
  [
    '{"byInt":{"-1":1,"007":2},"by_big":{"18446744073709551615":{}}}',
    '{"byInt":{"7":"GREEN","-1":"RED"},"byBig":{"18446744073709551615":{}}}',
  ],
  ['{"renamed":1,"odd":2}', '{"other name":1,"größe\\"日本":2}'],
  ['{"\\u0074ext":"\\ud83d\\ude00\\u00e9\\n\\u0001"}', '{"text":"😀é\\n\\u0001"}'],
  ['\ufeff {\r\n\t"text" : "\ufeffa" ,\r\n "ints" : [ 1 , 2 ] }\r\n', '{"text":"\ufeffa","ints":[1,2]}'],
])("%s is written as %s", (given, canonical) => {
  expect(respell("j.All", given)).toBe(canonical);
  expect(respell("j.All", canonical)).toBe(canonical);
});

test("values come in the form that the field holds", () => {
  const text = '{"big":"5","asString":9007199254740993,"asNumber":"7","single":0.1,"data":"AQ"}';
  expect(parse("j.All", text)).toMatchObject({
    big: 5n,
    asString: "9007199254740993",
    asNumber: 7,
    single: Math.fround(0.1),
    data: Uint8Array.of(1),
  });
  expect(print("j.All", { big: 5, huge: "6", maybe: null, extra: 1, data: Buffer.from("a") })).toBe(
    '{"big":"5","huge":"6","data":"YQ=="}',
  );
});

test("options change names, enums and layout", () => {
  const message = { smallInt: 1, real: -0, color: 1, renamed: 2 };
  expect(print("j.All", message, { useProtoNames: true, enumsAsNumbers: true })).toBe(
    '{"small_int":1,"real":-0,"color":1,"renamed":2}',
  );
  expect(print("j.All", { real: -0, text: "\\ud800" }, { indent: 2 })).toBe(
    '{\n  "real": -0,\n  "text": "\\\\ud800"\n}',
  );
});

test("an enum value's custom JSON name is written, and both of its names are read", () => {
  expect(respell("named.Job", '{"modes":["MODE_FAST","fast",2,"\\"速\\""]}')).toBe(
    '{"modes":["fast","fast","\\"速\\"","\\"速\\""]}',
  );
});

test("fields that share a JSON name keep their values apart", () => {
  expect(respell("old.Clash", '{"foo_bar":1,"fooBar":2}')).toBe('{"foo_bar":1,"fooBar":2}');
  expect(respell("j.Numbered", '{"a":1,"b":2}')).toBe('{"7":2,"a":1}');
});

test("names stay data, and no key changes a prototype", () => {
  const text = `{"constructor":"x","__proto__":1,${JSON.stringify('"+process.exit(9)+"`\n*/')}:2}`;
  expect(respell("j.Hostile", text)).toBe(text);
  const { labels } = parse("j.All", '{"labels":{"__proto__":"a","toString":"b"}}');
  expect(Object.entries(labels)).toEqual([
    ["__proto__", "a"],
    ["toString", "b"],
  ]);
  expect(Object.getPrototypeOf(toJson(All, { labels }).labels)).toBe(Object.prototype);
  expect(respell("j.Known", '{"struct":{"__proto__":{"a":1}}}')).toBe('{"struct":{"__proto__":{"a":1}}}');
  for (const inherited of ['{"toString":1}', '{"__proto__":{}}', '{"color":"constructor"}'])
    expect(errorOf(() => parse("j.All", inherited)).code).toMatch(/^unknown_/);
});

test("ignoreUnknownFields skips fields, extensions and enum values", () => {
  const options = { ignoreUnknownFields: true };
  expect(
    respell(
      "j.All",
      '{"x":[{"y":null}],"color":"BLUE","colors":["BLUE","RED"],"byInt":{"1":"BLUE"}}',
      options,
    ),
  ).toBe('{"colors":["RED"]}');
  expect(respell("old.Old", '{"id":1,"size":3,"[old.none]":1}', options)).toBe('{"id":1}');
});

test("extensions are written in brackets, from $unknown too if the registry knows them", () => {
  const text = '{"id":1,"part":[{"n":2}],"[old.note]":"ñ日","[old.sizes]":["LARGE"]}';
  const registry = loaded.generated;
  const Old = registry.messageType("old.Old");
  const message = parse("old.Old", text);
  expect(getExtension(Old, message, registry.extension("old.note"))).toBe("ñ日");
  expect(print("old.Old", message)).toBe(text);
  const relayed = decode(Old, encode(Old, message));
  expect(print("old.Old", relayed)).toBe(text);
  expect(print("old.Old", relayed, { registry: undefined })).toBe('{"id":1,"part":[{"n":2}]}');
});

test("a lone surrogate is written as U+FFFD, but a kept byte cannot be written", () => {
  expect(print("j.All", { texts: ["a\ud800", `${"é".repeat(60)}\udc80`] })).toBe(
    `{"texts":["a\ufffd","${"é".repeat(60)}\ufffd"]}`,
  );
  for (const before of [0, 1, 70, 71, 4095, 4096]) {
    for (const [half, after] of [
      ["\ud800", ""],
      ["\ud800", "a"],
      ["\udc00", "日本"],
    ]) {
      const text = "日".repeat(before) + half + after;
      expect(print("j.All", { text })).toBe(JSON.stringify({ text: text.toWellFormed() }));
    }
  }
  const kept = decode(loaded.generated.messageType("old.Old"), hex("0801 1201ff"));
  expect(errorOf(() => print("old.Old", kept))).toMatchObject({ code: "invalid_utf8", path: "raw" });
});

describe("well-known types", () => {
  test.each([
    ["time", "1970-01-01T00:00:00.000Z", "1970-01-01T00:00:00Z"],
    ["time", "2024-02-29T23:30:00.5-01:00", "2024-03-01T00:30:00.500Z"],
    ["time", "0001-01-01T00:00:00.0001Z", "0001-01-01T00:00:00.000100Z"],
    ["time", "9999-12-31T23:59:59.0000001Z", "9999-12-31T23:59:59.000000100Z"],
    ["span", "1.0s", "1s"],
    ["span", "-0.5s", "-0.500s"],
    ["span", "0.0001s", "0.000100s"],
    ["span", "-315576000000.0000001s", "-315576000000.000000100s"],
    ["mask", "a.fooBar,b", "a.fooBar,b"],
  ])("%s %s is written as %s", (key, given, canonical) => {
    expect(respell("j.Known", `{"${key}":"${given}"}`)).toBe(`{"${key}":"${canonical}"}`);
  });

  test("before 1970, nanos stay non-negative", () => {
    expect(parse("j.Known", '{"time":"1969-12-31T23:59:59.25Z"}').time).toEqual({
      seconds: -1n,
      nanos: 250_000_000,
    });
  });

  test.each([
    "{}",
    `{"@type":"${URL}/j.All"}`,
    `{"@type":"${URL}/j.All","text":"日本","known":{"any":{"@type":"a.b/c/j.All","smallInt":1}}}`,
    `{"@type":"${URL}/google.protobuf.Duration","value":"1s"}`,
    `{"@type":"${URL}/google.protobuf.Value","value":null}`,
    `{"@type":"${URL}/google.protobuf.Any","value":{"@type":"${URL}/google.protobuf.Empty"}}`,
  ])("the Any %s is kept", (any) => {
    expect(respell("j.Known", `{"any":${any}}`)).toBe(`{"any":${any}}`);
  });

  test("an Any's type may come last", () => {
    expect(parse("j.Known", `{"any":{"big":9007199254740993,"@type":"${URL}/j.All"}}`).any).toEqual(
      anyPack(All, { big: 9007199254740993n }),
    );
  });

  test("an Any may hold an interpreted type inside a generated one", () => {
    const message = { known: { any: anyPack(All, { text: "日本" }) } };
    expect(toJsonString(All, message, { registry: loaded.interpreted })).toBe(print("j.All", message));
  });
});

test("fromJson takes bigints and undefined, and refuses a number that may have been rounded", () => {
  expect(fromJson(All, { big: 2n ** 60n, text: undefined })).toStrictEqual(create(All, { big: 2n ** 60n }));
  expect(errorOf(() => fromJson(All, JSON.parse('{"big":9007199254740993}')))).toMatchObject({
    code: "out_of_range",
    path: "big",
  });
  expect(errorOf(() => fromJson(All, { known: { value: new Date() } }))).toMatchObject({
    code: "invalid_type",
    path: "known.value",
  });
});
