import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { encode } from "tagwire";
import { Writer } from "tagwire/wire";
import { expect, test } from "vitest";
import { CLI, run, succeed, tagwire, workspace } from "../support/workspace.js";
import { history, historyModule, MODULE_SCHEMAS, V1, V2 } from "./support.js";

const delimited = (messages) =>
  messages.reduce((writer, bytes) => writer.byteString(bytes), new Writer()).finish();
const MIXED = [
  encode(V1, { f: "1" }),
  history.encode(V2, { f: 2n, who: "b" }),
  history.encode(V1, { f: "3" }),
];

function setUp(data, moduleOptions) {
  const cwd = workspace({ ...MODULE_SCHEMAS, "history.js": historyModule(moduleOptions), "data.bin": data });
  const files = readdirSync(cwd);
  return {
    cwd,
    migrate: (...args) => tagwire(["migrate", "--module=history.js", ...args, "data.bin"], { cwd }),
    read: (name = "data.bin") => new Uint8Array(readFileSync(join(cwd, name))),
    newFiles: () => readdirSync(cwd).filter((name) => !files.includes(name)),
  };
}

test("rewrites a file in place, and keeps its permissions", () => {
  const { cwd, migrate, read, newFiles } = setUp(delimited(MIXED));
  chmodSync(join(cwd, "data.bin"), 0o640);
  const dry = succeed(migrate("--to=2", "--dry-run", "--out=data.bin"));
  expect(dry.stdout).toBe(
    "dry run to version 2: 3 messages (2 of version 1, 1 of version 2); nothing was written\n",
  );
  expect(read()).toEqual(delimited(MIXED));
  succeed(migrate("--to=2", "--out=data.bin"));
  expect(read()).toEqual(
    delimited([{ f: 1n }, { f: 2n, who: "b" }, { f: 3n }].map((each) => history.encode(V2, each))),
  );
  expect(statSync(join(cwd, "data.bin")).mode & 0o777).toBe(0o640);
  expect(newFiles()).toEqual([]);
});

test("a bad message or a cut file changes nothing, and a dry run lists each", () => {
  const bad = encode(V1, { f: "x" });
  const data = delimited([...MIXED, bad, bad]);
  const { migrate, read, newFiles } = setUp(data);
  expect(migrate("--to=2", "--out=data.bin")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/message 4, at byte 27: demo.M version 1 to version 2: .*\[step_failed\]/),
  });
  const dry = migrate("--to=2", "--dry-run");
  expect(dry).toMatchObject({ status: 1, stdout: expect.stringContaining("2 failed") });
  expect(dry.stderr).toMatch(/message 4.*\n.*message 5/);
  expect([read(), newFiles()]).toEqual([data, []]);

  const cut = setUp(delimited(MIXED).subarray(0, -1));
  expect(cut.migrate("--to=2", "--out=new.bin")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("[truncated]"),
  });
  expect(cut.newFiles()).toEqual([]);
});

test("a lossy step needs consent", () => {
  const { migrate, newFiles } = setUp(delimited(MIXED), { extra: 'lossy: { down: ["who"] }' });
  expect(migrate("--to=1", "--out=new.bin")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("2 to 1 loses who"),
  });
  expect(newFiles()).toEqual([]);
  succeed(migrate("--to=1", "--out=new.bin", "--allow-loss"));
  expect(newFiles()).toEqual(["new.bin"]);
});

test.each([
  [["--to=2"], 2, /--out FILE/],
  [["--to=5", "--dry-run"], 1, /no version 5, only 1, 2/],
  [["--to=2", "--dry-run", "--history=other"], 2, /exports demo.M/],
  [["--to=2", "--dry-run", "--module=v1.proto"], 1, /cannot load v1.proto/],
  [["--to=2", "--out=missing/new.bin"], 1, /cannot write missing\/new.bin/],
])("refuses %s", (args, status, reason) => {
  expect(setUp(delimited(MIXED)).migrate(...args)).toMatchObject({
    status,
    stderr: expect.stringMatching(reason),
  });
});

test("streams a file larger than its heap", () => {
  const record = delimited([history.encode(V1, { f: "1", who: "w".repeat(2000) })]);
  const { cwd } = setUp(Buffer.alloc(record.length * 25_000, record));
  const args = [
    "--max-old-space-size=24",
    CLI,
    "migrate",
    "--module=history.js",
    "--to=2",
    "--out=new.bin",
    "data.bin",
  ];
  expect(succeed(run(process.execPath, args, { cwd })).stdout).toContain("wrote 25000 messages");
  expect(statSync(join(cwd, "new.bin")).size).toBe((record.length - 1) * 25_000);
});

test("an interrupted run leaves nothing behind", async () => {
  const record = delimited(MIXED);
  const data = Buffer.alloc(record.length * 500_000, record);
  const { cwd, read, newFiles } = setUp(data);
  const child = spawn(
    process.execPath,
    [CLI, "migrate", "--module=history.js", "--to=2", "-odata.bin", "data.bin"],
    { cwd },
  );
  const exited = once(child, "exit");
  const [progress] = await once(child.stderr, "data");
  expect(String(progress)).toMatch(/^migrating: \d+ messages, \d+%\n/);
  expect(newFiles()).toHaveLength(1);
  child.kill("SIGINT");
  expect(await exited).toEqual([null, "SIGINT"]);
  expect(newFiles()).toEqual([]);
  expect(data.equals(read())).toBe(true);
});
