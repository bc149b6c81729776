import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { tagwire, workspace, writeFiles } from "../support/workspace.js";

export const proto = (body, ...imports) =>
  `syntax = "proto3";\n${imports.map((name) => `import "${name}";\n`).join("")}${body}\n`;

/** A workspace, and `tagwire generate` in it. */
export function project(files) {
  const folder = workspace(files);
  const path = (name) => join(folder, name);
  return {
    folder,
    path,
    generate: (line = "", cwd = ".") =>
      tagwire(["generate", ...line.split(" ").filter(Boolean)], { cwd: path(cwd) }),
    write: (more) => writeFiles(folder, more),
    read: (name) => readFileSync(path(name), "utf8"),
    /** The files under a folder, but for the manifest. */
    list: (under = "gen") =>
      readdirSync(path(under), { recursive: true })
        .filter(
          (name) => statSync(join(folder, under, name)).isFile() && !name.endsWith(".tagwire-manifest.json"),
        )
        .sort(),
  };
}

export const QUIET_SUCCESS = { status: 0, stdout: "", stderr: "" };
