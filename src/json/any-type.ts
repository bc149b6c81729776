import type { MessageType } from "../message/message-type.js";
import type { TypeResolver } from "../message/options.js";
import { ProtobufError } from "../wire/error.js";
import { typeNameOfUrl } from "../wkt/any.js";
import { malformed } from "../wkt/time.js";

export const TYPE_KEY = "@type";

/** The type that an `Any` names. JSON cannot be written or read without it. */
export function packedType(typeUrl: string, registry: TypeResolver | undefined): MessageType {
  const typeName = typeNameOfUrl(typeUrl);
  if (typeName === undefined)
    throw malformed('a type URL such as "type.googleapis.com/demo.Person"', typeUrl);
  const type = registry?.findMessageType(typeName);
  if (type !== undefined) return type;
  const remedy = registry ? "the registry lacks it" : "pass a registry that has it";
  throw new ProtobufError(
    "unknown_type",
    `the Any holds a ${JSON.stringify(typeName.slice(0, 200))}: ${remedy}`,
  );
}
