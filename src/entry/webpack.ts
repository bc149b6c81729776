export type { BundlerOptions } from "../vite/options.js";
export { loader as default } from "../vite/webpack-loader.js";
