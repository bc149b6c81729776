import { fromJsonString, toJsonString } from "tagwire/json";
import { expect, test } from "vitest";
import { FUZZ_SEED, FUZZ_TIMEOUT, fuzzRuns } from "../fuzz/runs.js";
import { seededRandom } from "../support/mutate.js";
import { loaded } from "./support.js";

// The specialised code spells numbers, strings and times itself. The engine is the reference for all of them.

const All = loaded.generated.messageType("j.All");
const random = seededRandom(FUZZ_SEED);
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const word = () => random(2 ** 32);
const options = { timeout: FUZZ_TIMEOUT };

function expectList(property, values, json = values) {
  const text = toJsonString(All, { [property]: values });
  const expected = JSON.stringify({ [property]: json });
  if (text !== expected) expect(text.split(",")).toEqual(expected.split(","));
  const read = fromJsonString(All, text)[property];
  expect([read.length, read.find((value, index) => value !== values[index])]).toEqual([
    values.length,
    undefined,
  ]);
}

test("doubles are written as the engine writes them", options, () => {
  const fromBits = () => new Float64Array(Uint32Array.of(word(), word()).buffer)[0];
  const near = (value) => [value, value * (1 + 2 ** -52), value * (1 - 2 ** -53)];
  const values = [
    ...many(fuzzRuns(20_000), fromBits),
    ...many(
      fuzzRuns(20_000),
      () => ((word() * 2 ** 21 + random(2 ** 21)) / 2 ** 53) * 10 ** (random(34) - 10),
    ),
    ...many(fuzzRuns(20_000), () => Number(`${word() % 10 ** random(10)}e${random(50) - 25}`)),
    ...many(2098, (power) => near(2 ** (power - 1074))).flat(),
    ...many(600, (power) => near(Number(`1e${power - 300}`))).flat(),
  ];
  expectList("reals", values.filter(Number.isFinite));
});

test("floats are written with the fewest digits that read back the same", options, () => {
  const fromBits = () => new Float32Array(Uint32Array.of(word() >>> 1).buffer)[0];
  const floats = [...many(fuzzRuns(5000), fromBits), ...many(277, (power) => 2 ** (power - 149))].filter(
    (value) => Number.isFinite(value) && value > 0,
  );
  const { singles } = JSON.parse(toJsonString(All, { singles: floats }));
  const isShortest = (written, float) => {
    const digits = written.toExponential().replace(/\.|e.*/g, "").length;
    if (digits === 1) return true;
    const [mantissa, exponent] = float
      .toExponential(digits - 2)
      .replace(".", "")
      .split("e");
    return [-1, 0, 1].every(
      (step) => Math.fround(Number(`${Number(mantissa) + step}e${exponent - digits + 2}`)) !== float,
    );
  };
  expect(
    floats.filter(
      (float, index) => Math.fround(singles[index]) !== float || !isShortest(singles[index], float),
    ),
  ).toEqual([]);
  expectList("singles", floats, singles);
});

test("integers keep every digit", options, () => {
  const edges = [
    ...many(64, (bit) => 2n ** BigInt(bit)),
    ...many(19, (power) => 10n ** BigInt(power)),
  ].flatMap((edge) => [edge - 1n, edge, -edge, 1n - edge]);
  const drawn = many(fuzzRuns(5000), () => ((BigInt(word()) << 32n) | BigInt(word())) >> BigInt(random(64)));
  const all = [
    ...edges,
    ...drawn,
    ...drawn.map((value) => value - (value % 100_000_000n) - BigInt(random(2))),
  ];
  const bigs = all.map((value) => BigInt.asIntN(64, value));
  expectList("bigs", bigs, bigs.map(String));
  expectList(
    "ints",
    all.map((value) => Number(BigInt.asIntN(32, value))),
  );
  expectList(
    "naturals",
    all.map((value) => Number(BigInt.asUintN(32, value))),
  );
});

test("strings of every length and width are escaped as the engine does", () => {
  const alphabets = [
    ["a", " ", "!", "#", "]"],
    ["a", "b", '"', "\\", "\n", "\0", "\x1f", "\x7f", "é", "ÿ"],
    ["a", "ÿ", "Ā", "Ģ", "日", "😀", "\u8000", "\uffff"],
    ["日", "😀", '"', "\\", "\t", "Ŝ"],
  ];
  for (const letters of alphabets) {
    const lengths = [...many(200, (length) => length), 1023, 4095, 4096, 4097, 8191, 8192, 8193, 40_000];
    expectList(
      "texts",
      lengths.map((length) => many(length, () => letters[random(letters.length)]).join("")),
    );
  }
});

test("bytes of every length are written as base64", () => {
  for (const length of [...many(70, (index) => index + 1), 50_000]) {
    const data = Uint8Array.from({ length }, word);
    expect(toJsonString(All, { data })).toBe(`{"data":"${Buffer.from(data).toString("base64")}"}`);
    for (const form of ["base64", "base64url"])
      expect(
        Buffer.compare(fromJsonString(All, `{"data":"${Buffer.from(data).toString(form)}"}`).data, data),
      ).toBe(0);
  }
});

test("timestamps follow the engine's calendar", () => {
  const Timestamp = loaded.compiled.messageType("google.protobuf.Timestamp");
  const leapDays = [4, 100, 400, 1900, 2000, 2024].flatMap((year) =>
    many(3, (day) => new Date(0).setUTCFullYear(year, 1, 28 + day) / 1000),
  );
  for (const seconds of [
    ...leapDays,
    ...many(3000, () => -62135596800 + random(3652059) * 86400 + random(86400)),
  ]) {
    const text = JSON.stringify(new Date(seconds * 1000 + 7));
    const timestamp = { seconds: BigInt(seconds), nanos: 7e6 };
    expect([toJsonString(Timestamp, timestamp), fromJsonString(Timestamp, text)]).toEqual([text, timestamp]);
  }
});
