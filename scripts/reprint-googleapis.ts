// Takes every googleapis file to .proto text and back, and exits with 1 if a descriptor or a comment changes.
// Build first.
import { loadProtos } from "tagwire/node";
import { GOOGLEAPIS, googleapisFiles } from "./references.js";
import { reprint } from "./reprint.js";

/** With their imports and source info, before and after, this many files fit in Node's default heap. */
const BATCH = 1000;

const names = googleapisFiles();
const differences = new Set<string>();
for (let start = 0; start < names.length; start += BATCH) {
  const { files } = loadProtos(names.slice(start, start + BATCH), { importPaths: [GOOGLEAPIS] });
  for (const difference of reprint(files).differences) differences.add(difference);
}
for (const difference of differences) console.log(difference);
console.log(`${names.length} files, ${differences.size} differences`);
process.exitCode = differences.size === 0 ? 0 : 1;
