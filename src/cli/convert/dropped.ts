import { decode } from "../../message/decode.js";
import type { MessageType } from "../../message/message-type.js";
import { splitUnknown } from "../../message/unknown-fields.js";
import { isAny, typeNameOf } from "../../reflect/any.js";
import { ProtobufError } from "../../wire/error.js";
import { type Visitor, visitMessages } from "../data/visit-messages.js";
import type { Conversion } from "./formats.js";

const MOST_NAMED = 5;

/** Counts the unknown fields that a conversion leaves out, those inside an `Any` included. */
export class DroppedFields {
  private count = 0;
  private readonly named = new Set<string>();
  private readonly conversion: Conversion;
  private readonly isLossy: boolean;

  constructor(conversion: Conversion) {
    const { to, options } = conversion;
    this.conversion = conversion;
    this.isLossy = to === "json" || to === "jsonl" || (to === "text" && !options.printUnknown);
  }

  /** Takes a message that has been written, and so is within the depth limit. */
  add(message: object): void {
    const { type, options } = this.conversion;
    if (this.isLossy) visitMessages(type, message, options.registry, this.visit);
  }

  warning(): string | undefined {
    const { count, named, conversion } = this;
    if (count === 0) return undefined;
    const list = [...named].slice(0, MOST_NAMED).join(", ") + (named.size > MOST_NAMED ? ", ..." : "");
    const remedy = conversion.to === "text" ? "add --print-unknown to keep them" : "JSON cannot hold them";
    return `dropped ${count} unknown field${count > 1 ? "s" : ""} (${list}); ${remedy}`;
  }

  private readonly visit: Visitor = (type, message, path) => {
    for (const { number } of message.$unknown
      ? splitUnknown(message.$unknown, type.extensions?.isMessageSet)
      : []) {
      this.count++;
      if (this.named.size <= MOST_NAMED) this.named.add(`number ${number} in ${path || type.typeName}`);
    }
    const packed =
      isAny(type) && this.conversion.options.registry.findMessageType(typeNameOf(`${message.typeUrl}`));
    if (packed) this.visitPacked(packed, message.value as Uint8Array, path);
  };

  private visitPacked(type: MessageType, bytes: Uint8Array, path: string): void {
    const { options } = this.conversion;
    try {
      visitMessages(type, decode(type, bytes, options), options.registry, this.visit, path);
    } catch (error) {
      // Bytes that do not decode were written whole.
      if (!(error instanceof ProtobufError)) throw error;
    }
  }
}
