import { describe, expect, test } from "vitest";
import { shouldSkipBrowserTests } from "../../scripts/chromium.js";
import { usePlayground } from "./support.js";

const proto3 = (body) => `syntax = "proto3";\n${body}`;

describe.skipIf(shouldSkipBrowserTests())("the playground", () => {
  const app = usePlayground();
  const { preset, choose, edit, text, bytes, rows } = app;

  test.each([
    ["Rename a field", "08 96 01 12 03 41 64 61 18 01", "new", '2 buyer | "Ada" | set', "safe | safe"],
    ["Zero or unset?", "08 96 01 10 00", "new", "2 discount | 0 | set to zero", "presence | presence"],
    [
      "String to integer",
      "0a 02 34 32 12 03 74 65 61 18 ac 02",
      "new",
      '1 ? | "42" | unknown',
      "misread | misread",
    ],
    [
      "Add a field",
      "08 96 01 12 08 0a 04 4f 73 6c 6f 10 03",
      "new",
      '1 city | "Oslo" | set',
      "safe | ignored",
    ],
    [
      "Widen an integer",
      "08 96 01 10 80 bc c1 96 0b",
      "old",
      "2 cents | -1294967296 | set",
      "safe | misread",
    ],
    ["Swap numbers", "0a 03 41 64 61 12 03 42 6f 62", "new", '1 payee | "Ada" | set', "misread | misread"],
    ["Add an enum value", "08 02", "old", "1 status | 2 (no name in this version) | set", "safe | safe"],
    [
      "One to many",
      "08 96 01 12 03 54 45 41 12 04 43 41 4b 45",
      "old",
      '2 coupon | "CAKE" | set',
      "presence | misread",
    ],
  ])("preset: %s", async (name, hex, reader, row, verdicts) => {
    await preset(name);
    expect(await bytes()).toBe(hex);
    expect(await rows(`${reader}-reading`)).toContain(row);
    expect(await rows("verdicts")).toContain(`Binary | ${verdicts}`);
    await app.page.locator("[name=writer]:not(:checked)").dispatchEvent("click");
    expect(await app.page.locator(".problem").count()).toBe(0);
  });

  test("tells zero from unset", async () => {
    await preset("Zero or unset?");
    expect(await rows("new-reading")).toContain("3 tip | default 0 | unset");
    expect(await rows("old-reading")).toContain("2 discount | 0 | zero or unset");
    await choose("Written by", "Old version");
    expect(await bytes()).toBe("08 96 01");
    expect(await rows("new-reading")).toContain("2 discount | default 0 | unset");
  });

  test("shows what JSON drops and rejects, with the checker's witness and advice", async () => {
    await preset("Rename a field");
    await choose("Sent as", "JSON");
    expect(await text(".json .field-2")).toBe('  "customer": "Ada",');
    expect(await rows("new-reading")).toContain('customer | "Ada" | dropped');
    expect(await text("#new-reading")).toContain("A strict reader rejects it");
    expect((await rows("findings"))[0]).toMatch(
      /^misread JSON Old writes, new reads \| customer: .* \| \{"customer"/,
    );
    expect(await text("#findings")).toMatch(/Advice: .*json_name/);
    await preset("One to many");
    await choose("Sent as", "JSON");
    expect(await text("#old-reading")).toMatch(/^Rejected: coupon/);
  });

  test("converts the message between formats, and gives back what was typed", async () => {
    await preset("Rename a field");
    await edit({ message: "id: 7 # mine" });
    await choose("Typed as", "JSON");
    expect(JSON.parse(await app.page.inputValue("#message"))).toEqual({ id: 7 });
    await choose("Written by", "New version");
    await choose("Typed as", "Text");
    expect(await app.page.inputValue("#message")).toBe("id: 7 # mine");
    await choose("Typed as", "JSON");
    await edit({ message: '{"buyer": "é"}' });
    expect(await bytes()).toBe("12 02 c3 a9");
    expect(await app.page.locator(".bytes .length").getAttribute("title")).toBe(
      "Offset 1: length of buyer (2 bytes)",
    );
  });

  test("lays out packed fields, groups, maps, wrappers and extensions", async () => {
    const schema = `syntax = "proto2"; import "google/protobuf/wrappers.proto";
      message M {
        repeated sint32 list = 1 [packed = true];
        optional group G = 2 { optional float x = 1; }
        map<string, int32> map = 3;
        optional google.protobuf.Int32Value box = 4;
        optional int32 n = 5 [default = 9];
        extensions 100;
      }
      extend M { optional bool ext = 100; }`;
    await preset("Rename a field");
    await edit({
      old: schema,
      new: schema,
      message: 'list: [-1, 1] G { x: 0.1 } map { key: "k" value: 2 } box {} [ext]: true',
    });
    expect(await bytes()).toBe("0a 02 01 02 13 0d cd cc cc 3d 14 1a 05 0a 01 6b 10 02 22 00 a0 06 01");
    expect(await rows("payload")).toEqual([
      "0 | 1 list | length 2 | [-1, 1]",
      "4 | 2 G | group start | G",
      "5 | 1 x | 32-bit | 0.1",
      "10 | 2 G | group end | ",
      "11 | 3 map | length 5 | a map entry",
      '13 | 1 key | length 1 | "k"',
      "16 | 2 value | varint | 2",
      "18 | 4 box | length 0 | Int32Value",
      "20 | 100 [ext] | varint | true",
    ]);
    expect(await rows("new-reading")).toEqual([
      "1 list | [-1, 1] | set",
      "2 G |  | set",
      "1 x | 0.1 | set",
      '3 map | {"k": 2} | set',
      "4 box | 0 | set to zero",
      "5 n | default 9 | unset",
      "100 [ext] | true | set",
    ]);
  });

  test("keeps the chosen type through a schema error, and follows its rename", async () => {
    const old = proto3("message A {} message B { int32 n = 1; }");
    await preset("Rename a field");
    await edit({ old, new: proto3("message A {} message C { sint32 n = 1; }"), message: "n: 1" });
    await app.page.getByLabel("Message type").selectOption("B");
    await edit({ old: "message" });
    await edit({ old });
    expect(await text("#new-type")).toBe("C");
    expect(await rows("new-reading")).toEqual(["1 n | -1 | set"]);
    expect(await rows("verdicts")).toContain("Binary | misread | misread");
  });

  test("places errors, and shows all that does not depend on them", async () => {
    await preset("String to integer");
    await edit({ new: proto3("message Order {\n  strng id = 1;\n}") });
    expect(await text("#new-problems")).toMatch(/^Line 3, column 3: .*strng/);
    expect(await text("#new-lines .faulty")).toBe("3");
    expect(await text("#verdicts")).toBe("Fix the new schema to see this.");
    expect(await rows("old-reading")).toHaveLength(3);
    await app.page.getByRole("button", { name: "Line 3" }).click();
    expect(
      await app.page.$eval("#new", (area) => area.value.slice(area.selectionStart, area.selectionEnd)),
    ).toBe("  strng id = 1;");

    await preset("String to integer");
    await edit({ message: 'id: "1"\nquantity: many' });
    expect(await text("#message-problems")).toMatch(/^Line 2, column 11: quantity/);
    expect(await rows("verdicts")).toHaveLength(2);
    await edit({ old: "" });
    expect(await text("#payload")).toBe("The old schema has no message type.");
  });

  test("keeps markup and inherited names as text", async () => {
    const markup = "</script><img src=x onerror=alert(1)>";
    await preset("Rename a field");
    await edit({
      old: proto3(`message constructor { string __proto__ = 1 [json_name = "${markup}"]; }`),
      new: proto3("message constructor { string __proto__ = 1; }"),
      message: `__proto__: "${markup}\u202e"`,
    });
    expect(await rows("new-reading")).toEqual([`1 __proto__ | "${markup}\\u{202e}" | set`]);
    expect(await text("#findings")).toContain(markup);
    await choose("Sent as", "JSON");
    expect(await text(".json")).toContain(markup);
    await edit({ new: proto3(`import "<b>.proto";`) });
    expect(await text("#new-problems")).toContain("<b>.proto");
    expect(await app.page.locator("img, b").count()).toBe(0);
  });

  test("bounds what it draws, and fits a phone", async () => {
    await app.page.setViewportSize({ width: 360, height: 700 });
    await preset("One to many");
    await edit({ message: `coupon: "${"x".repeat(5000)}" ${'coupon: "" '.repeat(999)}` });
    expect(await text("#payload-size")).toBe("7001 bytes");
    expect(await text("#payload")).toContain("800 more fields not shown.");
    expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test("keeps a long text level with its line numbers", async () => {
    await edit({ old: "// line\n".repeat(60) });
    await app.page.press("#old", "Enter");
    const view = await app.page.$eval("#old", (area) => ({
      hidden: area.scrollHeight - area.clientHeight,
      scrolled: area.scrollTop,
      lines: area.previousElementSibling.childElementCount,
    }));
    expect(view).toEqual({ hidden: 0, scrolled: 0, lines: 62 });
  });

  test("has a policy that refuses strings as HTML", async () => {
    await expect(app.page.evaluate('document.createElement("p").innerHTML = "<b>"')).rejects.toThrow(
      "TrustedHTML",
    );
    await expect.poll(() => app.complaints).toContain("CSP require-trusted-types-for");
    app.complaints.length = 0;
  });
});
