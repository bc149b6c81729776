export {
  type BuildOptions,
  buildEnum,
  buildExtension,
  buildFile,
  buildMessage,
  buildMessages,
} from "../builder/build.js";
export type { BuiltEnum, BuiltMessage } from "../builder/built-types.js";
export { buildFromTypes, type TypeSet } from "../builder/from-types.js";
export type { ProtoTextOptions } from "../builder/print/options.js";
export { toProtoText } from "../builder/print/proto-text.js";
export type {
  EnumSpec,
  ExtensionSpec,
  FieldSpec,
  FileSpec,
  MessageSpec,
  MethodSpec,
  ServiceSpec,
} from "../builder/spec.js";
export { descriptorOf, type EnumType } from "../descriptor/descriptor-of.js";
export type { Features } from "../descriptor/features.js";
export type * from "../descriptor/types.js";
export type { MessageMethods } from "../message/methods.js";
export { loadDescriptorSet } from "../reflect/descriptor-set.js";
export { withMethods } from "../reflect/methods.js";
export { type GetOptionOptions, getOption } from "../reflect/options.js";
export { formatPath, type Path, type PathStep, parsePath, valueAt } from "../reflect/path.js";
export { type LoadOptions, Registry } from "../reflect/registry.js";
export { toDescriptorProto, toDescriptorSet } from "../reflect/to-proto.js";
export { type TypeOptions, typeOf } from "../reflect/type-of.js";
export { reflect } from "../reflect/view/message.js";
export type * from "../reflect/view/types.js";
export { type Visitor, walk } from "../reflect/walk.js";
