import { decode, encode } from "tagwire";
import { toJson } from "tagwire/json";
import { Registry } from "tagwire/reflect";
import * as wkt from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { errorOf } from "../support/codecs.js";

describe("Any", () => {
  const duration = { seconds: 3n, nanos: 0 };
  const any = wkt.anyPack(wkt.Duration, duration);

  test("holds a message under its type's URL", () => {
    expect(any).toEqual({
      typeUrl: "type.googleapis.com/google.protobuf.Duration",
      value: Uint8Array.of(8, 3),
    });
    for (const typeUrlPrefix of ["a.b/c", "a.b/c/"])
      expect(wkt.anyPack(wkt.Empty, {}, { typeUrlPrefix }).typeUrl).toBe("a.b/c/google.protobuf.Empty");
  });

  test("is unpacked by its type or by a registry", () => {
    expect(wkt.anyUnpack(wkt.Duration, any)).toEqual(duration);
    expect(wkt.anyUnpack(new Registry([wkt.Duration]), any)).toEqual({
      type: wkt.Duration,
      message: duration,
    });
    expect([
      wkt.anyUnpack(wkt.Timestamp, any),
      wkt.anyUnpack(new Registry(), any),
      wkt.anyUnpack(wkt.Duration, undefined),
    ]).toEqual([undefined, undefined, undefined]);
    expect(errorOf(() => wkt.anyUnpack(wkt.Duration, { ...any, value: Uint8Array.of(8) })).code).toBe(
      "truncated",
    );
  });

  test("matches only the whole name after the last slash", () => {
    expect([wkt.anyIs(wkt.Duration, any), wkt.anyIs("google.protobuf.Duration", any)]).toEqual([true, true]);
    expect([
      wkt.anyIs("Duration", any),
      wkt.anyIs("a.B", { typeUrl: "a.B" }),
      wkt.anyIs(wkt.Empty, null),
    ]).toEqual([false, false, false]);
    expect([wkt.anyTypeName(any), wkt.anyTypeName({})]).toEqual(["google.protobuf.Duration", undefined]);
  });
});

describe("Timestamp", () => {
  test("before 1970, nanos stay non-negative and units round down", () => {
    const expected = { seconds: -2n, nanos: 500_000_000 };
    const made = [
      wkt.timestampFromDate(new Date(-1500)),
      wkt.timestampFromSeconds(-1.5),
      wkt.timestampFromMillis(-1500n),
      wkt.timestampFromMicros(-1.5e6),
      wkt.timestampFromNanos(-1_500_000_000n),
    ];
    expect(made).toEqual(Array(5).fill(expected));
    const last = { seconds: -1n, nanos: 999_999_999 };
    const units = [
      wkt.timestampToSeconds,
      wkt.timestampToMillis,
      wkt.timestampToMicros,
      wkt.timestampToNanos,
      wkt.timestampToDate,
    ];
    expect(units.map((convert) => convert(last))).toEqual([-1, -1, -1n, -1n, new Date(-1)]);
  });

  test("keeps every digit as a string and in nanoseconds", () => {
    const text = "9999-12-31T23:59:59.999999999Z";
    expect(wkt.timestampToNanos(wkt.timestampFromString(text))).toBe(253402300799999999999n);
    expect(wkt.timestampToString(wkt.timestampFromNanos(253402300799999999999n))).toBe(text);
    expect(wkt.timestampToDate(wkt.timestampFromString("0050-06-01T00:00:00+02:00")).toISOString()).toBe(
      "0050-05-31T22:00:00.000Z",
    );
  });

  test("now lies between two readings of the clock", () => {
    const readings = [Date.now(), wkt.timestampToMillis(wkt.timestampNow()), Date.now()];
    expect(readings.toSorted()).toEqual(readings);
  });

  test("its range is checked", () => {
    const times = [{}, { seconds: -62135596800n }, { seconds: -62135596801n }, { nanos: -1 }, { nanos: 1e9 }];
    expect(times.map((time) => wkt.timestampIsValid(time))).toEqual([true, true, false, false, false]);
    expect(errorOf(() => wkt.timestampFromSeconds(Date.UTC(2024, 0))).code).toBe("out_of_range");
    expect(errorOf(() => wkt.timestampToDate({ nanos: -1 })).code).toBe("out_of_range");
    expect(errorOf(() => wkt.timestampFromDate(new Date("never"))).code).toBe("invalid_value");
    expect(errorOf(() => wkt.timestampFromMillis(Number.NaN)).code).toBe("invalid_type");
    expect(errorOf(() => wkt.timestampToDate(new Date())).code).toBe("invalid_type");
  });
});

test("a Duration's parts share one sign, and its range is checked", () => {
  const duration = { seconds: -1n, nanos: -100_000_000 };
  const made = [
    wkt.durationFromSeconds(-1.1),
    wkt.durationFromMillis(-1100),
    wkt.durationFromNanos(-1_100_000_000n),
    wkt.durationFromString("-1.1s"),
  ];
  expect(made).toEqual(Array(4).fill(duration));
  const units = [wkt.durationToSeconds, wkt.durationToMillis, wkt.durationToNanos, wkt.durationToString];
  expect(units.map((convert) => convert(duration))).toEqual([-1.1, -1100, -1_100_000_000n, "-1.100s"]);
  expect(wkt.durationFromString("-1s")).toEqual({ seconds: -1n, nanos: 0 });
  expect(
    [duration, { seconds: 1n, nanos: -1 }, { seconds: 315576000001n }].map((each) =>
      wkt.durationIsValid(each),
    ),
  ).toEqual([true, false, false]);
  expect(errorOf(() => wkt.durationFromString(`${"9".repeat(400)}s`)).code).toBe("out_of_range");
  expect(errorOf(() => wkt.durationFromString("1m")).code).toBe("invalid_value");
});

describe("Struct, Value and ListValue", () => {
  const json = JSON.parse('{"a":[1,"b",null,true,{}],"__proto__":{"c":[]}}');

  test("hold plain data, as JSON shows it", () => {
    const struct = decode(wkt.Struct, encode(wkt.Struct, wkt.structFromJson(json)));
    expect(JSON.stringify([wkt.structToJson(struct), toJson(wkt.Struct, struct)])).toBe(
      JSON.stringify([json, json]),
    );
    expect(wkt.listValueToJson(wkt.listValueFromJson(json.a))).toEqual(json.a);
    expect(wkt.valueFromJson(null)).toEqual({ kind: { case: "nullValue", value: 0 } });
    expect(wkt.valueToJson(wkt.valueFromJson({ a: undefined, b: 1 }))).toStrictEqual({ b: 1 });
  });

  test("refuse what JSON lacks, and say where", () => {
    for (const bad of [new Date(), new Map(), 1n, undefined, () => {}])
      expect(errorOf(() => wkt.structFromJson({ a: [0, bad] }))).toMatchObject({
        code: "invalid_type",
        path: '["a"][1]',
      });
    expect(errorOf(() => wkt.valueFromJson(Number.NaN)).code).toBe("out_of_range");
    expect(errorOf(() => wkt.structToJson({ fields: { a: {} } }))).toMatchObject({
      code: "invalid_value",
      path: '["a"]',
    });
    const cycle = [];
    cycle.push(cycle);
    for (const maxDepth of [undefined, 1e9])
      expect(errorOf(() => wkt.valueFromJson(cycle, { maxDepth })).code).toBe("max_depth");
  });
});
