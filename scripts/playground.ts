// Builds the playground. With --screenshot, also retakes docs/playground.png.

import { statSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { launchChromium } from "./chromium.js";
import { writePlayground } from "./playground-page.js";

const { values } = parseArgs({ options: { screenshot: { type: "boolean" } } });
const inProject = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const announce = (path: string) =>
  console.log(`Wrote ${path} (${Math.round(statSync(path).size / 1000)} KB)`);

const file = inProject("playground/dist/index.html");
await writePlayground(file);
announce(file);

if (values.screenshot) {
  const path = inProject("docs/playground.png");
  const browser = await launchChromium(["--disable-lcd-text"]);
  try {
    const page = await browser.newPage({ viewport: { width: 1180, height: 800 }, colorScheme: "light" });
    await page.goto(pathToFileURL(file).href);
    await page.getByRole("button", { name: "Widen an integer" }).click();
    await page.screenshot({ path, fullPage: true });
  } finally {
    await browser.close();
  }
  announce(path);
}
