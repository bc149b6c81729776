/** Top layer first. A folder may import from its own row and from the rows below. */
const layers = [
  ["entry"],
  ["cli", "node", "grpc", "translator", "vite", "plugin"],
  ["evolve", "generator", "builder", "interop", "testing"],
  ["compiler"],
  ["json", "text", "mask"],
  ["wkt"],
  ["reflect", "fastpath"],
  ["descriptor"],
  ["gen"],
  ["runtime"],
  ["message"],
  ["wire"],
];
const folders = (rows) => `^src/(${rows.flat().join("|")})/`;

export default {
  forbidden: [
    ...layers.slice(1).map((row, index) => ({
      name: `${row[0]}-imports-down-only`,
      severity: "error",
      from: { path: folders([row]) },
      to: { path: folders(layers.slice(0, index + 1)) },
    })),
    {
      name: "every-folder-has-a-layer",
      severity: "error",
      from: {},
      to: { path: "^src/", pathNot: folders(layers) },
    },
    // Checked on the build too, where only run-time imports are left: the types of the message layer are recursive.
    { name: "no-cycles", severity: "error", from: { pathNot: "^src/message/" }, to: { circular: true } },
    {
      name: "only-edges-use-node",
      severity: "error",
      from: { path: folders(layers.slice(2)) },
      to: { dependencyTypes: ["core"] },
    },
    {
      name: "only-grpc-entries-load-grpc",
      severity: "error",
      from: { path: "^src/entry/", pathNot: "^src/entry/(grpc|translator)" },
      to: { path: "node_modules/@grpc/", reachable: true },
    },
    {
      name: "interop-imports-no-library",
      severity: "error",
      from: { path: "^src/interop/" },
      to: { pathNot: "^src/" },
    },
    {
      name: "core-has-no-dependencies",
      severity: "error",
      from: { path: folders(layers.slice(3)) },
      to: { pathNot: "^src/|^#json-fast-path$|^dist/json/fast/" },
    },
  ],
  options: { parser: "swc", doNotFollow: { path: "node_modules" }, exclude: "\\.d\\.ts$" },
};
