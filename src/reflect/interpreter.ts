import { PRESENCE } from "../message/field-type.js";
import type { Codec, MessageType } from "../message/message-type.js";
import { zeroScalar } from "../message/scalar.js";
import { readMessage } from "./interpret-read.js";
import { writeMessage } from "./interpret-write.js";

/** A codec that walks the type's fields on each call. It needs no `eval`. */
export function interpretedCodec(type: MessageType): Codec<object> {
  const { fields } = type.layout;
  const descending = [...fields].sort((a, b) => b.number - a.number);
  const template = Object.fromEntries(
    fields.map((field) => {
      const startsUnset = field.flags & PRESENCE || field.isList || field.entry;
      return [field.oneof ?? field.property, startsUnset ? undefined : zeroScalar(field)];
    }),
  );
  function Blank() {
    return { ...template };
  }
  return {
    Blank: Blank as unknown as new () => object,
    read: (state, start, end, depth, into, endTag) =>
      readMessage(type, state, start, end, depth, into, endTag),
    write: (state, end, depth, message) => writeMessage(type, descending, state, end, depth, message),
  };
}
