export {
  type ProtobufEsDescriptor,
  type ProtobufEsSchema,
  registryFromProtobufEs,
  wrapProtobufEs,
} from "../interop/protobuf-es/wrap.js";
export { type ProtobufJsObject, registryFromProtobufJs } from "../interop/protobuf-js/registry.js";
export { type ProtobufJsType, wrapProtobufJs } from "../interop/protobuf-js/wrap.js";
export type { WrapOptions, WrappedType } from "../interop/wrapped-type.js";
