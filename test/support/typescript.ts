import { join } from "node:path";
import { typeCheckConfig } from "../../scripts/type-check.js";
import { ROOT, run, writeFiles } from "./workspace.js";

function tsc(folder, config, flags = []) {
  writeFiles(folder, { "tsconfig.json": config });
  const program = join(ROOT, "node_modules/typescript/bin/tsc");
  const { status, stdout, stderr } = run(process.execPath, [program, "--pretty", "false", ...flags], {
    cwd: folder,
  });
  const errors = stdout.split(/\n(?=\S)/).filter((line) => /error TS\d+/.test(line));
  if (status !== 0 && errors.length === 0) throw new Error(`tsc failed:\n${stdout}${stderr}`);
  return { errors, output: stdout };
}

/** What `tsc` says of a workspace under every strict flag that generated code promises to pass; "" if nothing. */
export function typeErrors(folder, compilerOptions = {}, include = ["."]) {
  return tsc(folder, typeCheckConfig(include, compilerOptions)).errors.join("\n");
}

/** Type-checks a Node program under the package's own settings. Each error starts with `file(line,column)`. */
export function checkProgram(folder, flags = []) {
  const config = {
    extends: join(ROOT, "tsconfig.json"),
    compilerOptions: { noUnusedLocals: false },
    include: ["."],
  };
  return tsc(folder, JSON.stringify(config), flags);
}
