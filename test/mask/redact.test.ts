import { clone, create, decode, encode, getExtension, setExtension } from "tagwire";
import { redact } from "tagwire/mask";
import { describe, expect, test } from "vitest";
import { CODECS, errorOf, hex, loadInEachCodec } from "../support/codecs.js";
import { SCHEMAS } from "./schemas.js";

const registries = await loadInEachCodec(SCHEMAS);

describe.each(CODECS)("%s", (codec) => {
  const registry = registries[codec];
  const [User, Address, Legacy, Strict] = ["User", "Address", "Legacy", "Strict"].map((name) =>
    registry.messageType(`m.${name}`),
  );
  const Any = registry.messageType("google.protobuf.Any");
  const pack = (type, message) => ({
    typeUrl: `type.googleapis.com/${type.typeName}`,
    value: encode(type, message, { allowPartial: true }),
  });
  const [locked, open] = [{ city: "Oslo", doorCode: "1234" }, { city: "Oslo" }];

  function expectRedacted(type, message, policy, expected, paths) {
    const removed = [];
    const before = structuredClone(message);
    const result = redact(type, message, { ...policy, onRemove: (path) => removed.push(path) });
    expect(result).toStrictEqual(create(type, expected));
    expect(redact(type, message, policy)).toStrictEqual(result);
    expect(removed).toEqual(paths);
    expect(message).toEqual(before);
  }

  test("clears debug_redact fields in messages, lists, maps, oneofs and groups", () => {
    const user = (address, rest) => ({ home: address, past: [{}, address], places: { a: address }, ...rest });
    expectRedacted(
      User,
      user(locked, {
        password: "x",
        contact: { case: "pin", value: hex("01") },
        manager: { password: "", contact: { case: "post", value: locked } },
        legacy: { part: { open: "a", shut: "" } },
      }),
      undefined,
      user(open, { manager: { contact: { case: "post", value: open } }, legacy: { part: { open: "a" } } }),
      [
        "password",
        "home.door_code",
        "past[1].door_code",
        'places["a"].door_code',
        "pin",
        "manager.post.door_code",
        "legacy.part.shut",
      ],
    );
  });

  test("clears a field whose option holds an enum value marked debug_redact", () => {
    expectRedacted(User, { motto: "a", salary: "b", health: "c" }, {}, { motto: "a" }, ["salary", "health"]);
  });

  test("adds a custom option to the default, which can be turned off", () => {
    const user = { password: "x", motto: "a", contact: { case: "email", value: "e" } };
    const option = registry.extension("marks.pii");
    expectRedacted(User, user, { option }, { motto: "a" }, ["password", "email"]);
    expectRedacted(User, user, { option: [option], debugRedact: false }, { password: "x", motto: "a" }, [
      "email",
    ]);
  });

  test("takes a mask with keys, wildcards and packed types", () => {
    const full = { city: "Oslo", line2: "b" };
    expectRedacted(
      User,
      {
        past: [full],
        places: { a: full, b: full },
        labels: { "x.y": "1", z: "2" },
        detail: pack(Address, full),
      },
      {
        registry,
        mask: [
          "past.*.line_2",
          "places.*.line_2",
          "places.b.city",
          "labels.`x.y`",
          "detail.[m.Address].line_2",
        ],
      },
      { past: [open], places: { a: open, b: {} }, labels: { z: "2" }, detail: pack(Address, open) },
      [
        "past[0].line_2",
        'places["a"].line_2',
        'places["b"].city',
        'places["b"].line_2',
        'labels["x.y"]',
        "detail[m.Address].line_2",
      ],
    );
    const policy = { mask: { paths: ["*"] }, keepUnknown: true };
    expectRedacted(User, { age: 0, $unknown: hex("f80701") }, policy, {}, ["age", "$unknown"]);
  });

  test("asks a predicate, with the descriptor and the path", () => {
    const predicate = (field, path) => field.type === "int32" || path === "past[1].city";
    expectRedacted(User, { age: 3, past: [open, open] }, { predicate }, { past: [open, {}] }, [
      "age",
      "past[1].city",
    ]);
  });

  test("looks into Any, however nested, and drops one that it cannot read", () => {
    const foreign = { typeUrl: "x/other.Type", value: hex("0a0161") };
    const broken = { typeUrl: "x/m.Address", value: hex("0a05") };
    const user = {
      detail: pack(Any, pack(Address, locked)),
      details: [foreign, pack(Strict, { key: "k", id: 1 }), broken, {}, pack(Any, foreign)],
      byId: { 1: foreign },
    };
    expectRedacted(
      User,
      user,
      { registry },
      { detail: pack(Any, pack(Address, open)), details: [pack(Strict, { id: 1 }), {}] },
      [
        "detail[google.protobuf.Any][m.Address].door_code",
        "details[0]",
        "details[1][m.Strict].key",
        "details[2]",
        "details[4][google.protobuf.Any]",
        "by_id[1]",
      ],
    );
    expect(redact(User, user)).toEqual(create(User, { details: [{}] }));
    expect(redact(User, user, { keepUnresolvedAny: true })).toEqual(create(User, user));
    expect(redact(Any, foreign)).toEqual(create(Any));
  });

  test("drops the part of a chain of Any that passes maxDepth", () => {
    let detail = pack(Address, locked);
    for (let level = 0; level < 300; level++) detail = pack(Any, detail);
    expect(redact(User, { detail }, { registry }).detail).toBeUndefined();
  });

  test("redacts extensions, decoded or not", () => {
    const [note, token, nested] = ["note", "token", "nested"].map((name) => registry.extension(`m.${name}`));
    const message = create(Legacy);
    setExtension(Legacy, message, note, "n");
    setExtension(Legacy, message, token, "t");
    setExtension(Legacy, message, nested, { id: 1, grade: 0 });
    const expected = { $extensions: { "m.note": "n", "m.nested": { id: 1 } } };
    const paths = ["[m.token]", "[m.nested].grade"];
    const undecoded = decode(Legacy, encode(Legacy, message));
    expectRedacted(Legacy, message, {}, expected, paths);
    expectRedacted(Legacy, undecoded, { registry, keepUnknown: true }, expected, paths);
    expectRedacted(Legacy, undecoded, {}, {}, ["$unknown"]);
    expect(getExtension(Legacy, redact(Legacy, message, { mask: ["[m.note]"] }), note)).toBe("");
  });

  test("keeps unknown fields only if asked, and never under a hidden field's number", () => {
    const message = decode(Legacy, hex("1005 4801"));
    expectRedacted(Legacy, message, {}, {}, ["$unknown"]);
    expectRedacted(Legacy, message, { keepUnknown: true }, { $unknown: hex("4801") }, ["$unknown"]);
  });

  test("shares nothing with its input", () => {
    const user = create(User, { photo: hex("01"), tags: ["a"], labels: JSON.parse('{"__proto__":"x"}') });
    const [before, result] = [clone(User, user), redact(User, user)];
    expect(result).toStrictEqual(user);
    result.photo[0] = 9;
    result.tags.push("b");
    expect(user).toEqual(before);
  });

  test("refuses a policy that would silently hide nothing", () => {
    for (const [policy, code, text] of [
      [{ masks: ["age"] }, "invalid_type", 'did you mean "mask"'],
      [["age"], "invalid_type", "expected an object"],
      [{ mask: ["agee"] }, "unknown_field", 'did you mean "age"'],
      [{ mask: ["detail.[m.Address].city"] }, "unknown_type", "m.Address"],
      [{ option: registry.extension("m.note") }, "invalid_type", "m.note"],
      [{ option: "marks.pii" }, "invalid_type", "FieldOptions"],
      [{ option: registry.extension("marks.fleeting") }, "invalid_type", "source retention"],
      [{ predicate: true }, "invalid_type", "a function"],
    ]) {
      expect(errorOf(() => redact(User, {}, policy))).toMatchObject({
        code,
        message: expect.stringContaining(text),
      });
    }
  });

  test("names a bad value, and stops at a cycle", () => {
    expect(errorOf(() => redact(User, { past: [{ city: 1 }] }))).toMatchObject({
      code: "invalid_type",
      path: "past[0].city",
    });
    const user = {};
    user.manager = user;
    expect(errorOf(() => redact(User, user)).code).toBe("max_depth");
  });
});
