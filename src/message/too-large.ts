import { ProtobufError } from "../wire/error.js";
import { MAX_MESSAGE_BYTES } from "../wire/wire-type.js";

export function tooLarge(maxBytes: number, offset?: number): ProtobufError {
  const limit = Math.min(maxBytes, MAX_MESSAGE_BYTES);
  return new ProtobufError("too_large", `the message is larger than maxBytes (${limit})`, { offset });
}
