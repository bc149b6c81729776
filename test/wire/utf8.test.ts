import { Reader, Writer } from "tagwire/wire";
import { expect, test } from "vitest";
import { outcome } from "../support/codecs.js";
import { seededRandom } from "../support/mutate.js";

const EDGES = [
  0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
  0xf8,
];
const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

test("validation agrees with TextDecoder, and without it every byte is kept", () => {
  const random = seededRandom(1);
  let accepted = 0;
  for (let run = 0; run < 20_000; run++) {
    const padding = Buffer.from(["", "é".repeat(20), "a".repeat(40)][run % 3]);
    const odd = Array.from({ length: 1 + random(4) }, () => EDGES[random(EDGES.length)]);
    const framed = new Writer().byteString(Uint8Array.from([...padding, ...odd])).finish();
    const expected = outcome(() => strict.decode(framed.subarray(1))).value;
    if (expected !== undefined) accepted++;
    expect(outcome(() => new Reader(framed).string()).value).toBe(expected);
    expect(new Writer().string(new Reader(framed).string(false), false).finish().join()).toBe(framed.join());
  }
  expect(accepted).toBeGreaterThan(500);
});

test("every character survives", () => {
  const text = Array.from({ length: 0x110000 }, (_, point) =>
    point >> 11 === 0x1b ? "" : String.fromCodePoint(point),
  ).join("");
  expect(new Reader(new Writer().string(text).finish()).string() === text).toBe(true);
});
