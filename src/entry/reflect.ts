export { descriptorOf, type EnumType } from "../descriptor/descriptor-of.js";
export type { Features } from "../descriptor/features.js";
export type * from "../descriptor/types.js";
export { loadDescriptorSet } from "../reflect/descriptor-set.js";
export { type GetOptionOptions, getOption } from "../reflect/options.js";
export { type LoadOptions, Registry } from "../reflect/registry.js";
export { toDescriptorProto, toDescriptorSet } from "../reflect/to-proto.js";
export { type TypeOptions, typeOf } from "../reflect/type-of.js";
