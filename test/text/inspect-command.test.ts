import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { hex, toHex } from "../support/codecs.js";
import { tagwire, workspace } from "../support/workspace.js";
import { SCHEMAS } from "./schemas.js";

const folder = workspace(SCHEMAS);
const inspect = (input, ...flags) => tagwire(["inspect", ...flags], { cwd: folder, input });
const typed = (type) => ["--schema", ".", "--type", type];
const ascii = (text) => toHex(Buffer.from(text));

test("guesses at messages and strings with no schema", () => {
  const bytes = hex(
    `089601 1202${ascii("hi")} 1a0b08ffffffffffffffffff01 250000c03f 2a02ff00 330801 34 3a03e280ae`,
  );
  expect(inspect(bytes).stdout).toMatchInlineSnapshot(`
    "offset  field, wire type, value
         0  1 varint  150
         3  2 len 2  "hi"
         7  3 len 11  {
         9    1 varint  18446744073709551615 (int64 -1)
            }
        20  4 fixed32  0x3fc00000 (int 1069547520, float 1.5)
        25  5 len 2  <ff 00>
        29  6 group  {
        30    1 varint  1
            }
        33  7 len 3  "\\u{202e}"
    "
  `);
});

test("adds names and values, and marks unknown fields and zeros", () => {
  const any = `42100a0a${ascii("x/two.Item")}12020807`;
  const bytes = hex(`0a00 5801 5805 6a020001 4801 f81f01 a00600 ba0100 ${any} 3a090b10e8071a0208010c`);
  expect(inspect(bytes, ...typed("two.All")).stdout).toMatchInlineSnapshot(`
    "offset  field, wire type, value
         0  1 len 0  text: ""  # set to zero
         2  11 varint  color: COLOR_GREEN (1)
         4  11 varint  color: 5  # unknown field: not a value of its closed enum
         6  13 len 2  palette: [COLOR_RED (0), COLOR_GREEN (1)]  # packed
        10  9 varint  1  # unknown field: single has the wire type fixed32
        12  511 varint  1  # unknown field
        15  100 varint  [two.extra]: 0  # set to zero
        18  23 len 0  wrapped {  # set to zero
            }
        21  8 len 16  any {
        23    1 len 10  type_url: "x/two.Item"
        35    2 len 2  value {  # two.Item
        37      1 varint  n: 7
              }
            }
        39  7 len 9  set {
        41    1 group  {  # MessageSet item
        42      2 varint  1000
        45      3 len 2  {  # two.Item
        47        1 varint  n: 1
                }
              }
            }
    "
  `);
});

test("shows all it could read of broken bytes, and where it stopped", () => {
  const { status, stdout, stderr } = inspect(
    hex(`1000 3a030f0102 0a01ff 3a0a10010a05${ascii("ab")}`),
    ...typed("three.Plain"),
  );
  expect(status).toBe(1);
  expect(stdout + stderr).toMatchInlineSnapshot(`
    "offset  field, wire type, value
         0  2 varint  count: 0  # set to zero, which reads as unset: the field has no presence
         2  7 len 3  items {
         4    ! stopped at byte 4: field 1 has wire type 7; not read: <01 02>
            }
         7  1 len 1  name: <ff>  # not valid UTF-8
        10  7 len 10  items {
        12    2 varint  count: 1
        14    1 len 5  name: "ab"
        18    ! stopped at byte 18: the data ends after 2 of a value's 5 bytes
            }
        18  ! stopped at byte 18: the data ends after 6 of a value's 10 bytes
    error: items: field 1 has wire type 7 (byte 4) [invalid_wire_type]
    "
  `);
  expect(inspect(hex("0801 1080")).stdout).toMatch(
    /1 varint {2}1\n.*stopped at byte 3: the data ends inside a varint/,
  );
});

test("points out gzip and gRPC frames, and looks inside", () => {
  const zipped = gzipSync(hex("0802"));
  const frames = Buffer.concat([hex("0000000002 0801 01000000"), Buffer.of(zipped.length), zipped]);
  expect(inspect(frames)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /gRPC frame header at byte 0.*5 {2}1 varint {2}1.*compressed\n# gzip.*1 varint {2}2/s,
    ),
  });
  expect(inspect(zipped.subarray(0, -4))).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/gzip.*1 varint {2}2/s),
  });
});

test("reads hex and streams, and notices hex given as binary", () => {
  expect(inspect("08 01\n", "--from=hex").stdout).toContain("1 varint  1");
  expect(inspect("0801").stdout).toContain("--from hex");
  expect(inspect(hex("020801 020802"), "--from=delimited").stdout).toContain("     4  1 varint  2");
});

test("deep nesting is a fault, not a crash", () => {
  expect(inspect(hex("0b".repeat(50_000)))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("[max_depth]"),
  });
});
