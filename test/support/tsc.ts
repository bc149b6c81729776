import { join } from "node:path";
import { ROOT, run, writeFiles } from "./workspace.js";

/** Type-checks a folder under the package's own strict settings. Each error starts with `file(line,column)`. */
export function typeErrors(folder, flags = []) {
  const config = {
    extends: join(ROOT, "tsconfig.json"),
    compilerOptions: { noUnusedLocals: false },
    include: ["."],
  };
  writeFiles(folder, { "tsconfig.json": JSON.stringify(config) });
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { status, stdout, stderr } = run(process.execPath, [tsc, "--pretty", "false", ...flags], {
    cwd: folder,
  });
  const errors = stdout.split(/\n(?=\S)/).filter((line) => /error TS\d+/.test(line));
  if (status !== 0 && errors.length === 0) throw new Error(`tsc failed:\n${stdout}${stderr}`);
  return { errors, output: stdout };
}
