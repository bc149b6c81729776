import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchChromium, shouldSkipBrowserTests } from "../../scripts/chromium.js";
import { findBun, findDeno, findWorkerd } from "../../scripts/runtimes.js";
import { ROOT, writeFiles } from "../support/workspace.js";
import { PROGRAM, RESULT, SCHEMAS } from "../vite/support.js";
import { exec, installFromGit, installFromTarball, lendTools, MANIFEST } from "./install.js";
import { expectedTour, TOUR_FILES } from "./tour.js";

const INSTALL_TIMEOUT = 400_000;
const ENTRY_POINTS = Object.keys(MANIFEST.exports)
  .filter((key) => !/\*|\.json$/.test(key))
  .map((key) => `tagwire${key.slice(1)}`);

let app;
let tarball;
let gitInstall;
let expected;
const node = (...args) => exec(app, process.execPath, args);
const tool = (name, ...args) => exec(app, join(ROOT, "node_modules/.bin", name), args);

function bundle(contents, options = {}) {
  const stdin = { contents, resolveDir: app };
  return buildSync({ stdin, bundle: true, format: "esm", write: false, ...options }).outputFiles[0].text;
}

async function generateTour(folder) {
  writeFiles(folder, TOUR_FILES);
  await exec(folder, "tagwire", ["generate", "--target=js", "--out=gen", "person.proto"]);
}

beforeAll(async () => {
  // The slowest part by far, since npm installs every dev dependency to run `prepare`. It goes on beside the rest.
  gitInstall = installFromGit();
  gitInstall.catch(() => {});
  ({ app, tarball } = await installFromTarball());
  await generateTour(app);
  expected = expectedTour(app);
}, INSTALL_TIMEOUT);

// Ends before the folders are removed, even if its test is filtered out.
afterAll(() => gitInstall.catch(() => {}), INSTALL_TIMEOUT);

describe("the packed package", () => {
  test("passes publint and are-the-types-wrong", async () => {
    await Promise.all([
      tool("publint", "--strict", tarball),
      // The rule predates Node's `require` of ES modules, which the next test tries.
      tool("attw", tarball, "--no-definitely-typed", "--ignore-rules", "cjs-resolves-to-esm"),
    ]);
  });

  test("gives every entry point to `require` and to `import`, with no optional peer", async () => {
    const program = `Promise.all(${JSON.stringify(ENTRY_POINTS)}.map(async (name) => {
      const required = require(name);
      const imported = Object.entries(await import(name));
      return imported.length > 0 && imported.every(([key, value]) => required[key] === value) && name;
    })).then((names) => console.log(JSON.stringify(names)));`;
    expect(JSON.parse(await node("--input-type=commonjs", "-e", program))).toEqual(ENTRY_POINTS);
  });

  test("has bins that run", async () => {
    for (const bin of Object.keys(MANIFEST.bin))
      expect(await exec(app, bin, ["--version"])).toContain(MANIFEST.version);
  });

  test.each(["neutral", "browser"])(
    "touches no Buffer, process or TextDecoder at import, and works with none: %s",
    (platform) => {
      // Without tree shaking, all that an import would run is there. A new context has the language's globals only.
      const entries = ["", "/runtime", "/wire", "/wkt", "/json", "/text", "/reflect", "/mask", "/compiler"];
      const source = `${entries.map((entry, index) => `export * as e${index} from "tagwire${entry}";`).join("")}
      export * from "./tour.js";`;
      const code = bundle(source, {
        platform,
        format: "iife",
        globalName: "loaded",
        treeShaking: false,
        ignoreAnnotations: true,
      });
      const touched = [];
      const context = {};
      for (const name of ["Buffer", "process", "TextDecoder", "TextEncoder"])
        Object.defineProperty(context, name, { get: () => void touched.push(name) });
      const { tour } = runInNewContext(`${code}; loaded`, context);
      expect(touched).toEqual([]);
      expect(JSON.parse(tour())).toEqual(expected);
      expect(touched).toContain("TextDecoder");
    },
  );
});

describe("binary, JSON, text and the compiler work in", () => {
  test("Node", async () => {
    expect(JSON.parse(await node("print-tour.js"))).toEqual(expected);
  });

  test("Bun", async () => {
    expect(
      JSON.parse(await exec(app, findBun(), ["--no-install", "print-tour.js"], { DO_NOT_TRACK: "1" })),
    ).toEqual(expected);
  });

  test("Deno, with no permissions", async () => {
    const env = { DENO_NO_UPDATE_CHECK: "1", DENO_DIR: join(app, ".deno") };
    expect(JSON.parse(await exec(app, findDeno(), ["run", "--cached-only", "print-tour.js"], env))).toEqual(
      expected,
    );
  });

  test("workerd, which forbids eval", async () => {
    const worker =
      'import { tour } from "./tour.js"; export default { test() { console.log("tour:" + tour()); } };';
    writeFiles(app, {
      "worker.js": bundle(worker, { conditions: ["workerd", "worker", "browser"] }),
      "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
        const config :Workerd.Config = (services = [(name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")], compatibilityDate = "2025-01-01"))]);`,
    });
    const output = await exec(app, findWorkerd(), ["test", "config.capnp"]);
    expect(JSON.parse(/tour:(.*)/.exec(output)[1])).toEqual(expected);
  });
});

describe.skipIf(shouldSkipBrowserTests())("in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  test("they work under a CSP without unsafe-eval, and only the compiled codec is reported", async () => {
    const script = bundle(`import { tour } from "./tour.js";
      const seen = [];
      // Reports come in order, so all earlier ones are in once that of a blocked image is.
      const violations = () => new Promise((resolve) => {
        document.onsecuritypolicyviolation = ({ blockedURI }) => blockedURI === "data" ? resolve(seen.splice(0)) : seen.push(blockedURI);
        new Image().src = "data:," + Math.random();
      });
      const run = async (options) => ({ tour: JSON.parse(tour(options)), violations: await violations() });
      document.querySelector("output").textContent = JSON.stringify([await run({ codec: "interpreted" }), await run({ codec: "compiled" })]);`);
    const server = createServer(({ url }, response) => {
      const [type, body] =
        url === "/main.js"
          ? ["javascript", script]
          : ["html", '<output></output><script type="module" src="main.js"></script>'];
      const policy = "script-src 'self'; img-src 'self'";
      response
        .writeHead(200, { "content-type": `text/${type}`, "content-security-policy": policy })
        .end(body);
    });
    onTestFinished(() => void server.close());
    await once(server.listen(0, "127.0.0.1"), "listening");
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    expect(JSON.parse(await page.locator("output:not(:empty)").textContent())).toEqual([
      { tour: expected, violations: [] },
      { tour: expected, violations: ["eval"] },
    ]);
  });

  test("the installed Vite plugin serves a page with one copy of the runtime, and no reload", async () => {
    writeFiles(app, {
      ...SCHEMAS,
      "index.html": '<output></output><script type="module" src="/src/main.js"></script>',
      "src/main.js": `${PROGRAM}\ndocument.querySelector("output").textContent = result;`,
      "vite.config.js": 'import tagwire from "tagwire/vite"; export default { plugins: [tagwire()] };',
    });
    const server = await vite.createServer({
      root: app,
      logLevel: "silent",
      server: { host: "127.0.0.1", port: 0 },
    });
    onTestFinished(() => server.close());
    await server.listen();
    const page = await browser.newPage();
    const documents = [];
    page.on("request", (request) => request.isNavigationRequest() && documents.push(request.url()));
    await page.goto(server.resolvedUrls.local[0]);
    expect(await page.locator("output:not(:empty)").textContent()).toBe(RESULT);
    expect(documents).toHaveLength(1);
  });
});

describe("the examples run from it", () => {
  beforeAll(() => {
    cpSync(join(ROOT, "examples"), join(app, "examples"), {
      recursive: true,
      filter: (file) => !file.endsWith("/gen"),
    });
    lendTools(app);
  });

  const examples = readdirSync(join(ROOT, "examples")).filter((name) =>
    existsSync(join(ROOT, "examples", name, "README.md")),
  );
  test.each(examples)("%s, by the commands of its README", async (name) => {
    const readme = readFileSync(join(app, "examples", name, "README.md"), "utf8");
    const commands = Array.from(readme.matchAll(/^npx (.*)$/gm), ([, line]) => line.split(" "));
    expect(commands).not.toEqual([]);
    const cwd = commands.flat().some((word) => word.includes("examples/"))
      ? app
      : join(app, "examples", name);
    let output;
    for (const [program, ...args] of commands) output = await exec(cwd, program, args);
    expect(output).toBe(/```text\n([^`]+)```/.exec(readme)?.[1] ?? "");
  });

  test("basic", async () => {
    await exec(app, "tagwire", ["generate", "--out=examples/basic/gen", "examples/basic"]);
    expect(await exec(app, "tsx", ["examples/basic/main.ts"])).toMatch(
      /age: 0, has: true\n.*age: undefined, has: false/,
    );
  });
});

test("the package builds itself when installed from a git URL", { timeout: INSTALL_TIMEOUT }, async () => {
  const folder = await gitInstall;
  await generateTour(folder);
  expect(JSON.parse(await exec(folder, process.execPath, ["print-tour.js"]))).toEqual(expected);
});
