import { expect, test } from "vitest";
import { loadInEachCodec } from "../support/codecs.js";
import { run, succeed } from "../support/workspace.js";

const { folder } = await loadInEachCodec({
  "a.proto": `syntax = "proto3";
    message Node { repeated Node children = 1; map<int32, bool> flags = 2; map<string, bool> named = 3; bytes data = 4; string text = 5; repeated double values = 6; repeated int32 numbers = 7; }`,
});

/** Runs a script in a process with a small heap, and gives what it prints. */
function inSmallHeap(body) {
  const script = `
    import { decode, encode } from "tagwire";
    import { Node } from "./gen/a_pb.js";
    const repeat = (hex, count) => Buffer.from(hex.repeat(count), "hex");
    const held = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
    ${body}`;
  const flags = ["--max-old-space-size=200", "--expose-gc", "--input-type=module", "-e", script];
  return succeed(run(process.execPath, flags, { cwd: folder })).stdout.trim();
}

test("a map with one key such as 1000 stays small", () => {
  const script = `
    const { children } = decode(Node, repeat("0a11 1205 08e807 1001 1a08 0a0431303030 1001".replaceAll(" ", ""), 50_000));
    console.log(children.length, JSON.stringify([children[9].flags, children[9].named]));`;
  expect(inSmallHeap(script)).toBe('50000 [{"1000":true},{"1000":true}]');
});

test("a length prefix allocates nothing that the input cannot fill", () => {
  const script = `
    for (const tag of ["0a", "12", "22", "2a", "32"]) {
      try { decode(Node, repeat(tag + "f0ffffff07", 1)); } catch (error) { console.log(error.code); }
    }
    console.log(process.resourceUsage().maxRSS < 200_000);`;
  expect(inSmallHeap(script)).toBe(`${"truncated\n".repeat(5)}true`);
});

test("a packed run that no array can hold is refused", () => {
  const script = `
    const bytes = new Uint8Array(6 + 2 ** 27);
    bytes.set([0x3a, 0x80, 0x80, 0x80, 0xc0, 0x00]);
    try { decode(Node, bytes); } catch (error) { console.log(error.code); }`;
  expect(inSmallHeap(script)).toBe("too_large");
});

test("nothing is held after a huge message, or by one string of a large input", () => {
  const script = `
    const before = held();
    let kept;
    (() => {
      const children = Array.from({ length: 100_000 }, (_, index) => ({ text: "the text of child " + index }));
      kept = decode(Node, encode(Node, { children, data: new Uint8Array(50e6), text: "é".repeat(5e6) })).children[7].text;
    })();
    console.log(kept, held() - before < 1e6);`;
  expect(inSmallHeap(script)).toBe("the text of child 7 true");
});
