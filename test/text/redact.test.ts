import { decode, encode } from "tagwire";
import { loadProtos } from "tagwire/node";
import { toText } from "tagwire/text";
import { expect, test } from "vitest";
import { errorOf, hex } from "../support/codecs.js";
import { workspace } from "../support/workspace.js";
import { FILES, SCHEMAS } from "./schemas.js";

const registry = loadProtos(FILES, { importPaths: [workspace(SCHEMAS)] });
const All = registry.messageType("two.All");
const line = (message, redact, options) => toText(All, message, { singleLine: true, redact, ...options });
const packed = (message, typeUrl = "x/two.All") => ({
  any: { typeUrl, value: encode(All, message, { allowPartial: true }) },
});
const HIDDEN_ANY = "any { type_url: [REDACTED] value: [REDACTED] }";

test("debug_redact fields are hidden at any depth, and only when asked", () => {
  const inner = { secret: "s" };
  const message = {
    children: { 1: inner },
    pick: { case: "second", value: inner },
    others: [inner],
    late: 1,
  };
  expect(line({ ...message, $extensions: { "two.hidden": "s" } }, true)).toBe(
    "children { key: 1 value { secret: [REDACTED] } } second { secret: [REDACTED] } " +
      "others { secret: [REDACTED] } [two.hidden]: [REDACTED] late: 1",
  );
  expect(line(inner, false)).toBe(`secret: "s"`);
  expect(line({}, true)).toBe("");
});

test("a policy's mask and predicate choose more, and a list or map shows as one line", () => {
  const removed = [];
  const policy = {
    mask: ["numbers", "counts.b", "others.*.late"],
    predicate: (field) => field.name === "wrapped",
    onRemove: (path) => removed.push(path),
  };
  const message = { numbers: [1, 2], counts: { a: 1, b: 2 }, others: [{ late: 1, flag: true }], wrapped: 0 };
  expect(line(message, policy)).toBe(
    `counts { key: "a" value: 1 } counts: [REDACTED] numbers: [REDACTED] others { flag: true late: [REDACTED] } wrapped: [REDACTED]`,
  );
  expect(removed).toEqual([`counts["b"]`, "numbers", "others[0].late", "wrapped"]);
});

test("an Any is looked into, or else hidden", () => {
  const message = packed({ secret: "s", late: 1 });
  const expanded = "any { [x/two.All] { secret: [REDACTED] late: 1 } }";
  expect(line(message, true, { registry })).toBe(expanded);
  expect(line(message, { registry })).toBe(expanded);
  expect(line(message, true)).toBe(HIDDEN_ANY);
  expect(line({ any: { typeUrl: "x/two.All", value: hex("1a05 73") } }, true, { registry })).toBe(HIDDEN_ANY);
  expect(line(message, { registry, predicate: (field) => field.name === "value" })).toBe(HIDDEN_ANY);
  expect(line({ any: {} }, true)).toBe("any { }");
});

test("keepUnresolvedAny keeps no Any that could be looked into", () => {
  const policy = { registry, keepUnresolvedAny: true };
  expect(line(packed({ late: 1 }, "x/other"), policy)).toBe(
    String.raw`any { type_url: "x/other" value: "\340\022\001" }`,
  );
  expect(line(packed({ secret: "s" }, "https://host:1/two.All"), policy)).toBe(HIDDEN_ANY);
  expect(line(packed({ secret: "s", needy: {} }), policy)).toBe(
    "any { [x/two.All] { secret: [REDACTED] needy { } } }",
  );
});

test("unknown fields show only their numbers; kept ones still lose a hidden field's", () => {
  // An extension that is marked, a marked field with another wire type, and a field of a newer schema.
  const message = decode(All, hex("ba060173 1807 f81f09"));
  expect(line(message, true)).toBe("");
  expect(line(message, true, { printUnknown: true })).toBe("103: [REDACTED] 3: [REDACTED] 511: [REDACTED]");
  expect(line(message, { keepUnknown: true, registry }, { printUnknown: true })).toBe(
    "[two.hidden]: [REDACTED] 3: [REDACTED] 511: 9",
  );
});

test("a policy that could hide less than was meant is an error", () => {
  expect(errorOf(() => line({}, { masks: ["text"] })).message).toMatch(/did you mean "mask"/);
  expect(errorOf(() => line({}, ["text"])).code).toBe("invalid_type");
  expect(errorOf(() => line({}, "yes")).code).toBe("invalid_type");
  expect(errorOf(() => line({}, { mask: ["txt"] })).message).toMatch(/txt/);
});
