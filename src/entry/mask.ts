export {
  checkMask,
  intersectMasks,
  maskCovers,
  maskFromNumbers,
  normalizeMask,
  unionMasks,
} from "../mask/algebra.js";
export { applyMask } from "../mask/apply-mask.js";
export { diffMask } from "../mask/diff-mask.js";
export { applyMergePatch, fromMergePatch, type MergePatchOptions } from "../mask/merge-patch.js";
export { fromNullable, type NullableValue, toNullable } from "../mask/nullable.js";
export { patch } from "../mask/patch.js";
export type { Mask, MaskPath } from "../mask/path-types.js";
export type { RedactPolicy } from "../mask/policy.js";
export { project } from "../mask/project.js";
export { redact } from "../mask/redact.js";
export type { ApplyMaskOptions, PatchOptions } from "../mask/update.js";
