import { descriptorOf } from "../../descriptor/descriptor-of.js";
import { fieldRow, type TableContext } from "../../descriptor/field-table.js";
import type { FieldDescriptor, MessageDescriptor } from "../../descriptor/types.js";
import { defaultElement } from "../../message/access.js";
import { extensionSpace } from "../../message/extension-space.js";
import { ExtensionType } from "../../message/extension-type.js";
import { AS_NUMBER, AS_STRING, BARE, LAZY, LIST, MESSAGE, PRESENCE } from "../../message/field-type.js";
import type { FieldRow } from "../../message/layout.js";
import { MessageType } from "../../message/message-type.js";
import type { TypeResolver } from "../../message/options.js";
import type { DynamicMessage } from "../../message/shape.js";
import { interpretedCodec } from "../../reflect/interpreter.js";
import type { Registry } from "../../reflect/registry.js";
import { typeOf } from "../../reflect/type-of.js";

/**
 * A registry's types as protoc's command line holds them. A map is a list of entries, which keeps their order and
 * repeated keys; a wrapper is a message, which keeps its unknown fields; and `jstype` has no effect.
 */
export class VerbatimTypes implements TypeResolver {
  private readonly registry: Registry;
  private readonly isDecoding: boolean;
  private readonly types = new Map<MessageDescriptor | FieldDescriptor, MessageType>();
  private readonly context: TableContext = {
    int64: "bigint",
    messageType: (message) => this.typeOf(message),
    enumValues: (enumDescriptor) => typeOf(enumDescriptor),
  };

  constructor(registry: Registry, isDecoding: boolean) {
    this.isDecoding = isDecoding;
    this.registry = registry;
  }

  findMessageType(fullName: string): MessageType | undefined {
    const type = this.registry.findMessageType(fullName);
    return type && this.typeOf(descriptorOf(type));
  }

  findExtension(fullName: string): ExtensionType | undefined {
    return this.extension(this.registry.findExtension(fullName));
  }

  findExtensionByNumber(extendeeName: string, number: number): ExtensionType | undefined {
    return this.extension(this.registry.findExtensionByNumber(extendeeName, number));
  }

  /** For an extension, the type that holds its value. */
  typeOf(source: MessageDescriptor | FieldDescriptor): MessageType {
    let type = this.types.get(source);
    if (type === undefined) this.types.set(source, (type = this.make(source)));
    return type;
  }

  private extension(usual: ExtensionType | undefined): ExtensionType | undefined {
    const field = usual && descriptorOf(usual);
    return field && new ExtensionType(this.typeOf(field.containingMessage), this.typeOf(field));
  }

  private make(source: MessageDescriptor | FieldDescriptor): MessageType {
    const message = source.kind === "message" ? source : undefined;
    const fields = message?.fields ?? [source as FieldDescriptor];
    const ranges = message && typeOf(message).extensions?.ranges;
    const space = ranges && extensionSpace(source.fullName, ranges, message.isMessageSet, this);
    const type = new MessageType(
      source.fullName,
      source,
      () => fields.map((field) => this.row(field)),
      space,
    );
    // Made on first use, since a type's table may lead back to the type.
    let made: ReturnType<typeof interpretedCodec> | undefined;
    const codec = () => (made ??= interpretedCodec(type));
    Object.defineProperty(type, "Blank", { get: () => codec().Blank });
    type.read = (...args) => codec().read(...args);
    type.write = (state, end, depth, value) =>
      codec().write(
        state,
        end,
        depth,
        message?.isMapEntry ? wholeEntry(type, value as DynamicMessage) : value,
      );
    return type;
  }

  private row(field: FieldDescriptor): FieldRow {
    const [number, name, flags, details = {}] = fieldRow(field, this.context);
    // Only a map moves a whole entry to the unknown fields when a closed enum lacks its value.
    if (field.isMap && !(this.isDecoding && details.closed))
      return [number, name, MESSAGE | LIST, { property: field.property, type: this.typeOf(field.message!) }];
    const presence = field.containingMessage.isMapEntry ? PRESENCE : 0;
    return [number, name, (flags & ~(BARE | LAZY | AS_NUMBER | AS_STRING)) | presence, details];
  }
}

/** An entry with both its key and its value. */
export function wholeEntry(type: MessageType, entry: DynamicMessage): DynamicMessage {
  const whole = { ...entry };
  for (const field of type.layout.fields) whole[field.property] ??= defaultElement(field);
  return whole;
}
