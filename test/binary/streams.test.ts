import { Readable } from "node:stream";
import { decodeDelimited, decodeStream, encodeDelimited, encodeStream } from "tagwire";
import { StringValue } from "tagwire/wkt";
import { expect, test } from "vitest";
import { errorOf, hex, toHex } from "../support/codecs.js";

const messages = ["a", "", "x".repeat(300), "", "é"].map((value) => ({ value }));
const whole = Buffer.concat(messages.map((message) => encodeDelimited(StringValue, message)));

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

function* chunksOf(bytes, length) {
  // One buffer for all chunks, as a socket reader may do.
  const reused = new Uint8Array(length);
  for (let at = 0; at < bytes.length; at += length) {
    const chunk = bytes.subarray(at, at + length);
    reused.set(chunk);
    yield reused.subarray(0, chunk.length);
  }
}

test("each message follows its length", async () => {
  expect(toHex(whole.subarray(0, 10))).toBe("030a016100af020aac02");
  expect([...decodeDelimited(StringValue, whole)]).toEqual(messages);
  expect(Buffer.concat(await collect(encodeStream(StringValue, Readable.from(messages))))).toEqual(whole);
});

test.each([1, 2, 5, 299, 1000])("chunks of %i bytes give the same messages", async (length) => {
  expect(await collect(decodeStream(StringValue, chunksOf(whole, length)))).toEqual(messages);
});

test.each([
  ["030a0161 80", "truncated", 4],
  ["030a0161 050a", "truncated", 5],
  ["030a0161 030a01ff", "invalid_utf8", 7],
  ["030a0161 ffffffff0f", "invalid_length", 4],
])("%s gives its good message, then %s", (text, code, offset) => {
  const read = decodeDelimited(StringValue, hex(text));
  expect(read.next().value).toEqual({ value: "a" });
  expect(errorOf(() => read.next())).toMatchObject({ code, offset });
});

test("a frame past the limit is refused from its prefix alone", async () => {
  await expect(collect(decodeStream(StringValue, [hex("ffffffff07")]))).rejects.toMatchObject({
    code: "too_large",
  });
  await expect(collect(decodeStream(StringValue, [whole], { maxBytes: 302 }))).rejects.toMatchObject({
    code: "too_large",
    offset: 5,
  });
});
