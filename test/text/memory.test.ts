import { expect, test } from "vitest";
import { run, succeed, workspace } from "../support/workspace.js";

test("a literal of a million escapes needs little heap, in text and in a schema", () => {
  const script = `
    import { compile } from "tagwire/compiler";
    import { fromText, toText } from "tagwire/text";
    import { BytesValue } from "tagwire/wkt";
    const value = new Uint8Array(1e6).map((_, i) => i * 7);
    const text = toText(BytesValue, { value });
    const literal = text.slice("value: ".length, -1);
    const { files } = compile({ "a.proto": "message A { optional bytes b = 1 [default = " + literal + "]; }" });
    const { defaultValue } = files[0].messageType[0].field[0];
    console.log(Buffer.compare(fromText(BytesValue, text).value, value), defaultValue === literal.slice(1, -1));`;
  const flags = ["--max-old-space-size=48", "--input-type=module", "-e", script];
  expect(succeed(run(process.execPath, flags, { cwd: workspace() })).stdout).toBe("0 true\n");
});
