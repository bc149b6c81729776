import { spawn } from "node:child_process";
import { renameSync, rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { CLI } from "../support/workspace.js";
import { project, proto } from "./support.js";

/** Starts watching, and gives a function that makes a change and waits for a finished run that prints `expected`. */
async function watching(folder, ...args) {
  const child = spawn(process.execPath, [CLI, "generate", "--watch", ...args], { cwd: folder });
  onTestFinished(() => child.kill());
  let output = "";
  child.stderr.on("data", (chunk) => (output += chunk));
  async function after(change, expected) {
    output = "";
    change();
    const finished = new RegExp(`${expected.source}.*watching for changes\n$`, "s");
    await expect.poll(() => output, { timeout: 30_000, interval: 20 }).toMatch(finished);
  }
  await after(() => {}, /^/);
  return after;
}

test("--watch follows edits, errors, new and deleted files, and the config file", async () => {
  const settings = { inputs: ["proto"], importPaths: ["proto", "."], out: "gen", includeImports: true };
  const { folder, list, path, read, write } = project({
    "tagwire.config.json": JSON.stringify(settings),
    "proto/a.proto": proto("message A { Lib lib = 1; }", "node_modules/lib/lib.proto"),
    "node_modules/lib/lib.proto": proto("message Lib {}"),
  });
  const after = await watching(folder);
  expect(list()).toEqual(["a_pb.ts", "node_modules/lib/lib_pb.ts"]);

  await after(
    () => write({ "node_modules/lib/lib.proto": proto("message Lib { int64 n = 1; }") }),
    /1 written/,
  );
  expect(read("gen/node_modules/lib/lib_pb.ts")).toContain("n: bigint");

  await after(
    () => write({ "proto/a.proto": proto("message A { B b = 1; }", "x/b.proto") }),
    /a.proto:2:1: file/,
  );
  expect(read("gen/a_pb.ts")).toContain("Lib");
  await after(() => write({ "proto/x/b.proto": proto("message B { int64 n = 1; }") }), /2 written/);

  await after(() => write({ "tagwire.config.json": "{" }), /invalid_config/);
  await after(
    () => write({ "tagwire.config.json": JSON.stringify({ ...settings, int64: "string" }) }),
    /2 written/,
  );
  expect(read("gen/x/b_pb.ts")).toContain("n: string");

  await after(() => rmSync(path("proto/a.proto")), /1 removed/);
  expect(list()).not.toContain("a_pb.ts");
});

test("--watch starts on a bad schema, and outlives its folder and saves by rename", async () => {
  const { folder, list, path, write } = project({ "proto/a.proto": "message {" });
  const after = await watching(folder, "-I", "proto", "--out", "gen", "proto");
  const save = (name, text) => {
    write({ "draft.tmp": text });
    renameSync(path("draft.tmp"), path(name));
  };
  await after(() => save("proto/a.proto", proto("message A {}")), /1 written/);
  await after(() => save("proto/a.proto", proto("message A2 {}")), /1 written/);
  await after(() => rmSync(path("proto"), { recursive: true }), /not found/);
  await after(() => write({ "proto/b.proto": proto("message B {}") }), /1 written, 0 unchanged, 1 removed/);
  await after(() => {
    rmSync(path("proto"), { recursive: true });
    write({ "proto/c.proto": proto("message C {}") });
  }, /1 removed/);
  await after(() => write({ "proto/d.proto": proto("message D {}") }), /1 written, 1 unchanged/);
  expect(list()).toEqual(["c_pb.ts", "d_pb.ts"]);
});
