import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "../../scripts/chromium.js";
import { writePlayground } from "../../scripts/playground-page.js";
import { workspace } from "../support/workspace.js";

/** Opens the built page from disk. Any console message, error, request or CSP violation fails the test. */
export function usePlayground() {
  let browser;
  let page;
  const complaints = [];
  beforeAll(async () => {
    const file = join(workspace(), "index.html");
    [browser] = await Promise.all([launchChromium(), writePlayground(file)]);
    page = await browser.newPage();
    page.setDefaultTimeout(20_000);
    const url = pathToFileURL(file).href;
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => request.url() === url || complaints.push(request.url()));
    await page.addInitScript(() =>
      addEventListener("securitypolicyviolation", (event) => console.error(`CSP ${event.violatedDirective}`)),
    );
    await page.goto(url);
  });
  afterEach(() => expect(complaints.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  return {
    complaints,
    get page() {
      return page;
    },
    preset: (name) => page.getByRole("button", { name, exact: true }).dispatchEvent("click"),
    choose: (group, name) =>
      page.getByRole("group", { name: group }).getByRole("radio", { name }).dispatchEvent("click"),
    /** Replaces the text of editors, by id, and waits for the results. */
    async edit(texts) {
      for (const [id, text] of Object.entries(texts)) await page.locator(`#${id}`).fill(text);
      await page.waitForFunction(() => document.forms[0].ariaBusy === "false");
    },
    text: (selector) => page.locator(selector).first().textContent(),
    bytes: async () => (await page.locator(".bytes .byte").allTextContents()).join(" "),
    /** Each row of the tables in an element, as the text of its cells. */
    rows: (id) =>
      page.$$eval(`#${id} tbody tr`, (rows) =>
        rows.map((row) =>
          [...row.cells].map((cell) => cell.textContent.replace(/\s+/g, " ").trim()).join(" | "),
        ),
      ),
  };
}
