import fc from "fast-check";
import { decodeRawFields, encodeRawFields, Reader, Writer } from "tagwire/wire";
import { expect, test } from "vitest";

const hex = (text) => Uint8Array.from(Buffer.from(text.replaceAll(" ", ""), "hex"));

test("splits a message into fields of every wire type, and joins them again", () => {
  const bytes = hex("08 9601 11 0100000000000000 1a 02 6869 23 08 01 24 2d ffffffff");
  const fields = decodeRawFields(bytes);
  expect(fields).toEqual([
    { number: 1, wireType: 0, value: 150n },
    { number: 2, wireType: 1, value: 1n },
    { number: 3, wireType: 2, value: hex("6869") },
    { number: 4, wireType: 3, value: [{ number: 1, wireType: 0, value: 1n }] },
    { number: 5, wireType: 5, value: 0xffffffff },
  ]);
  expect(encodeRawFields(fields)).toEqual(bytes);
});

test.each([
  ["08", "truncated", 1],
  ["0a 05 61", "truncated", 1],
  ["00", "invalid_tag", 0],
  ["0e", "invalid_wire_type", 0],
  ["0c", "invalid_group", 0],
  ["08 ffffffffffffffffffff01", "invalid_varint", 1],
  ["0a ffffffff0f", "invalid_length", 1],
])("refuses %s as %s", (text, code, offset) => {
  expect(() => decodeRawFields(hex(text))).toThrow(expect.objectContaining({ code, offset }));
});

test("the reader gives back what the writer wrote", () => {
  const int64 = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
  fc.assert(
    fc.property(
      int64,
      fc.integer(),
      fc.double(),
      fc.string({ unit: "binary", size: "medium" }),
      (a, b, c, d) => {
        const reader = new Reader(
          new Writer().sint64(a).int64(a).int32(b).sint32(b).double(c).string(d).finish(),
        );
        const read = [
          reader.sint64(),
          reader.int64(),
          reader.int32(),
          reader.sint32(),
          reader.double(),
          reader.string(),
        ];
        expect(read).toEqual([a, a, b, b, c, d]);
        expect(reader.isDone).toBe(true);
      },
    ),
    { seed: 1 },
  );
});

test("a maxDepth beyond the call stack still ends in a coded error", () => {
  const groups = new Uint8Array(200_000).fill(0x0b);
  const cycle = [{ number: 1, wireType: 3, value: [] }];
  cycle[0].value = cycle;
  const maxDepth = 1e9;
  const tooDeep = expect.objectContaining({ code: "max_depth" });
  expect(() => decodeRawFields(groups, { maxDepth })).toThrow(tooDeep);
  expect(() => new Reader(groups).skip(0x0b, maxDepth)).toThrow(tooDeep);
  expect(() => encodeRawFields(cycle, { maxDepth })).toThrow(tooDeep);
});

test.each([[null], [[null]], [[{ number: 1, wireType: 3, value: 5 }]]])("refuses %j as fields", (fields) => {
  expect(() => encodeRawFields(fields)).toThrow(expect.objectContaining({ code: "invalid_type" }));
});
