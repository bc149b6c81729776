export type { Mask, MaskPath } from "../mask/path-types.js";
export type { RedactPolicy } from "../mask/policy.js";
export { redact } from "../mask/redact.js";
