// Finds and starts the machine's Chromium, for tests and benchmarks. Playwright's own download is not needed.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Browser } from "playwright-core";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const APPLICATIONS = [
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];
const STAY_OFFLINE = ["--disable-quic", "--disable-background-networking", "--disable-component-update"];

export const NO_CHROMIUM = "Chromium is not installed: put it on PATH, or set CHROMIUM to its executable";

export function findChromium(): string | undefined {
  const { CHROMIUM, PATH = "" } = process.env;
  if (CHROMIUM) return existsSync(CHROMIUM) ? CHROMIUM : undefined;
  const onPath = COMMANDS.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  return [...onPath, ...APPLICATIONS].find(existsSync);
}

/** For `test.skipIf`. Says why it skips, and never skips when REQUIRE_CHROMIUM is set, as it is in CI. */
export function shouldSkipBrowserTests(): boolean {
  if (process.env.REQUIRE_CHROMIUM || findChromium()) return false;
  process.stderr.write(`Skipping the browser tests. ${NO_CHROMIUM}.\n`);
  return true;
}

/** A headless browser, which the caller closes. */
export async function launchChromium(args: readonly string[] = []): Promise<Browser> {
  const executablePath = findChromium();
  if (executablePath === undefined) throw new Error(NO_CHROMIUM);
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath, args: ["--disable-gpu", ...STAY_OFFLINE, ...args] });
}
