import { existsSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import esbuildPlugin from "tagwire/esbuild";
import tagwire from "tagwire/vite";
import * as vite from "vite";
import { describe, expect, test } from "vitest";
import webpack from "webpack";
import { project, proto } from "../cli/support.js";
import { typeErrors } from "../support/typescript.js";
import { address, PROGRAM, RESULT, SCHEMAS } from "./support.js";

const external = /^tagwire/;

/** Each bundles src/main.js into out/main.js. */
const BUNDLERS = {
  vite: ({ folder }, options) =>
    vite.build({
      root: folder,
      configFile: false,
      logLevel: "silent",
      plugins: [tagwire(options)],
      build: {
        outDir: "out",
        lib: { entry: "src/main.js", formats: ["es"], fileName: () => "main.js" },
        rolldownOptions: { external },
      },
    }),
  async rollup({ path }, options) {
    const bundle = await rollup({ input: path("src/main.js"), external, plugins: [tagwire(options)] });
    await bundle.write({ file: path("out/main.js") });
  },
  esbuild: ({ folder }, options) =>
    esbuild.build({
      absWorkingDir: folder,
      entryPoints: ["src/main.js"],
      outdir: "out",
      bundle: true,
      format: "esm",
      packages: "external",
      logLevel: "silent",
      plugins: [esbuildPlugin(options)],
    }),
  async webpack({ folder, path }, options) {
    const config = {
      mode: "none",
      context: folder,
      entry: "./src/main.js",
      externals: external,
      experiments: { outputModule: true },
      output: { path: path("out"), filename: "main.js", library: { type: "module" } },
      module: { rules: [{ test: /\.proto$/, loader: "tagwire/webpack", options }] },
    };
    const stats = await new Promise((resolve, reject) =>
      webpack(config, (error, result) => (error ? reject(error) : resolve(result))),
    );
    if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
  },
};

const built = ({ path }) => import(pathToFileURL(path("out/main.js")).href);

describe.each(Object.keys(BUNDLERS))("%s", (name) => {
  test("bundles a schema and its imports, with no settings", async () => {
    const app = project({ ...SCHEMAS, "src/main.js": PROGRAM });
    await BUNDLERS[name](app);
    expect((await built(app)).result).toBe(RESULT);
  });

  test("follows an import path that is a link, as pnpm makes them", async () => {
    const { "src/common/address.proto": _, ...others } = SCHEMAS;
    const app = project({
      ...others,
      "src/main.js": PROGRAM,
      "store/common/address.proto": proto('import public "common/place.proto";'),
      "store/common/place.proto": address(),
    });
    symlinkSync(app.path("store"), app.path("linked"));
    await BUNDLERS[name](app, { importPaths: [app.path("linked"), app.folder] });
    expect((await built(app)).result).toBe(RESULT);
  });

  test("fails on a bad schema, at its place", async () => {
    const app = project({
      ...SCHEMAS,
      "src/main.js": PROGRAM,
      "src/common/address.proto": address("strng a = 1;"),
    });
    await expect(BUNDLERS[name](app)).rejects.toThrow(/address\.proto:3:19: .*strng/);
  });
});

test("tsc knows the real types of an imported schema, and of those that it imports", async () => {
  const app = project({
    ...SCHEMAS,
    "src/main.js": PROGRAM,
    "src/use.ts": `import { decode } from "tagwire";
      import { Person } from "./person.proto";
      const person: Person = decode(Person, new Uint8Array());
      export const id: bigint | undefined = person.tag?.id;
      export const wrong: number | undefined = person.home?.city;`,
    "vite.config.ts": `import esbuild from "tagwire/esbuild";
      import tagwire from "tagwire/vite";
      export const plugins: [import("vite").Plugin, import("rollup").Plugin, import("esbuild").Plugin] =
        [tagwire(), tagwire({ int64: "string" }), esbuild()];`,
  });
  await BUNDLERS.vite(app);
  const options = { module: "preserve", moduleResolution: "bundler", skipLibCheck: true };
  expect(typeErrors(app.folder, options).match(/[\w.]+\(\d+,\d+\): error TS\d+/g)).toEqual([
    "use.ts(5,20): error TS2322",
  ]);
});

describe("settings", () => {
  const files = {
    "api/a.proto": proto("message A { int64 n = 1; B b = 2; }", "b.proto"),
    "vendor/b.proto": proto("message B {}"),
    "src/main.js": `import { create } from "tagwire";
      import { A } from "../api/a.proto";
      export const zero = create(A).n;`,
  };
  const settings = { importPaths: ["api", "vendor"], int64: "string" };

  test.each([
    ["the options", {}, settings],
    ["the config file", { "tagwire.config.json": JSON.stringify(settings) }, {}],
    [
      "buf.yaml",
      { "buf.yaml": "version: v2\nmodules: [{ path: api }, { path: vendor }]" },
      { int64: "string" },
    ],
  ])("come from %s", async (_, more, options) => {
    const app = project({ ...files, ...more });
    await BUNDLERS.vite(app, options);
    expect((await built(app)).zero).toBe("0");
  });

  test("that are misspelt are refused", async () => {
    await expect(BUNDLERS.vite(project(files), { importPath: [] })).rejects.toThrow(
      'did you mean "importPaths"?',
    );
  });

  test("can turn declarations off, and someone else's are never overwritten", async () => {
    const app = project({ ...files, "api/a.proto.d.ts": "export const mine: 1;" });
    await BUNDLERS.esbuild(app, { ...settings, declarations: false });
    expect(existsSync(app.path("vendor/b.proto.d.ts"))).toBe(false);
    const { warnings } = await BUNDLERS.esbuild(app, settings);
    expect(warnings.map(({ text }) => text)).toEqual([expect.stringContaining("was not written by tagwire")]);
    expect(app.read("api/a.proto.d.ts")).toBe("export const mine: 1;");
    expect(app.read("vendor/b.proto.d.ts")).toContain("export interface B");
  });
});
