import { decode } from "../../message/decode.js";
import type { MessageType } from "../../message/message-type.js";
import type { WalkOptions } from "../../message/options.js";
import type { DynamicMessage } from "../../message/shape.js";
import { typeNameOf } from "../any.js";
import { reflect } from "./message.js";
import type { MessageView } from "./types.js";

/** The full name of the type that a view of an `Any` holds. */
export function packedTypeName(any: MessageView): string {
  return typeNameOf(any.get("typeUrl") as string);
}

/** A view of a new copy of the message in an `Any`. */
export function unpackView(any: MessageView, type: MessageType, options: WalkOptions): MessageView {
  const message = decode(type, any.get("value") as Uint8Array, { ...options, allowPartial: true });
  return reflect(type as MessageType<DynamicMessage>, message, options);
}
