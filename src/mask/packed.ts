import { decode } from "../message/decode.js";
import type { MessageType } from "../message/message-type.js";
import type { TypeResolver } from "../message/options.js";
import type { DynamicMessage } from "../message/shape.js";
import { ProtobufError } from "../wire/error.js";

export const ANY = "google.protobuf.Any";

/**
 * What an exact message at `depth` holds, if it is an `Any` whose type is in the registry and whose bytes decode.
 * The result may lack `required` fields, and shares its `bytes` values with `any`.
 */
export function unpackAny(
  anyType: MessageType,
  any: DynamicMessage,
  registry: TypeResolver | undefined,
  depth: number,
): { type: MessageType; message: DynamicMessage } | undefined {
  const { typeUrl, value } = any;
  if (anyType.typeName !== ANY || typeof typeUrl !== "string") return undefined;
  const type = registry?.findMessageType(typeUrl.slice(typeUrl.lastIndexOf("/") + 1));
  const options = { registry, maxDepth: depth - 1, allowPartial: true, aliasBuffer: true, lazy: false };
  try {
    return type && { type, message: decode(type, value as Uint8Array, options) as DynamicMessage };
  } catch (error) {
    if (error instanceof ProtobufError) return undefined;
    throw error;
  }
}
