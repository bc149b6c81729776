export type { BundlerOptions } from "../vite/options.js";
export { tagwire, tagwire as default } from "../vite/plugin.js";
