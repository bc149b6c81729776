export { clear, get, has, set } from "../message/access.js";
export { clone, create } from "../message/copy.js";
export { decode } from "../message/decode.js";
export { decodeDelimited, decodeStream, encodeDelimited, encodeStream } from "../message/delimited.js";
export { encode, encodeInto, size } from "../message/encode.js";
export { equals } from "../message/equals.js";
export { clearExtension, getExtension, hasExtension, setExtension } from "../message/extension-access.js";
export type { ExtensionType } from "../message/extension-type.js";
export { disableLazyDecoding } from "../message/lazy-switch.js";
export { merge } from "../message/merge.js";
export type { MessageOf, MessageType } from "../message/message-type.js";
export type { DecodeOptions, EncodeOptions, TypeResolver, WalkOptions } from "../message/options.js";
export type { MethodType, ServiceType } from "../message/service-type.js";
export type {
  Choice,
  DynamicMessage,
  ExtensibleMessage,
  FieldName,
  FieldValue,
  Message,
  MessageInit,
  MessageInput,
} from "../message/shape.js";
export { ProtobufError } from "../wire/error.js";
