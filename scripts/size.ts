// Prints the size of a small bundle with each library. With --modules, also what tagwire's is made of.

import { bundleSizes } from "./bundle-sizes.js";

const sizes = await bundleSizes();
const baseline = sizes.find(({ library }) => library === "protobuf.js")!.gzipped;
const row = (name: string, ...cells: (string | number)[]) =>
  console.log(name.padEnd(12) + cells.map((cell) => String(cell).padStart(16)).join(""));

console.log("Bytes to encode and decode one message of five fields, bundled by esbuild\n");
row("library", "minified", "gzipped", "to protobuf.js");
for (const { library, minified, gzipped } of sizes)
  row(library, minified, gzipped, (gzipped / baseline).toFixed(2));

if (process.argv.includes("--modules")) {
  console.log("\nMinified bytes by module, for tagwire\n");
  for (const [path, bytes] of sizes[0]!.modules) console.log(`${String(bytes).padStart(6)}  ${path}`);
}
