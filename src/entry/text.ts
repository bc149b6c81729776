export { fromText } from "../text/from-text.js";
export type { FromTextOptions, ToTextOptions } from "../text/options.js";
export { toText } from "../text/to-text.js";
