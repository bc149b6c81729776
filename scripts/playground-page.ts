// Bundles playground/ with the built package into one HTML file.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const SOURCE = fileURLToPath(new URL("../playground", import.meta.url));

export async function writePlayground(file: string): Promise<void> {
  const [script, style] = await Promise.all([bundle("main.ts"), bundle("styles/index.css")]);
  // esbuild escapes closing tags, but this too would change where a browser thinks that the script ends.
  if (script.includes("<!--")) throw new Error("the script holds <!--, so it cannot be put inline");
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join("; ");
  const parts = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    style: `<style>${style}</style>`,
    script: `<script type="module">${script}</script>`,
  };
  const page = readFileSync(join(SOURCE, "index.html"), "utf8").replace(
    /<!-- (policy|style|script) -->/g,
    (_, name: keyof typeof parts) => parts[name],
  );
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, page);
}

async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [join(SOURCE, entry)],
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    write: false,
  });
  return outputFiles[0]!.text;
}

const hashOf = (text: string) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
