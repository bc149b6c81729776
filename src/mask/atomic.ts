import type { Field } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";

const ATOMIC =
  /^google\.protobuf\.(?:Any|Duration|FieldMask|Struct|Timestamp|(?:List|Bool|Bytes|String|Double|Float|U?Int(?:32|64))?Value)$/;

/** True for a well-known type that stands for one value. Half of a new `Timestamp` over an old one is neither. */
export function isAtomic(type: MessageType): boolean {
  return ATOMIC.test(type.typeName);
}

/** The type of a singular message field whose own fields change one by one, or `undefined`. */
export function compositeType({ messageType, isList, entry }: Field): MessageType | undefined {
  return messageType && !isList && !entry && !isAtomic(messageType) ? messageType : undefined;
}
