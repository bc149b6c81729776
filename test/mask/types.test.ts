import { beforeAll, expect, test } from "vitest";
import { checkProgram } from "../support/typescript.js";
import { succeed, tagwire, workspace } from "../support/workspace.js";
import { SCHEMAS } from "./schemas.js";

const WIDTH = 1000;
const wideFields = Array.from(
  { length: WIDTH },
  (_, index) => `${index % 2 ? "Wide" : "string"} some_field_n${index} = ${index + 1};`,
);
const MORE_SCHEMAS = {
  "odd.proto": `
    edition = "2023";
    message Odd {
      string camelCase = 1; string constructor = 2; string HTTP_url = 3; string _lead = 4; Odd next_1 = 5;
      oneof pick { string two__bars = 6; Cased cased = 7; }
      extensions 100;
    }
    message Cased { string case = 1; string value = 2; }
    message Empty {}`,
  "wide.proto": `syntax = "proto3"; message Wide { ${wideFields.join("\n")} }`,
};

const PRELUDE = `
import { create, type MessageInit, type MessageType, type DynamicMessage } from "tagwire";
import { applyMask, checkMask, diffMask, fromNullable, type Mask, type MaskPath, type RedactPolicy, project, redact, toNullable, unionMasks } from "tagwire/mask";
import { diffMessages } from "tagwire/testing";
import type { FieldMask } from "tagwire/wkt";
import { Empty, Odd } from "./gen/odd_pb.js";
import { Address, NullableAddress, NullableInt, NullableRole, type Role, User } from "./gen/user_pb.js";
import { Wide } from "./gen/wide_pb.js";
declare const user: User, paths: string[], key: string, request: { mask?: FieldMask | undefined };
declare const Loaded: MessageType<DynamicMessage>;
type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
declare function same<A>(): <B>(value: B, ...proof: Same<A, B> extends true ? [] : [never]) => void;
`.trim();

const use = (type, path) => `project(${type}, {}, [${JSON.stringify(path)}]);`;
const deep = (name) => `${name}.`.repeat(40);

const ACCEPTED = [
  ...[
    "*",
    "display_name",
    "home.line_2",
    "home.*",
    "email",
    "post.city",
    "past.*",
    "past.*.door_code",
    "places.work.city",
    "places.*.city",
    "labels.`a.b`",
    "seen_at.nanos",
    "legacy.part.open",
    "legacy.[m.note]",
    "meta.fields.a.struct_value",
    `${deep("manager")}age`,
  ].map((path) => use("User", path)),
  ...["camelCase", "constructor", "HTTP_url", "_lead", "next_1.two__bars", "cased.case"].map((path) =>
    use("Odd", path),
  ),
  use("Wide", `${deep("some_field_n999")}some_field_n0`),
  use("Loaded", "any.thing"),
  "project(User, user, paths);",
  "project(User, user, []);",
  "project(User, user, [...paths, 'age']);",
  "project(User, user, ['labels.' + key]);",
  // biome-ignore lint/suspicious/noTemplateCurlyInString: source text
  "project(User, user, [`labels.${key}`, `places.${key}.city`]);",
  "applyMask(User, user, {}, request.mask);",
  "applyMask(User, user, user, diffMask(User, user, {}));",
  "applyMask(User, user, {}, { paths: ['age', 'home.city'] });",
  "redact(User, user, { mask: ['age', 'detail.[m.Address].city'] });",
  "const policy: RedactPolicy = { mask: paths }; redact(User, user, policy); redact(Loaded, {}, policy);",
  "diffMessages(User, user, {}, { ignore: ['age'] }); diffMessages(User, user, {}, { ignore: (field) => field.isList });",
  "function update<const P extends string>(mask: Mask<MaskPath<User, P>>) { applyMask<User, P>(User, user, {}, mask); } update(['age']);",
  "unionMasks(['a'], paths, { paths });",
  "const fixed = ['age', 'tags'] as const; project(User, user, fixed);",
  "export function generic<T>(type: MessageType<T>, m: T, mask: Mask) { return [project(type, m, paths), project(type, m, mask), redact(type, m)]; }",
  "same<User>()(project(User, user, ['age']));",
  "same<number | null | undefined>()(fromNullable(NullableInt, undefined));",
  "same<Role | null | undefined>()(fromNullable(NullableRole, {}));",
  "same<Address | null | undefined>()(fromNullable(NullableAddress, toNullable(NullableAddress, { city: 'a' })));",
  "same<'city' | 'line2' | 'doorCode' | '$unknown'>()('' as keyof Address);",
  "const address: Address = { ...create(Address), $unknown: new Uint8Array() }; const init: MessageInit<User> = { home: address };",
];

const REFUSED = [
  ...[
    "",
    "nope",
    "displayName",
    "home.line2",
    "home.nope",
    "home.",
    "age.value",
    "contact",
    "$unknown",
    "past.city",
    "past.0",
    "past.*.nope",
    "tags.*.length",
    "photo.length",
    "places.work.nope",
    "labels.a.b",
    "hits",
    `${deep("manager")}nope`,
  ].map((path) => use("User", path)),
  ...["camel_case", "constructor$", "http_url", "lead", "next1", "two_bars", "pick", "value"].map((path) =>
    use("Odd", path),
  ),
  use("Empty", "a"),
  "project(User, user, ['age', 'nope']);",
  "applyMask(User, user, {}, { paths: ['nope'] });",
  "redact(User, user, { mask: ['nope'] });",
  "update(['nope']);",
  "diffMessages(User, user, {}, { ignore: ['nope'] });",
  "checkMask(User, ['city']);",
  "toNullable(NullableInt, 'a');",
  "toNullable(NullableAddress, 0);",
];

const lines = [...PRELUDE.split("\n"), ...ACCEPTED, ...REFUSED];
let errors;
let output;
const errorsAt = (line) => errors.filter((error) => error.startsWith(`use.ts(${lines.indexOf(line) + 1},`));

beforeAll(() => {
  const folder = workspace({ ...SCHEMAS, ...MORE_SCHEMAS, "use.ts": lines.join("\n") });
  succeed(tagwire(["generate", "-I.", "--out=gen", "--target=js", "."], { cwd: folder }));
  ({ errors, output } = checkProgram(folder, ["--extendedDiagnostics"]));
});

test("valid paths, and paths that are not literals, compile", () => {
  const expected = new Set(REFUSED.flatMap(errorsAt));
  expect(errors.filter((error) => !expected.has(error))).toEqual([]);
});

test.each(REFUSED)("does not compile: %s", (line) => {
  expect(errorsAt(line)).toEqual([expect.stringMatching(/error TS(?:2322|2345|2719|2820)/)]);
});

test("the error offers the paths that could have been meant", () => {
  expect(errorsAt(use("User", "home.line2"))[0]).toContain('"home.line_2"');
});

test("the checker's work stays small for a wide and recursive type", () => {
  expect(Number(/^Instantiations:\s+(\d+)/m.exec(output)[1])).toBeLessThan(WIDTH * 150);
});
