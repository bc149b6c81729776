import { clone, create, decode, disableLazyDecoding, encode, equals, has, size } from "tagwire";
import { reflect } from "tagwire/reflect";
import { describe, expect, test } from "vitest";
import { CODECS, errorOf, hex, loadInEachCodec, toHex } from "../support/codecs.js";
import { run, succeed } from "../support/workspace.js";

const loaded = await loadInEachCodec({
  "lazy.proto": `
    edition = "2023";
    message Envelope { int32 id = 1; Body body = 2 [lazy = true]; Strict strict = 3 [lazy = true]; }
    message Other { Strict body = 2 [lazy = true]; }
    message Body { int32 a = 1; string text = 2; Body next = 3 [lazy = true]; bytes data = 4; extensions 100 to 200; }
    message Strict { int32 id = 5 [features.field_presence = LEGACY_REQUIRED]; int32 a = 6; }
    extend Body { string note = 100; }`,
});

/** `body` has its fields out of order, a padded varint and an unknown field: building it changes its bytes. */
const ODD = "0801 1208 120178 088100 7801";
const BUILT = "0801 1207 0801 120178 7801";
const isWaiting = (message, property = "body") => "get" in Object.getOwnPropertyDescriptor(message, property);

/** A proxy at every depth, as state stores make. */
const watched = (value) =>
  value?.constructor === Object
    ? new Proxy(value, { get: (...args) => watched(Reflect.get(...args)) })
    : value;

describe.each(CODECS)("%s codec", (codec) => {
  const registry = loaded[codec];
  const [Envelope, Other] = ["Envelope", "Other"].map((name) => registry.messageType(name));
  const read = (options) => decode(Envelope, hex(ODD), options);
  const eager = read({ lazy: false });
  const written = (message, options) => encode(Envelope, message, options);

  test("an untouched field is written from its original bytes, and a touched one from its value", () => {
    const message = read();
    expect([written(message), size(Envelope, message), isWaiting(message)]).toEqual([hex(ODD), 12, true]);
    expect(message.body).toBe(message.body);
    expect(written(message)).toEqual(hex(BUILT));
    expect(Object.getOwnPropertyDescriptors(message)).toEqual(Object.getOwnPropertyDescriptors(eager));
    expect(Object.keys(message)).toEqual(Object.keys(eager));
  });

  test("asking whether it is set does not build it", () => {
    const message = read();
    expect([has(Envelope, message, "body"), reflect(Envelope, message).has("body")]).toEqual([true, true]);
    expect([has(Envelope, message, "strict"), written(message)]).toEqual([false, hex(ODD)]);
    const sealed = Object.seal(read());
    sealed.body = undefined;
    expect(has(Envelope, sealed, "body")).toBe(false);
  });

  test("it reads the same under spread, structuredClone, freezing, a proxy, clone and equals", () => {
    const views = [
      { ...read() },
      structuredClone(read()),
      Object.freeze(read()),
      new Proxy(read(), {}),
      watched(read()),
      clone(Envelope, read()),
    ];
    for (const view of views) expect(view.body).toEqual(eager.body);
    expect(equals(Envelope, read(), eager)).toBe(true);
  });

  test("changes are written, also inside a frozen message, whose own property stays read-only", () => {
    const [replaced, frozen] = [read(), Object.freeze(read())];
    replaced.body = undefined;
    frozen.body.a = 2;
    expect([toHex(written(replaced)), decode(Envelope, written(frozen)).body.a]).toEqual(["0801", 2]);
    expect(() => Object.assign(frozen, { body: undefined })).toThrow(TypeError);
  });

  test("it does not depend on the input, unless aliasBuffer says so", () => {
    const input = hex("1205 1a03 220107");
    const [copied, aliased] = [decode(Envelope, input), decode(Envelope, input, { aliasBuffer: true })];
    input[6] = 9;
    expect(isWaiting(copied.body, "next")).toBe(true);
    expect([copied.body.next.data, aliased.body.next.data]).toEqual([hex("07"), hex("09")]);
    expect(copied.body.next.data.buffer.byteLength).toBe(1);
  });

  test("discardUnknown and deterministic build it", () => {
    expect(toHex(written(read({ discardUnknown: true })))).toBe("080112050801120178");
    expect(toHex(written(read(), { discardUnknown: true }))).toBe("080112050801120178");
    expect(written(read(), { deterministic: true })).toEqual(hex(BUILT));
  });

  test.each([
    ["1205 1a03 1201ff", "invalid_utf8", "body.next.text"],
    ["1201 08", "truncated", "body.a"],
    ["1204 a20601ff", "invalid_utf8", "body[note]"],
    ["1a02 3001", "missing_required", "strict.id"],
    ["1206 1a04 1a02 1a00", "max_depth", "body.next.next.next"],
  ])("decode itself refuses %s", (bytes, code, path) => {
    const error = errorOf(() => decode(Envelope, hex(bytes), { registry, maxDepth: 3 }));
    expect([error.code, error.path]).toEqual([code, path]);
  });

  test("parts merge, and a later one may bring a required field", () => {
    const message = decode(Envelope, hex("12020801 1a023001 1203120178 1a022802"));
    expect(message).toEqual(create(Envelope, { body: { a: 1, text: "x" }, strict: { id: 2, a: 1 } }));
    expect(toHex(written(decode(Envelope, hex("1203120178 12020801"))))).toBe("12051201780801");
  });

  test("original bytes are used neither for another type nor past maxDepth", () => {
    expect(toHex(encode(Other, read(), { allowPartial: true }))).toBe("120430017801");
    expect(errorOf(() => written(decode(Envelope, hex("1204 1a02 1a00")), { maxDepth: 2 })).code).toBe(
      "max_depth",
    );
  });

  test("the switch holds until each caller has undone it", () => {
    const [first, second] = [disableLazyDecoding(), disableLazyDecoding()];
    first();
    first();
    expect([isWaiting(read()), isWaiting(eager)]).toEqual([false, false]);
    second();
    expect(isWaiting(read())).toBe(true);
  });
});

test.each([
  ["", ODD],
  ["other,nolazy", BUILT],
])("TAGWIRE_DEBUG=%s", (flags, expected) => {
  const script = `
    import { decode, encode } from "tagwire";
    import { Envelope } from "./gen/lazy_pb.js";
    process.stdout.write(encode(Envelope, decode(Envelope, new Uint8Array([${hex(ODD)}]))));`;
  const options = { cwd: loaded.folder, env: { ...process.env, TAGWIRE_DEBUG: flags } };
  expect(succeed(run(process.execPath, ["--input-type=module", "-e", script], options)).bytes).toEqual(
    hex(expected),
  );
});
