import { create, decode, encode, size } from "tagwire";
import { describe, expect, test } from "vitest";
import { CODECS, errorOf, hex, loadInEachCodec, toHex } from "../support/codecs.js";
import { SCHEMAS } from "./schemas.js";

const loaded = await loadInEachCodec(SCHEMAS);
const entries = (...pairs) => Object.fromEntries(pairs);

// What it shows, type, input, the message, and the bytes written for it where they differ from the input.
// biome-ignore format: a table
const READS = [
  ["nothing", "three.Implicit", "", {}],
  ["a negative int32 in ten bytes", "three.Implicit", "28 ffffffffffffffffff01", { fInt32: -1 }],
  ["an int32 cut to 32 bits", "three.Implicit", "28 8180808010", { fInt32: 1 }, "2801"],
  ["the largest uint32", "three.Implicit", "58 ffffffff0f", { fUint32: 4294967295 }],
  ["the least int64", "three.Implicit", "18 80808080808080808001", { fInt64: -(2n ** 63n) }],
  ["the largest uint64", "three.Implicit", "20 ffffffffffffffffff01", { fUint64: 2n ** 64n - 1n }],
  ["zigzag", "three.Implicit", "70 ffffffff0f 78 03", { fSint32: -2147483648, fSint64: -2n }],
  ["a bool set only in its upper half", "three.Implicit", "40 8080808010", { fBool: true }, "4001"],
  ["negative zero", "three.Implicit", "09 0000000000000080 15 00000080", { fDouble: -0, fFloat: -0 }],
  ["any NaN", "three.Explicit", "09 010000000000f0ff 15 010080ff", { fDouble: Number.NaN, fFloat: Number.NaN }, "09 000000000000f87f 15 0000c07f"],
  ["a padded tag, length and value", "three.Implicit", "a800 818000 ca8000 8100 61", { fInt32: 1, fString: "a" }, "2801 4a0161"],
  ["a leading U+FEFF", "three.Implicit", "4a 04 efbbbf61", { fString: "\ufeffa" }],
  ["a leading U+FEFF in a long string", "three.Implicit", `4a 43 efbbbf${"61".repeat(64)}`, { fString: `\ufeff${"a".repeat(64)}` }],
  ["a real U+FFFD in a long string", "three.Implicit", `4a 43 ${"61".repeat(64)}efbfbd`, { fString: `${"a".repeat(64)}\ufffd` }],
  ["zeros without presence", "three.Implicit", "1800 2800 4000 4a00 5200", {}, ""],
  ["zeros with presence", "three.Explicit", "1800 2800 4000 4a00 5200", { fInt64: 0n, fInt32: 0, fBool: false, fString: "", fBytes: new Uint8Array() }],
  ["the last of two values", "three.Implicit", "2801 2802", { fInt32: 2 }, "2802"],
  ["packed and unpacked runs together", "three.Lists", "2801 2a020203 2804 2a00 2a0105", { fInt32: [1, 2, 3, 4, 5] }, "2a05 0102030405"],
  ["a packed run of an unpacked field", "two.Legacy", "3a020102", { loose: [1, 2] }, "3801 3802"],
  ["a wrong wire type as unknown", "three.Node", "0d01000000 2001", { $unknown: hex("0d01000000 2001") }],
  ["unknown fields after known ones", "three.Node", "7801 0801 7b08017c", { id: 1, $unknown: hex("7801 7b08017c") }, "0801 7801 7b08017c"],
  ["a message seen twice", "three.Node", "12060801 1a007801 12072201611a007802", { child: { id: 1, name: "a", children: [{}, {}], $unknown: hex("7801 7802") } }, "120d 0801 1a00 1a00 220161 7801 7802"],
  ["the last member of a oneof", "three.Node", "2801 420161", { pick: { case: "text", value: "a" } }, "420161"],
  ["a oneof member set to zero", "three.Node", "2800", { pick: { case: "number", value: 0 } }],
  ["a oneof message seen twice", "three.Node", "3a020801 3a03220161", { pick: { case: "nested", value: { id: 1, name: "a" } } }, "3a05 0801 220161"],
  ["a oneof message after another member", "three.Node", "3a020801 2801 3a00", { pick: { case: "nested", value: {} } }, "3a00"],
  ["a oneof in number order", "three.Node", "3001 2801", { color: 1, pick: { case: "number", value: 1 } }, "2801 3001"],
  ["an open enum's unknown number", "three.Node", "3009", { color: 9 }],
  ["a wrapper that holds zero", "three.Node", "4a00", { count: 0 }],
  ["a wrapper, then an empty one", "three.Node", "4a020805 4a00", { count: 5 }, "4a020805"],
  ["a wrapper's unknown field", "three.Node", "4a04 0805 7801", { count: 5 }, "4a020805"],
  ["the largest field number", "three.Node", "f8ffffff0f 01", { far: 1 }],
  ["proto2 rules inside proto3", "three.Node", "5205 0800 1201ff", { legacy: { amount: 0, text: "\udcff" } }],
  ["a closed enum's unknown number", "two.Legacy", "1801 1809", { size: 1, $unknown: hex("1809") }],
  ["a closed enum's unknown number in a run", "two.Legacy", "2204 01 09 02 08", { sizes: [1, 2], $unknown: hex("2009 2008") }, "22020102 2009 2008"],
  ["a closed enum's unknown number in a map", "two.Legacy", "2a0408011009 2a0408021001", { levels: { 2: 1 }, $unknown: hex("2a0408011009") }, "2a0408021001 2a0408011009"],
  ["a group seen twice", "two.Legacy", "33080134 33120034", { part: { x: 1, inner: {} } }, "33 0801 1200 34"],
  ["entries without a key or value", "three.Maps", "0a00 1a00", { byName: { "": 0 }, byFlag: { false: {} } }, "0a040a001000 1a0408001200"],
  ["an entry backwards, with an unknown field", "three.Maps", "0a07 1005 7801 0a0161", { byName: { a: 5 } }, "0a050a01611005"],
  ["the last entry of a key", "three.Maps", "1a06080112020801 1a0408011200", { byFlag: { true: {} } }, "1a0408011200"],
  ["64-bit and negative keys", "three.Maps", "120d08ffffffffffffffffff011200 220408011000", { byLong: { "-1": "" }, byInt: { "-1": false } }],
  ["fixed-width keys and values", "three.Maps", "2a12 09ffffffffffffffff 11000000000000f03f", { byFixed: { "18446744073709551615": 1 } }],
  ["the key __proto__", "three.Maps", "0a0d 0a095f5f70726f746f5f5f 1001", { byName: entries(["__proto__", 1]) }],
  ["jstype", "three.Forms", "08ffffffffffffffff7f 1005 1a08feffffffffffffff 220103", { text: "9223372036854775807", number: 5, numbers: [-2], texts: ["-2"] }],
  ["an extension with no registry", "two.Host", "a00605", { $unknown: hex("a00605") }],
];

// What it shows, type, input, code, path and offset.
// biome-ignore format: a table
const FAULTS = [
  ["a tag with no value", "three.Node", "08", "truncated", "id", 1],
  ["a cut varint", "three.Node", "0880", "truncated", "id", 1],
  ["a cut tag", "three.Node", "80", "truncated", "", 0],
  ["a cut fixed value", "three.Implicit", "090000", "truncated", "f_double", 1],
  ["a cut string", "three.Node", "220561", "truncated", "name", 1],
  ["a huge length", "three.Node", "5affffffff07", "truncated", "data", 1],
  ["a value that leaves its message", "three.Node", "1a00 1a022202 6161", "truncated", "children[1].name", 5],
  ["a varint that leaves its message", "three.Node", "12020880 0801", "truncated", "child.id", 3],
  ["a negative length", "three.Node", "22ffffffffffffffffff01", "invalid_length", "name", 1],
  ["an eleven-byte varint", "three.Node", "08ffffffffffffffffffff01", "invalid_varint", "id", 1],
  ["field number 0", "three.Node", "12020001", "invalid_tag", "child", 2],
  ["a tag past 32 bits", "three.Node", "8880808010 01", "invalid_tag", "", 0],
  ["wire type 7", "three.Node", "0f", "invalid_wire_type", "", 0],
  ["a stray end of group", "three.Node", "0c", "invalid_group", "", 0],
  ["the end of another group", "two.Legacy", "33 3c", "invalid_group", "part", 1],
  ["an open group", "two.Legacy", "33 0801", "truncated", "part", 3],
  ["a group closed from inside a message", "two.Legacy", "33 120134", "invalid_group", "part.inner", 3],
  ["invalid UTF-8", "three.Node", "2202c328", "invalid_utf8", "name", 2],
  ["an encoded surrogate in a long string", "three.Node", `2243${"61".repeat(64)}eda080`, "invalid_utf8", "name", 2],
  ["invalid UTF-8 in a key", "three.Maps", "0a030a01ff", "invalid_utf8", "by_name", 4],
  ["a cut map value", "three.Maps", "0a04 0a0161 10 01", "truncated", 'by_name["a"]', 6],
  ["a cut packed varint", "three.Lists", "2a020180 01", "truncated", "f_int32[1]", 3],
  ["a ragged packed run", "three.Lists", "1205 0000000000", "truncated", "f_float[1]", 6],
  ["a number that would be rounded", "three.Forms", "10 8080808080808010", "out_of_range", "number", 0],
  ["a missing required field", "two.Strict", "0801 12020801 1200", "missing_required", "more[1].id", 8],
  ["a missing required field in an absent map value", "two.Strict", "0801 1a030a0161", "missing_required", 'named["a"].id', 7],
];

// Type, input, code and path.
// biome-ignore format: a table
const BAD_VALUES = [
  ["three.Node", null, "invalid_type", ""],
  ["three.Node", [], "invalid_type", ""],
  ["three.Node", { id: "1" }, "invalid_type", "id"],
  ["three.Node", { id: 1.5 }, "invalid_type", "id"],
  ["three.Node", { id: 1n }, "invalid_type", "id"],
  ["three.Node", { id: Number.NaN }, "invalid_type", "id"],
  ["three.Node", { id: false }, "invalid_type", "id"],
  ["three.Node", { id: 2 ** 31 }, "out_of_range", "id"],
  ["three.Node", { name: 0 }, "invalid_type", "name"],
  ["three.Node", { data: "" }, "invalid_type", "data"],
  ["three.Node", { data: [1] }, "invalid_type", "data"],
  ["three.Node", { color: "RED" }, "invalid_type", "color"],
  ["three.Node", { child: new Date(0) }, "invalid_type", "child"],
  ["three.Node", { child: "" }, "invalid_type", "child"],
  ["three.Node", { children: {} }, "invalid_type", "children"],
  ["three.Node", { children: [{}, null] }, "invalid_type", "children[1]"],
  ["three.Node", { children: [{ child: { id: "x" } }] }, "invalid_type", "children[0].child.id"],
  ["three.Node", { pick: { case: "other", value: 1 } }, "invalid_type", "pick"],
  ["three.Node", { pick: { case: "id", value: 1 } }, "invalid_type", "pick"],
  ["three.Node", { pick: { text: "a" } }, "invalid_type", "pick"],
  ["three.Node", { pick: { case: "text", value: 1 } }, "invalid_type", "text"],
  ["three.Node", { count: { value: 1 } }, "invalid_type", "count"],
  ["three.Node", { $unknown: hex("08") }, "truncated", "$unknown"],
  ["three.Implicit", { fUint32: -1 }, "out_of_range", "f_uint32"],
  ["three.Implicit", { fFixed32: -1 }, "out_of_range", "f_fixed32"],
  ["three.Implicit", { fInt64: 2n ** 63n }, "out_of_range", "f_int64"],
  ["three.Implicit", { fUint64: -1n }, "out_of_range", "f_uint64"],
  ["three.Implicit", { fUint64: -1 }, "out_of_range", "f_uint64"],
  ["three.Implicit", { fInt64: 2 ** 53 }, "out_of_range", "f_int64"],
  ["three.Implicit", { fInt64: "0x10" }, "invalid_type", "f_int64"],
  ["three.Implicit", { fInt64: "" }, "invalid_type", "f_int64"],
  ["three.Implicit", { fFloat: 1e39 }, "out_of_range", "f_float"],
  ["three.Implicit", { fBool: 0 }, "invalid_type", "f_bool"],
  ["three.Lists", { fSint32: [1, 2 ** 31] }, "out_of_range", "f_sint32[1]"],
  ["three.Lists", { fDouble: [1, "2"] }, "invalid_type", "f_double[1]"],
  ["three.Lists", { fInt64: Array(1) }, "invalid_type", "f_int64[0]"],
  ["three.Lists", { fString: "abc" }, "invalid_type", "f_string"],
  ["three.Maps", { byName: new Map([["a", 1]]) }, "invalid_type", "by_name"],
  ["three.Maps", { byName: { a: "1" } }, "invalid_type", 'by_name["a"]'],
  ["three.Maps", { byInt: { "01": true } }, "invalid_type", "by_int[01]"],
  ["three.Maps", { byInt: { 2147483648: true } }, "out_of_range", "by_int[2147483648]"],
  ["three.Maps", { byFlag: { yes: {} } }, "invalid_type", "by_flag[yes]"],
  ["three.Forms", { number: 2n ** 53n }, "out_of_range", "number"],
  ["two.Legacy", { size: 3 }, "out_of_range", "size"],
  ["two.Legacy", { sizes: [1, 0] }, "out_of_range", "sizes[1]"],
  ["two.Legacy", { levels: { 1: 2 } }, "out_of_range", "levels[1]"],
  ["two.Host", { $extensions: { "no.such": 1 } }, "unknown_extension", "[no.such]"],
  ["two.Host", { $extensions: { "two.level": "1" } }, "invalid_type", "[two.level]"],
];

describe.each(CODECS)("%s codec", (codec) => {
  const typeOf = (name) => loaded[codec].messageType(name);

  test.each(READS.map((row) => [row[0], row]))("reads %s", (_, [, name, input, init, output = input]) => {
    const type = typeOf(name);
    const message = decode(type, hex(input));
    expect(message).toStrictEqual(create(type, init));
    expect(Object.keys(message)).toEqual(Object.keys(create(type, init)));
    expect(toHex(encode(type, message))).toBe(toHex(hex(output)));
    expect(toHex(encode(type, init))).toBe(toHex(hex(output)));
    expect(size(type, message)).toBe(hex(output).length);
  });

  test.each(FAULTS)("refuses %s", (_, name, input, code, path, offset) => {
    expect(errorOf(() => decode(typeOf(name), hex(input)))).toMatchObject({
      name: "ProtobufError",
      code,
      path,
      offset,
    });
  });

  test.each(BAD_VALUES)("refuses to write %s %o", (name, input, code, path) => {
    expect(errorOf(() => encode(typeOf(name), input))).toMatchObject({ name: "ProtobufError", code, path });
    if (input !== null) expect(errorOf(() => create(typeOf(name), input))).toMatchObject({ code, path });
  });

  // biome-ignore format: a table
  test.each([
    ["three.Implicit", { fInt64: 5, fUint64: "18446744073709551615", fSint64: -2, fFixed64: 2 ** 32 }, "1805 20ffffffffffffffffff01 310000000001000000 7803"],
    ["three.Implicit", { fInt64: "0", fUint64: 0, fInt32: -0, fFloat: 1e-60, fString: null, extra: 1 }, ""],
    ["three.Implicit", { fString: "\ud800a\udcff" }, "4a07 efbfbd 61 efbfbd"],
    ["three.Implicit", { fBytes: Buffer.from([1]) }, "520101"],
    ["three.Node", { pick: { case: undefined }, child: null, children: null }, ""],
    ["three.Node", { pick: { case: "text", value: null } }, ""],
    ["three.Node", Object.assign(Object.create(null), { id: 1 }), "0801"],
    ["three.Node", new (class Mine { get id() { return 1; } })(), "0801"],
  ])("takes lenient input: %s %o", (name, input, bytes) => {
    expect(toHex(encode(typeOf(name), input))).toBe(toHex(hex(bytes)));
  });
});
