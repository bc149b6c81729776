import { inspect } from "node:util";
import fc from "fast-check";
import { decode, encode } from "tagwire";
import { toJsonString } from "tagwire/json";
import { redact } from "tagwire/mask";
import { toText } from "tagwire/text";
import { Writer } from "tagwire/wire";
import { expect, test } from "vitest";
import { CODECS, loadInEachCodec } from "../support/codecs.js";

const registries = await loadInEachCodec({
  "box.proto": `
    edition = "2023";
    import "google/protobuf/any.proto";
    import "google/protobuf/wrappers.proto";
    message Box {
      string open = 1;
      string text = 2 [debug_redact = true];
      bytes data = 3 [debug_redact = true];
      repeated string texts = 4 [debug_redact = true];
      map<string, int32> keys = 5 [debug_redact = true];
      google.protobuf.StringValue wrapped = 6 [debug_redact = true];
      Box vault = 7 [debug_redact = true];
      oneof pick { string picked = 8 [debug_redact = true]; Box chosen = 9; }
      Box child = 10;
      Box lazy = 11 [lazy = true];
      Box grouped = 12 [features.message_encoding = DELIMITED];
      repeated Box list = 13;
      map<int32, Box> map = 14;
      google.protobuf.Any any = 15;
      repeated google.protobuf.Any anys = 16;
      extensions 100 to 101;
    }
    extend Box { string token = 100 [debug_redact = true]; Box extra = 101; }`,
});

const [SECRET, VISIBLE] = ["s3cr3t-s3cr3t", "visible"];
const utf8 = (text) => new TextEncoder().encode(text);
const join = (...parts) => Uint8Array.from(Buffer.concat(parts));
const field = (number, bytes) => new Writer().tag(number, 2).byteString(bytes).finish();
const pack = (name, bytes) => join(field(1, utf8(`type.googleapis.com/${name}`)), field(2, bytes));

/** The bytes of a Box with the secret in one place that must not survive. */
const PLACES = [
  ...[2, 3, 4, 8, 100, 999].map((number) => field(number, utf8(SECRET))),
  ...[5, 6, 7].map((number) => field(number, field(1, utf8(SECRET)))),
  ...[15, 16].map((number) => field(number, pack("Missing", field(1, utf8(SECRET))))),
  field(15, pack("Box", join(field(1, utf8(SECRET)), Uint8Array.of(0xff)))),
  field(15, field(2, utf8(SECRET))),
  field(15, field(9, utf8(SECRET))),
];

/** The ways to put one Box inside another. */
const NESTINGS = [
  ...[9, 10, 11, 13, 101].map((number) => (box) => field(number, box)),
  (box) => join(Uint8Array.of((12 << 3) | 3), box, Uint8Array.of((12 << 3) | 4)),
  (box) => field(14, field(2, box)),
  (box) => field(15, pack("Box", box)),
  (box) => field(16, pack("google.protobuf.Any", pack("Box", box))),
];

/** The secret as text, as the middle of its base64 at each alignment, and as `inspect` shows bytes. */
const SPELLINGS = [
  SECRET,
  ...["", "a", "aa"].map((pad) => btoa(pad + SECRET).slice(4, -4)),
  utf8(SECRET).join(","),
];
const leaks = (output) => SPELLINGS.some((spelling) => output.replace(/\s/g, "").includes(spelling));

test.each(CODECS)("no redacted byte survives in any format: %s", (codec) => {
  const registry = registries[codec];
  const Box = registry.messageType("Box");
  const show = (message) => inspect(message, { depth: null, getters: true, maxArrayLength: null });
  const latin1 = (message) => Buffer.from(encode(Box, message)).toString("latin1");
  const check = (place, nestings, decodesExtensions, resolves) => {
    const bytes = nestings.reduce((box, nest) => nest(box), join(field(1, utf8(VISIBLE)), place));
    const message = decode(Box, bytes, decodesExtensions ? { registry } : {});
    const policy = resolves ? { registry } : {};
    const paths = [];
    const result = redact(Box, message, { ...policy, onRemove: (path) => paths.push(path) });
    const outputs = [
      latin1(result),
      toJsonString(Box, result, { registry }),
      toText(Box, result, { registry, printUnknown: true }),
      toText(Box, message, { ...policy, redact: true, printUnknown: true }),
    ];
    expect([...outputs, show(result), paths.join()].filter(leaks)).toEqual([]);
    expect(paths).not.toEqual([]);
    if (resolves) for (const output of outputs) expect(output).toContain(VISIBLE);
    expect(leaks(latin1(message))).toBe(true);
  };
  const nestings = fc.array(fc.constantFrom(...NESTINGS), { maxLength: 4 });
  fc.assert(fc.property(fc.constantFrom(...PLACES), nestings, fc.boolean(), fc.boolean(), check), {
    seed: 1,
    numRuns: 400,
  });
});
