import { descriptorOf } from "../descriptor/descriptor-of.js";
import type { FieldDescriptor, MessageDescriptor } from "../descriptor/types.js";
import { defaultElement, hasField, storeField } from "../message/access.js";
import { emptyMessage } from "../message/copy.js";
import { encode } from "../message/encode.js";
import { storedExtension, storeExtension } from "../message/extension-space.js";
import type { ExtensionType } from "../message/extension-type.js";
import { BARE, REQUIRED } from "../message/field-type.js";
import { storedValue } from "../message/input.js";
import type { Field } from "../message/layout.js";
import { pathKey, setEntry } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import type { Choice, DynamicMessage } from "../message/shape.js";
import { isAny, typeNameOf } from "../reflect/any.js";
import { concatBytes } from "../wire/bytes.js";
import { joinPath, ProtobufError, withinPath } from "../wire/error.js";
import { explainName, findExtension, findField } from "./names.js";
import type { FromTextOptions } from "./options.js";
import { quote, readScalarValue } from "./read-scalar.js";
import { encodeNumberedField } from "./read-unknown.js";
import type { TextName, TextParser } from "./syntax/parser.js";

/** Builds messages as the parser goes, with no syntax tree between. `depth` counts the levels above. */
export class MessageReader {
  private readonly parser: TextParser;
  private readonly options: FromTextOptions;

  constructor(parser: TextParser, options: FromTextOptions) {
    this.parser = parser;
    this.options = options;
  }

  /** Reads fields, and moves past `close`. */
  message(type: MessageType, close: string, depth: number): DynamicMessage {
    const { parser, options } = this;
    const descriptor = descriptorOf(type);
    const message = emptyMessage(type) as DynamicMessage;
    const unknown: Uint8Array[] = [];
    for (let name: TextName | undefined; (name = parser.name(close)); parser.endField()) {
      const field = name.kind === "field" && findField(descriptor, name.name);
      const extension = name.kind === "extension" && findExtension(type, name.name, options.registry);
      if (field) this.field(message, type.layout.fields[field.index]!, field, name, depth);
      else if (extension) this.extension(type, message, extension, name, depth);
      else if (name.kind === "any" && isAny(type)) this.any(type, message, name, depth);
      else if (name.kind === "number" && options.readUnknown)
        unknown.push(encodeNumberedField(parser.field(name, depth), parser.fail));
      else this.skip(descriptor, name, depth);
    }
    if (unknown.length > 0) message.$unknown = concatBytes(unknown);
    this.checkRequired(type, message);
    parser.scanner.next();
    return message;
  }

  private field(
    message: DynamicMessage,
    field: Field,
    descriptor: FieldDescriptor,
    { offset }: TextName,
    depth: number,
  ): void {
    const { parser } = this;
    const { entry, isList } = field;
    let index: string | undefined;
    try {
      const hasColon = parser.scanner.accept(":");
      if (!hasColon && !descriptor.message) parser.expected('":"');
      if (!isList && !entry) {
        this.checkUnset(message, field, descriptor, offset);
        if (parser.scanner.text === "[")
          parser.fail("invalid_type", "the field is not repeated, so it takes no list", parser.scanner.start);
        storeField(message, field, this.value(field, descriptor, depth));
        return;
      }
      const held = message[field.property];
      const element = () => {
        if (entry) return this.entry(held as DynamicMessage, entry, descriptor.message!, depth);
        const list = held as unknown[];
        index = pathKey(list.length);
        list.push(this.value(field, descriptor, depth));
      };
      if (parser.scanner.accept("[")) parser.list(element);
      else element();
    } catch (error) {
      throw withinPath(error, field.name + (index ?? ""));
    }
  }

  /** As in protoc, a field without presence may be given again while it is zero. */
  private checkUnset(
    message: DynamicMessage,
    field: Field,
    descriptor: FieldDescriptor,
    offset: number,
  ): void {
    if (hasField(message, field)) this.parser.fail("duplicate_key", "the field is given twice", offset);
    const chosen = field.oneof === undefined ? undefined : (message[field.oneof] as Choice | undefined);
    if (chosen === undefined) return;
    const rival = descriptor.containingMessage.fieldByProperty(chosen.case)!.name;
    this.parser.fail("duplicate_oneof", `oneof ${descriptor.oneof!.name} already holds ${rival}`, offset);
  }

  private value(field: Field, descriptor: FieldDescriptor, depth: number): unknown {
    if (!field.messageType) return readScalarValue(this.parser, field, descriptor);
    const message = this.message(field.messageType, this.open(depth), depth + 1);
    return field.flags & BARE ? message.value : message;
  }

  private open(depth: number): string {
    return this.parser.open(depth) || this.parser.expected('"{"');
  }

  /** An entry is no level of its own, and the last one for a key wins. */
  private entry(
    map: DynamicMessage,
    [keyField, valueField]: readonly [Field, Field],
    descriptor: MessageDescriptor,
    depth: number,
  ): void {
    const { parser } = this;
    const close = this.open(depth - 1);
    const entry: DynamicMessage = {};
    const key = () => `${storedValue(entry, keyField) ?? defaultElement(keyField)}`;
    try {
      for (let name: TextName | undefined; (name = parser.name(close)); parser.endField()) {
        const part = name.kind === "field" && descriptor.fieldByName(name.name);
        if (part) this.field(entry, part.number === 1 ? keyField : valueField, part, name, depth);
        else this.skip(descriptor, name, depth);
      }
      let value = storedValue(entry, valueField);
      if (value === undefined) {
        value = defaultElement(valueField);
        if (valueField.messageType) this.checkRequired(valueField.messageType, value as DynamicMessage);
      }
      setEntry(map, key(), value);
    } catch (error) {
      throw hasField(entry, keyField) ? withinEntry(error, pathKey(key(), keyField.type)) : error;
    }
    parser.scanner.next();
  }

  private extension(
    type: MessageType,
    message: DynamicMessage,
    extension: ExtensionType,
    name: TextName,
    depth: number,
  ): void {
    const { field } = extension;
    const holder = { value: storedExtension(message, extension) ?? (field.isList ? [] : undefined) };
    this.field(holder, field, descriptorOf(extension), name, depth);
    storeExtension(type.extensions!, message, extension, holder.value);
  }

  private any(anyType: MessageType, any: DynamicMessage, { name, offset }: TextName, depth: number): void {
    const { parser } = this;
    const { registry, maxDepth } = this.options;
    const typeName = typeNameOf(name);
    const type = registry?.findMessageType(typeName);
    if (type === undefined) {
      const hint = registry ? "" : "; pass a registry that has it";
      parser.fail("unknown_type", `the type ${quote(typeName)} of an Any is not known${hint}`, offset);
    }
    if (anyType.layout.fields.some((field) => hasField(any, field)))
      parser.fail("duplicate_key", "the Any is already set", offset);
    parser.scanner.accept(":");
    const payload = this.message(type!, this.open(depth), depth + 1);
    any.typeUrl = name;
    any.value = encode(type!, payload, { registry, maxDepth, allowPartial: true, deterministic: true });
  }

  /** A reserved name is always skipped, so that old text still reads after a field is removed. */
  private skip(descriptor: MessageDescriptor, name: TextName, depth: number): void {
    const isReserved = name.kind === "field" && descriptor.reservedNames.includes(name.name);
    if (!isReserved && !this.options.ignoreUnknownFields)
      this.parser.fail(...explainName(descriptor, name, this.options.registry), name.offset);
    this.parser.field(name, depth);
  }

  /** Points at the end of the message. */
  private checkRequired(type: MessageType, message: DynamicMessage): void {
    if (this.options.allowPartial) return;
    for (const field of type.layout.fields) {
      if (!(field.flags & REQUIRED) || hasField(message, field)) continue;
      try {
        this.parser.fail("missing_required", "a required field is not set", this.parser.scanner.start);
      } catch (error) {
        throw withinPath(error, field.name);
      }
    }
  }
}

/** In a path, an entry's key stands in place of `value`. */
function withinEntry(error: unknown, key: string): unknown {
  if (!(error instanceof ProtobufError)) return error;
  return new ProtobufError(error.code, error.reason, {
    ...error,
    path: joinPath(key, error.path.replace(/^value\b\.?/, "")),
  });
}
