import { join } from "node:path";
import { typeCheckConfig } from "../../scripts/type-check.js";
import { ROOT, run, writeFiles } from "./workspace.js";

/** What `tsc` says of a workspace under every strict flag that generated code promises to pass; "" if nothing. */
export function typeErrors(folder, compilerOptions = {}, include = ["."]) {
  writeFiles(folder, { "tsconfig.json": typeCheckConfig(include, compilerOptions) });
  const { status, stdout, stderr } = run(join(ROOT, "node_modules/.bin/tsc"), ["-p", folder]);
  return status === 0 ? "" : stdout + stderr || `exit code ${status}`;
}
