import { checkCompatibility, formatReport } from "tagwire/evolve";
import { Registry } from "tagwire/reflect";
import { describe, expect, test } from "vitest";
import { errorOf } from "../../support/codecs.js";
import { cells, check, codes, load, schema } from "./support.js";

const binary = { encodings: ["binary"] };
const brief = (entries) => entries.map(({ code, path }) => `${code} ${path}`);
const HUE = "enum Hue { NONE = 0; RED = 1; }";
const MORE_HUES = "enum Hue { NONE = 0; RED = 1; TEAL = 2; }";

describe("findings", () => {
  test("a finding has its place and a witness", () => {
    expect(check("\nint64 v = 1;", "\n\nint32 v = 1;", binary).findings).toEqual([
      {
        code: "type_changed",
        encoding: "binary",
        direction: "backward",
        effect: "misread",
        path: "t.M.v",
        file: "m.proto",
        line: 4,
        side: "new",
        message: "its type changed from int64 to int32",
        advice: expect.stringContaining("number 2"),
        witness: {
          type: "t.M",
          text: "v: 2147483648",
          data: "08 80 80 80 80 08",
          readerType: "t.M",
          read: "v: -2147483648",
        },
        against: "old",
        fails: true,
      },
    ]);
  });

  test("a change inside a renamed type is shown from a type that both versions have", () => {
    const old =
      "proto2: message M { required int32 id = 1; repeated A list = 2; } message A { optional int64 n = 1; }";
    const [finding] = check(old, old.replaceAll("A", "B").replace("int64", "int32"), binary).findings;
    expect(finding).toMatchObject({
      path: "t.M.list.n",
      witness: { type: "t.M", text: "id: 7 list { n: 2147483648 }" },
    });
  });

  test("a change to a shared type or enum is reported once", () => {
    const old = `message M { A a = 1; A b = 2; Hue h = 3; } message A { int64 n = 1; Hue h = 2; } ${HUE}`;
    const { findings } = check(old, old.replace("int64", "int32").replace("RED = 1", "RED = 2"), binary);
    expect(brief(findings.filter(({ direction }) => direction === "backward")).sort()).toEqual([
      "enum_value_renumbered t.Hue.RED",
      "type_changed t.A.n",
    ]);
  });

  test("a required enum field is filled with a value that the reader has", () => {
    const old = "proto2: enum E { A = 1; B = 2; } required E e = 1; optional int64 v = 2;";
    const { findings } = check(old, old.replace("A = 1; ", "").replace("int64", "int32"), binary);
    expect(findings.map(({ effect, witness }) => `${effect} ${witness.text}`)).toEqual([
      "rejected e: A",
      "misread e: B v: 2147483648",
    ]);
  });

  test("a type that no writer can complete has no findings", () => {
    const old = "proto2: required M self = 1; required M other = 2; optional int64 v = 3;";
    expect(check(old, old.replace("int64", "int32")).findings).toEqual([]);
  });

  test("a long chain of renamed types does not overflow the stack", () => {
    const chain = (name) =>
      `message M { ${name}0 v = 1; } ${Array.from({ length: 3000 }, (_, i) => `message ${name}${i} { ${name}${(i + 1) % 3000} v = 1; }`).join(" ")}`;
    expect(cells(check(chain("A"), chain("B"), binary))).toBe("safe safe");
  });

  test("each renumbered value of a large enum is reported once, however many fields hold it", () => {
    const many = (count, line) => Array.from({ length: count }, (_, index) => line(index + 1)).join(" ");
    const shifted = (by) =>
      `enum E { NONE = 0; ${many(40, (n) => `V${n} = ${n + by};`)} } ${many(5, (n) => `E f${n} = ${n};`)}`;
    const { findings } = check(shifted(0), shifted(1), binary);
    expect(findings.filter(({ direction }) => direction === "backward")).toHaveLength(40);
  });

  test("text format and strict JSON reject what they do not know", () => {
    const [old, next] = ["int32 a = 1;", "int32 a = 1; int32 b = 2;"];
    expect(cells(check(old, next, { encodings: ["json", "text"] }))).toBe("safe ignored safe rejected");
    expect(cells(check(old, next, { encodings: ["json"], strictJson: true }))).toBe("safe rejected");
    expect(cells(check(old, "int32 b = 1 [json_name = 'a'];", { encodings: ["text"] }))).toBe(
      "rejected rejected",
    );
    expect(cells(check("int32 a = 1;", "sint32 a = 2;", { encodings: ["text"] }))).toBe("safe safe");
  });

  test("two message types are compared whatever their names", () => {
    const registry = load(schema("message M { int64 v = 1; } message V2 { int32 v = 1; }"));
    const report = checkCompatibility(registry.messageType("t.M"), registry.messageType("t.V2"));
    expect(cells(report)).toBe("misread safe rejected safe");
  });

  test("`types` leaves out what those types do not hold", () => {
    const old = "message M { A a = 1; } message A { int32 n = 1; } message Other { int32 n = 1; }";
    expect(brief(check(old, old.replaceAll("int32", "uint32"), { types: ["t.M"] }).findings)).toEqual(
      Array(4).fill("type_changed t.A.n"),
    );
  });

  test("types are followed into a renamed package", () => {
    const next = schema("int32 v = 1;").replace("package t", "package u");
    const report = checkCompatibility(load(schema("int64 v = 1;")), load(next), binary);
    expect(report.findings).toMatchObject([{ path: "u.M.v", witness: { type: "t.M", readerType: "u.M" } }]);
    expect(brief(report.warnings)).toEqual(["type_renamed u.M"]);
  });
});

describe("names that travel", () => {
  const any = (rest) => `message M { google.protobuf.Any payload = 1; } ${rest}`;

  test("an Any holds its type's name", () => {
    const renamed = check(any("message Box { int32 n = 1; }"), any("message Crate { int32 n = 1; }"));
    expect(cells(renamed)).toBe("misread misread rejected rejected");
    expect(renamed.findings[0].witness.text).toBe('payload { type_url: "type.googleapis.com/t.Box" }');
    expect(cells(check(any("message Box { int32 n = 1; }"), any("")))).toBe("ignored safe rejected safe");
    expect(cells(check(any(""), any("message Box { int32 n = 1; }")))).toBe("safe safe safe safe");
  });

  const service = (methods, name = "S") => `message M {} service ${name} { ${methods} }`;
  const GET = "rpc Get(M) returns (M);";

  test.each([
    [service(""), "rejected safe", "method_removed"],
    [service(`${GET} rpc Put(M) returns (M);`), "safe ignored", "method_added"],
    [service(GET, "Store"), "rejected ignored", "method_removed method_added"],
    [service("rpc Get(stream M) returns (M);"), "safe rejected", "request_streaming_changed"],
    [service("rpc Get(M) returns (stream M);"), "safe rejected", "response_streaming_changed"],
    [`message R {} ${service("rpc Get(R) returns (R);")}`, "safe safe", ""],
    [
      `proto2: message R { required int32 id = 1; } ${service("rpc Get(R) returns (M);")}`,
      "rejected ignored",
      "field_required field_added",
    ],
  ])("a service becomes %s", (next, verdicts, causes) => {
    const report = check(service(GET), next, binary);
    expect(cells(report)).toBe(verdicts);
    expect(codes(report.findings).sort()).toEqual(causes.split(" ").filter(Boolean).sort());
  });
});

describe("histories", () => {
  const [first, last] = ["string label = 2;", "string note = 2;"];

  test("a number that was free in between is reused, and not renamed", () => {
    expect(cells(check(first, last, binary))).toBe("safe safe");
    const report = check([first, ""], last, binary);
    expect(report.findings.filter(({ fails }) => fails)).toMatchObject([
      {
        code: "number_reused",
        direction: "backward",
        against: "old 1",
        witness: { text: 'label: "abc"', read: 'note: "abc"' },
      },
      { code: "number_reused", direction: "forward" },
    ]);
  });

  test("a reservation shows it in any order", () => {
    expect(cells(check(["reserved 2;", first], last, binary))).toBe("misread misread");
  });

  test("a field that was added and then renamed is safe", () => {
    expect(cells(check(["", first], last, binary))).toBe("safe ignored");
  });

  test("so is an enum value's number", () => {
    const hues = (values) => `enum Hue { NONE = 0; ${values} } Hue v = 1;`;
    const report = check([hues("RED = 1;"), hues("")], hues("TEAL = 1;"), binary);
    expect(codes(report.findings)).toEqual(["enum_number_reused"]);
  });
});

describe("relays", () => {
  const relays = (old, next, options = binary) =>
    check(old, next, options).relays.map(({ code, witness }) => [
      code,
      witness.text,
      witness.edit,
      witness.read,
    ]);

  test("a new field survives a binary hop, and not a JSON one", () => {
    expect(relays("", "int32 v = 1;")).toEqual([]);
    expect(relays("", "int32 v = 1;", { encodings: ["json"] })).toEqual([
      ["relay_loses_value", "v: 7", undefined, "# v: 0"],
    ]);
  });

  test("a new oneof member undoes an old program's edit", () => {
    expect(relays("oneof o { int32 a = 1; }", "oneof o { int32 a = 1; bool b = 2; }")).toEqual([
      ["relay_loses_edit", "b: true", "a: 7", "b: true"],
    ]);
  });

  test("so does a closed enum's new value, which also moves in a list", () => {
    const change = (syntax, field) => relays(`${syntax}${HUE} ${field}`, `${syntax}${MORE_HUES} ${field}`);
    expect(change("proto2: ", "optional Hue v = 1;")).toEqual([
      ["relay_loses_edit", "v: TEAL", "v: RED", "v: TEAL"],
    ]);
    expect(change("proto2: ", "repeated Hue v = 1;")).toEqual([
      ["relay_reorders_list", "v: TEAL", "v: RED", "v: RED v: TEAL"],
    ]);
    expect(change("", "Hue v = 1;")).toEqual([]);
  });

  test("an old program cuts a wider number, and drops an explicit zero", () => {
    expect(relays("int32 v = 1;", "int64 v = 1;")).toEqual([
      ["relay_changes_value", "v: 2147483648", undefined, "v: -2147483648"],
    ]);
    expect(relays("int32 v = 1;", "optional int32 v = 1;")[0].slice(0, 2)).toEqual([
      "relay_loses_value",
      "v: 0",
    ]);
  });

  test("they fail the check only when asked to", () => {
    expect(check("", "int32 v = 1;").failed).toBe(false);
    expect(check("", "int32 v = 1;", { failOn: ["relay"] }).failed).toBe(true);
  });
});

describe("warnings and advice", () => {
  test.each([
    ["int32 a = 1;", "", ["not_reserved t.M.a"]],
    ["int32 a = 1;", "reserved 1; reserved 'a';", []],
    ["reserved 1;", "int32 a = 1;", ["reserved_reused t.M.a"]],
    ["reserved 1 to 5;", "reserved 1 to 2, 4 to 5;", ["reservation_removed t.M"]],
    ["reserved 1 to 5;", "reserved 1 to 2, 3 to max;", []],
    ["int32 a = 1;", "int32 b = 1 [json_name = 'a'];", ["name_changed t.M.b"]],
    ["optional int32 a = 1;", "oneof o { int32 a = 1; }", ["oneof_changed t.M.a"]],
    ["int64 a = 1;", "int64 a = 1 [jstype = JS_STRING];", ["jstype_changed t.M.a"]],
    ["message A {} A a = 1;", "message B {} B a = 1;", ["type_renamed t.M.B"]],
    ["message A {} message B {} A a = 1;", "message A {} message B {} B a = 1;", ["field_retyped t.M.a"]],
    [
      "message A { int32 n = 1; } A a = 1;",
      "message B { int32 n = 1; } message A {} B a = 1;",
      ["field_retyped t.M.a", "type_name_reassigned t.M.B"],
    ],
    ["message A {}", "", ["type_removed t.M.A"]],
    [
      HUE,
      "enum Hue { NONE = 0; RED = 2; }",
      ["not_reserved t.M.Hue.RED", "enum_value_renumbered t.M.Hue.RED"],
    ],
  ])("%s → %s", (old, next, expected) => {
    const report = check(old, next);
    expect(brief(report.warnings)).toEqual(expected);
    expect(report.failed).toBe(false);
  });

  test("a type that moves to another file breaks imports", () => {
    const empty = 'syntax = "proto3"; package t;';
    const [old, next] = [
      load({ "a.proto": schema(""), "b.proto": empty }),
      load({ "a.proto": empty, "b.proto": schema("") }),
    ];
    expect(brief(checkCompatibility(old, next).warnings)).toEqual(["type_moved t.M"]);
  });

  test.each(["", "2023: "])(
    "the reserved lines that it advises compile, and end the warning: %s",
    (syntax) => {
      const lines = check(`${syntax}int32 a = 1;`, syntax).warnings[0].advice.split(": ")[1];
      expect(check(`${syntax}int32 a = 1;`, syntax + lines).warnings).toEqual([]);
    },
  );

  test("the json_name that it advises ends the finding", () => {
    const option = check("int32 a_b = 1;", "int32 c = 1;").findings[0].advice.split(": ")[1];
    expect(check("int32 a_b = 1;", `int32 c = 1 ${option};`).findings).toEqual([]);
  });

  test.each([
    ["int32 v = 1;", "int32 v = 1; int32 w = 2;", "any"],
    ["int32 v = 1;", "int64 v = 1;", "readers-first"],
    ["int64 v = 1;", "int32 v = 1;", "writers-first"],
    ["int32 v = 1;", "string v = 1;", "migration"],
  ])("the rollout of %s → %s is %s", (old, next, rollout) => {
    expect(check(old, next).rollout).toBe(rollout);
  });
});

describe("migrations", () => {
  const plain = "string text = 1;";
  const at = (phase) =>
    `string text = 1 [(tagwire.replaced_by) = { field: "id", phase: ${phase} }]; int64 id = 2;`;
  const done = "reserved 1; reserved 'text'; int64 id = 2;";

  test.each([
    [plain, at("OLD")],
    [plain, at("BOTH")],
    [at("BOTH"), at("NEW")],
    [at("NEW"), done],
  ])("%s → %s is safe", (old, next) => {
    expect(check(old, next)).toMatchObject({ findings: [], relays: [], warnings: [] });
  });

  test("a skipped phase is a break", () => {
    expect(cells(check(plain, at("NEW")))).toBe("safe misread safe misread");
    expect(cells(check(at("OLD"), done))).toBe("misread safe misread safe");
    expect(codes(check(plain, at("NEW")).findings)).toEqual(["migration_phase_skipped"]);
  });

  test("the report lists the phases", () => {
    const report = check(plain, at("BOTH"));
    expect(report.migrations).toMatchObject([
      { path: "t.M.text", replacedBy: "t.M.id", file: "m.proto", line: 2 },
    ]);
    expect(formatReport(report)).toMatch(
      / old .*\n +now both +writers fill text and id.*\n +new .*\n +done .*reserved 1;/,
    );
  });

  test("an option that cannot work is an error", () => {
    expect(errorOf(() => check(plain, at("BOTH").replace('"id"', '"nope"'))).code).toBe("invalid_migration");
  });
});

describe("options", () => {
  const widen = (options) => check("int32 v = 1;", "int64 v = 1;", options);

  test.each([
    [{}, true],
    [{ direction: "backward" }, false],
    [{ direction: "forward" }, true],
    [{ failOn: ["never"] }, false],
    [{ failOn: ["rejected"] }, true],
    [{ failOn: ["rejected"], ...binary }, false],
    [{ failOn: ["presence"], ...binary }, true],
  ])("with %j a wider field fails: %s", (options, failed) => {
    expect(widen(options).failed).toBe(failed);
  });

  test("an acceptance covers what it names, and the verdicts stay true", () => {
    const report = widen({
      accept: [
        { path: "t.M.v", encoding: "json", reason: "no JSON" },
        { path: "t.M.w", reason: "gone" },
      ],
    });
    expect(report.findings).toMatchObject([{ encoding: "binary", fails: true }]);
    expect(report.accepted).toMatchObject([{ encoding: "json", reason: "no JSON", fails: false }]);
    expect(brief(report.warnings)).toEqual(["unused_acceptance t.M.w"]);
    expect(cells(report)).toBe("safe misread safe rejected");
  });

  test("declared renames decide what corresponds", () => {
    const [old, next] = ["int32 a = 1; int32 b = 2;", "int32 b = 1; int32 c = 2;"];
    expect(cells(check(old, next, binary))).toBe("misread misread");
    expect(cells(check(old, next, { ...binary, renames: { "t.M.a": "t.M.b", "t.M.b": "t.M.c" } }))).toBe(
      "safe safe",
    );
    const [before, after] = [
      "message M {} message A { int64 n = 1; }",
      "message M {} message B { int32 n = 1; }",
    ];
    expect(cells(check(before, after, binary))).toBe("safe safe");
    expect(cells(check(before, after, { ...binary, renames: { "t.A": "t.B" } }))).toBe("misread safe");
  });

  test.each([
    { encodings: [] },
    { encodings: ["xml"] },
    { direction: "up" },
    { failOn: "misread" },
    { types: ["t.N"] },
    { renames: { "t.M.v": "t.M.nope" } },
    { accept: [{ path: "t.M.v" }] },
    { accept: [{ path: "t.M.v", reason: "x", encodings: "json" }] },
    { accept: [null] },
  ])("%j is refused", (options) => {
    expect(errorOf(() => widen(options)).code).toBe("invalid_check");
  });

  test("nothing to compare is an error, and never a pass", () => {
    const registry = load(schema(""));
    expect(errorOf(() => checkCompatibility([], registry)).code).toBe("invalid_check");
    expect(errorOf(() => checkCompatibility(new Registry(), registry)).code).toBe("file_not_found");
    expect(errorOf(() => checkCompatibility("proto", registry)).code).toBe("invalid_type");
  });
});

test("schema text stays text in every format", () => {
  const name = "a,b:c\n::error::`x`.proto";
  const next = schema("int32 v = 1 [json_name = '```\\n::error::<img src=x> @all %0A\\x1b[2J'];");
  const report = checkCompatibility(load({ [name]: schema("int32 v = 1;") }), load({ [name]: next }));
  const github = formatReport(report, "github").trimEnd().split("\n");
  expect(github.map((line) => line.split(" ")[0])).toEqual(["::error", "::notice", "Failed:"]);
  expect(github[0]).toMatch(/^::error file=a%2Cb%3Ac[^,:]*,line=2,title=json_name_changed::.*%250A/);
  const prose = formatReport(report, "markdown").replace(/(`+)(?!`).*?(?<!`)\1(?!`)/gs, "");
  expect(prose).not.toMatch(/img|@all|error|`/);
  expect(formatReport(report)).not.toContain("\x1b");
});
