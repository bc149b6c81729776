import { create, decode, encode, encodeInto, equals, merge, ProtobufError, size } from "tagwire";
import { descriptorOf, withMethods } from "tagwire/reflect";
import { Duration } from "tagwire/wkt";
import { expect, test, vi } from "vitest";
import { errorOf, hex } from "../support/codecs.js";

test("the methods given are used, on whole messages, and the rest work as before", () => {
  const encodeByHand = vi.fn(({ nanos }) => Uint8Array.of(16, 128 | nanos, 0));
  const type = withMethods(Duration, { encode: encodeByHand, equals: (a, b) => a.seconds === b.seconds });
  expect(encode(type, { nanos: 5 })).toEqual(hex("108500"));
  expect(encodeByHand.mock.calls[0][0]).toEqual({ seconds: 0n, nanos: 5 });
  expect([size(type, { nanos: 5 }), encodeInto(type, { nanos: 5 }, new Uint8Array(3))]).toEqual([3, 3]);
  expect([equals(type, { nanos: 1 }, { nanos: 2 }), equals(Duration, { nanos: 1 }, { nanos: 2 })]).toEqual([
    true,
    false,
  ]);
  expect(decode(type, hex("1005"))).toEqual({ seconds: 0n, nanos: 5 });
  expect(descriptorOf(type)).toBe(descriptorOf(Duration));
});

test("size, merge and checkRequired can each be given alone", () => {
  expect(size(withMethods(Duration, { size: () => 42 }), {})).toBe(42);
  const adding = withMethods(Duration, {
    merge(target, source) {
      target.nanos += source.nanos;
    },
  });
  expect(merge(adding, create(Duration, { nanos: 1 }), { nanos: 2 }).nanos).toBe(3);
  const positive = withMethods(Duration, {
    checkRequired({ nanos }) {
      if (!nanos) throw new ProtobufError("missing_required", "no time");
    },
  });
  expect([
    errorOf(() => encode(positive, {})).reason,
    errorOf(() => decode(positive, hex(""))).reason,
  ]).toEqual(["no time", "no time"]);
  expect(encode(positive, {}, { allowPartial: true })).toEqual(hex(""));
});

test("a call with an option that the methods do not support does without them", () => {
  const methods = { decode: () => create(Duration, { nanos: 99 }) };
  const read = (type) => decode(type, hex("1005"), { discardUnknown: true }).nanos;
  expect(read(withMethods(Duration, methods))).toBe(5);
  expect(read(withMethods(Duration, { ...methods, supports: { discardUnknown: true } }))).toBe(99);
});

test("a method's failure is a coded error with its cause", () => {
  const cause = new Error("mine");
  const type = withMethods(Duration, {
    decode() {
      throw cause;
    },
  });
  expect(errorOf(() => decode(type, hex("")))).toMatchObject({ code: "invalid_data", cause });
  expect(errorOf(() => withMethods(Duration, { size: 1 })).code).toBe("invalid_type");
});
