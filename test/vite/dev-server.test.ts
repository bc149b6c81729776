import { existsSync, rmSync } from "node:fs";
import tagwire from "tagwire/vite";
import { createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { launchChromium, shouldSkipBrowserTests } from "../../scripts/chromium.js";
import { project, proto } from "../cli/support.js";
import { ROOT } from "../support/workspace.js";
import { address, PROGRAM, RESULT, SCHEMAS } from "./support.js";

const ADDRESS = "src/common/address.proto";
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

async function serve(files, root = ".") {
  const app = project(files);
  const server = await createServer({
    root: app.path(root),
    cacheDir: app.path(".vite"),
    configFile: false,
    logLevel: "silent",
    plugins: [tagwire()],
    server: { host: "127.0.0.1", port: 0, fs: { allow: [app.path(root), `${ROOT}dist`] } },
  });
  onTestFinished(() => server.close());
  await server.listen();
  await eventually(() => Object.keys(server.watcher.getWatched())).toContain(app.path(`${root}/src`));
  const url = server.resolvedUrls.local[0];
  return { ...app, url, get: async (path) => (await fetch(url + path)).text() };
}

test("declarations follow edits with no page open, and ?raw is still the text", async () => {
  const { get, path, read, write } = await serve(SCHEMAS);
  expect(await get(`${ADDRESS}?import`)).toContain("export const Address");
  expect(await get(`${ADDRESS}?import&raw`)).toContain(JSON.stringify(address()));
  write({ [ADDRESS]: address("int32 zip = 2;") });
  await eventually(() => read(`${ADDRESS}.d.ts`)).toContain("zip: number");
  rmSync(path(ADDRESS));
  await eventually(() => existsSync(path(`${ADDRESS}.d.ts`))).toBe(false);
});

test("a schema that the server may not serve is not compiled for it", async () => {
  const { get, path } = await serve(
    { "web/src/main.js": "", "private.proto": proto("message Secret {}") },
    "web",
  );
  for (const query of ["?import", "?import&name=a.proto"])
    expect(await get(`@fs${path("private.proto")}${query}`)).not.toContain("Secret");
});

test.skipIf(shouldSkipBrowserTests())(
  "a page shows errors in the overlay, and follows each edit",
  async () => {
    const { url, write } = await serve({
      ...SCHEMAS,
      [ADDRESS]: address("strng city = 1;"),
      "index.html": '<output></output><script type="module" src="/src/main.js"></script>',
      "src/main.js": `${PROGRAM}\ndocument.querySelector("output").textContent = result;`,
    });
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const overlay = page.locator("vite-error-overlay");
    const shown = () => page.locator("output").textContent();

    await page.goto(url);
    expect(await overlay.locator(".message-body").textContent()).toMatch(/address\.proto:3:19: .*strng/);
    expect(await overlay.locator(".file").textContent()).toMatch(/address\.proto:3:19$/);
    write({ [ADDRESS]: address() });
    await eventually(shown).toBe(RESULT);

    write({ [ADDRESS]: address("string city = 1; int32 zip = 2;") });
    await eventually(shown).toContain('"zip":7');

    write({ "src/person.proto": proto("message Person { Name name = 1; }", "name.proto") });
    expect(await overlay.locator(".message-body").textContent()).toContain('"name.proto" is not found');
    write({ "src/name.proto": proto("enum Name { NOBODY = 0; }") });
    await overlay.waitFor({ state: "detached" });
  },
);
