export { tagwire, tagwire as default } from "../vite/esbuild-plugin.js";
export type { BundlerOptions } from "../vite/options.js";
