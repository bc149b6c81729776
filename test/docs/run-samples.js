// Runs the programs that a JSON file lists, one after another, and adds a line of JSON to a report for each.

import { appendFileSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect, isDeepStrictEqual } from "node:util";

const TIME_LIMIT_MS = 30_000;
const [list, report] = process.argv.slice(2);

function withoutUndefined(value) {
  if (Array.isArray(value)) return value.map(withoutUndefined);
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype)
    return value;
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  return Object.fromEntries(entries.map(([key, part]) => [key, withoutUndefined(part)]));
}

let abort;
process.on("uncaughtException", (error) => abort(error));

for (const { file, lines } of JSON.parse(readFileSync(list, "utf8"))) {
  const failures = [];
  const unreached = new Set(lines);
  globalThis.claim = (line, actual, expected) => {
    unreached.delete(line);
    if (isDeepStrictEqual(withoutUndefined(actual), withoutUndefined(expected))) return;
    failures.push(`line ${line}: the value is ${inspect(actual, { depth: null })}`);
  };
  process.chdir(dirname(file));
  let timer;
  try {
    await new Promise((resolve, reject) => {
      abort = reject;
      timer = setTimeout(reject, TIME_LIMIT_MS, new Error("the sample did not finish"));
      import(pathToFileURL(file).href).then(resolve, reject);
    });
    failures.push(...Array.from(unreached, (line) => `line ${line}: never reached`));
  } catch (error) {
    failures.push(inspect(error));
  }
  clearTimeout(timer);
  appendFileSync(report, `${JSON.stringify([file, failures])}\n`);
}

// A sample may leave a server listening.
process.exit(0);
