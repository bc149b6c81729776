import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkProgram } from "../support/typescript.js";
import { ROOT, run, succeed, tagwire, workspace, writeFiles } from "../support/workspace.js";
import { readPage, toJavaScript, withClaims } from "./samples.js";

/** What is wrong with the samples of each page, given as Markdown by name. One `tsc` and one `node` serve them all. */
export function checkPages(pages) {
  const root = workspace({ "report.jsonl": "" });
  const problems = Object.fromEntries(Object.keys(pages).map((name) => [name, []]));
  const programs = Object.entries(pages).flatMap(([name, markdown]) => {
    try {
      return layOut(join(root, name), readPage(markdown)).map((program) => ({ ...program, name }));
    } catch (error) {
      problems[name].push(error.message);
      return [];
    }
  });

  for (const error of checkProgram(root).errors) {
    const name = Object.keys(pages).find((page) => error.startsWith(`${page}/`));
    if (name === undefined) throw new Error(error);
    problems[name].push(error.replace(/^\S+\/sample-\d+\.ts\((\d+),\d+\)/, "line $1"));
  }

  writeFiles(root, { "programs.json": JSON.stringify(programs) });
  const [list, report] = [join(root, "programs.json"), join(root, "report.jsonl")];
  const { stderr } = run(process.execPath, [join(ROOT, "test/docs/run-samples.js"), list, report], {
    input: "",
  });
  const results = new Map(
    readFileSync(report, "utf8")
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  );
  for (const { name, file, line } of programs) {
    problems[name].push(
      ...(results.get(file) ?? [`line ${line}: the process ended here or earlier\n${stderr}`]),
    );
  }
  return problems;
}

/** Writes a page's files, and gives the programs to run. */
function layOut(folder, { schemas, samples }) {
  writeFiles(folder, schemas);
  writeFiles(join(folder, "proto"), schemas);
  if (Object.keys(schemas).length > 0) generate(folder, Object.keys(schemas));
  return samples.flatMap(({ line, runs, code }) => {
    writeFiles(folder, { [`sample-${line}.ts`]: code });
    if (!runs) return [];
    const { program, lines } = withClaims(code);
    writeFiles(folder, { [`sample-${line}.js`]: program });
    return { file: join(folder, `sample-${line}.js`), line, lines };
  });
}

function generate(folder, names) {
  const attempt = (inputs) => tagwire(["generate", "-Iproto", "--out=gen", ...inputs], { cwd: folder });
  const paths = names.map((name) => `proto/${name}`);
  // Two versions of one schema cannot be compiled together.
  if (attempt(paths).status !== 0) for (const path of paths) succeed(attempt([path]));
  const gen = join(folder, "gen");
  for (const name of readdirSync(gen, { recursive: true }).filter((file) => file.endsWith(".ts"))) {
    writeFiles(gen, { [name.replace(/ts$/, "js")]: toJavaScript(readFileSync(join(gen, name), "utf8")) });
  }
}
