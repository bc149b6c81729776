import type { MessageDescriptor } from "../../descriptor/types.js";
import { decode } from "../../message/decode.js";
import type { MessageType } from "../../message/message-type.js";
import type { WalkOptions } from "../../message/options.js";
import type { DynamicMessage } from "../../message/shape.js";
import { reflect } from "./message.js";
import type { MessageView } from "./types.js";

/** True for `google.protobuf.Any`, unless a placeholder or a changed copy only shares the name. */
export function isAny(message: MessageDescriptor): boolean {
  const holds = (number: number, type: string) =>
    message.fieldByNumber(number)?.type === type && !message.fieldByNumber(number)!.isList;
  return message.fullName === "google.protobuf.Any" && holds(1, "string") && holds(2, "bytes");
}

/** The full name of the type that a view of an `Any` holds. */
export function packedTypeName(any: MessageView): string {
  const url = any.get(1) as string;
  return url.slice(url.lastIndexOf("/") + 1);
}

/** A view of a new copy of the message in an `Any`. */
export function unpackView(any: MessageView, type: MessageType, options: WalkOptions): MessageView {
  const message = decode(type, any.get(2) as Uint8Array, { ...options, allowPartial: true });
  return reflect(type as MessageType<DynamicMessage>, message, options);
}
