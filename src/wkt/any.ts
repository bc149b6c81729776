import { Any } from "../gen/google/protobuf/any_pb.js";
import { create } from "../message/copy.js";
import { decode } from "../message/decode.js";
import { encode } from "../message/encode.js";
import type { MessageType } from "../message/message-type.js";
import type { DecodeOptions, EncodeOptions, TypeResolver } from "../message/options.js";
import type { DynamicMessage, MessageInput } from "../message/shape.js";

export interface AnyPackOptions extends EncodeOptions {
  /** What stands before the type's name in the URL. Default `type.googleapis.com`. */
  typeUrlPrefix?: string | undefined;
}

/** A message with the type that a registry found for it. */
export interface UnpackedAny {
  type: MessageType<DynamicMessage>;
  message: DynamicMessage;
}

/** Encodes a message into an `Any`. */
export function anyPack<T>(type: MessageType<T>, message: MessageInput<T>, options?: AnyPackOptions): Any {
  const prefix = options?.typeUrlPrefix ?? "type.googleapis.com";
  const typeUrl = `${prefix}${prefix.endsWith("/") ? "" : "/"}${type.typeName}`;
  return { typeUrl, value: encode(type, message, options) };
}

/** The full name of the type that an `Any` holds, or `undefined` if it is unset, empty or has a malformed URL. */
export function anyTypeName(any: MessageInput<Any> | null | undefined): string | undefined {
  return typeNameOfUrl(create(Any, any).typeUrl);
}

/** What follows the last slash, which a type URL must have. */
export function typeNameOfUrl(typeUrl: string): string | undefined {
  const slash = typeUrl.lastIndexOf("/");
  return (slash >= 0 && typeUrl.slice(slash + 1)) || undefined;
}

/** True if an `Any` holds a message of this type, or of the type with this full name. */
export function anyIs(
  type: MessageType<unknown> | string,
  any: MessageInput<Any> | null | undefined,
): boolean {
  return anyTypeName(any) === (typeof type === "string" ? type : type.typeName);
}

/** Decodes the message in an `Any`. Gives `undefined` if it holds another type, or none. */
export function anyUnpack<T>(
  type: MessageType<T>,
  any: MessageInput<Any> | null | undefined,
  options?: DecodeOptions,
): T | undefined;
/** Decodes the message in an `Any` by the type that `registry` has for it. Gives `undefined` if it has none. */
export function anyUnpack(
  registry: TypeResolver,
  any: MessageInput<Any> | null | undefined,
  options?: DecodeOptions,
): UnpackedAny | undefined;
export function anyUnpack(
  known: MessageType | TypeResolver,
  any: MessageInput<Any> | null | undefined,
  options?: DecodeOptions,
): object | undefined {
  const { typeUrl, value } = create(Any, any);
  const typeName = typeNameOfUrl(typeUrl);
  if (typeName === undefined) return undefined;
  if ("typeName" in known) return known.typeName === typeName ? decode(known, value, options) : undefined;
  const type = known.findMessageType(typeName);
  return type && { type, message: decode(type, value, { ...options, registry: options?.registry ?? known }) };
}
