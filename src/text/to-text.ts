import { descriptorOf } from "../descriptor/descriptor-of.js";
import type { FieldDescriptor } from "../descriptor/types.js";
import { defaultElement, hasField } from "../message/access.js";
import { copyMessage } from "../message/copy.js";
import { decode } from "../message/decode.js";
import { liftExtension } from "../message/extension-access.js";
import { storeExtension } from "../message/extension-space.js";
import { BARE, STRING } from "../message/field-type.js";
import { guardDepth, storedValue } from "../message/input.js";
import type { Field } from "../message/layout.js";
import { pathKey, sortKeys } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import { findMissing } from "../message/required.js";
import type { DynamicMessage, MessageInput } from "../message/shape.js";
import { splitUnknown } from "../message/unknown-fields.js";
import { ProtobufError, withinPath } from "../wire/error.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { fitsInBrackets, isAny, typeNameOf } from "./any.js";
import type { ToTextOptions } from "./options.js";
import { TextOutput } from "./output.js";
import { printScalar } from "./print-scalar.js";
import { printUnknown } from "./print-unknown.js";

/**
 * Prints a message as `protoc --decode` does: fields in number order and map entries in key order, so equal
 * messages give equal text. With a `registry`, an `Any` whose type it holds is expanded.
 */
export function toText<T>(type: MessageType<T>, message: MessageInput<T>, options?: ToTextOptions): string {
  const { maxDepth = DEFAULT_MAX_DEPTH, registry, allowPartial } = options ?? {};
  const printer = new Printer(options ?? {});
  try {
    guardDepth(() => {
      const exact = copyMessage(type as MessageType, message, maxDepth, { registry });
      if (!allowPartial) findMissing(type as MessageType, exact, registry);
      printer.message(type as MessageType, exact, maxDepth);
    });
  } catch (cause) {
    if (!(cause instanceof RangeError && /string length|allocation size/.test(cause.message))) throw cause;
    throw new ProtobufError("too_large", "the text is longer than a string can be", { cause });
  }
  return printer.output.toString();
}

type SetField = [field: Field, descriptor: FieldDescriptor, value: unknown];

/** Walks exact messages that are its own to change. */
class Printer {
  readonly output: TextOutput;
  private readonly options: ToTextOptions;

  constructor(options: ToTextOptions) {
    this.options = options;
    this.output = new TextOutput(options.singleLine);
  }

  message(type: MessageType, message: DynamicMessage, depth: number): void {
    if (type.extensions && message.$unknown) this.liftExtensions(type, message, depth);
    if (!isAny(type) || !this.expandAny(message, depth)) {
      for (const [field, descriptor, value] of this.setFields(type, message))
        this.field(field, descriptor, value, depth);
    }
    if (message.$unknown && this.options.printUnknown)
      printUnknown(this.output, message.$unknown, type.extensions?.isMessageSet);
  }

  /** In number order. A map entry shows its key and value even when they are unset. */
  private setFields(type: MessageType, message: DynamicMessage): SetField[] {
    const { fields, isMapEntry } = descriptorOf(type);
    const set: SetField[] = [];
    type.layout.fields.forEach((field, index) => {
      if (hasField(message, field)) set.push([field, fields[index]!, storedValue(message, field)]);
      else if (isMapEntry) set.push([field, fields[index]!, defaultElement(field)]);
    });
    for (const [extension, value] of type.extensions?.entries(message, this.options.registry) ?? [])
      set.push([extension.field, descriptorOf(extension), value]);
    return set.sort(([a], [b]) => a.number - b.number);
  }

  private field(field: Field, descriptor: FieldDescriptor, value: unknown, depth: number): void {
    const { entry } = field;
    let key: string | number | undefined;
    try {
      if (field.isList) {
        const list = value as unknown[];
        for (key = 0; key < list.length; key++) this.value(field, descriptor, list[key], depth);
      } else if (entry) {
        const map = value as DynamicMessage;
        const keyType = entry[0].type;
        for (key of sortKeys(Object.keys(map), keyType)) {
          this.output.open(descriptor.textName);
          this.output.scalar("key", keyType === STRING ? printScalar(entry[0], undefined, key) : key);
          this.value(entry[1], descriptor.mapValue!, map[key], depth);
          this.output.close();
        }
      } else this.value(field, descriptor, value, depth);
    } catch (error) {
      throw withinPath(error, field.name + (key === undefined ? "" : pathKey(key, entry?.[0].type)));
    }
  }

  private value(field: Field, descriptor: FieldDescriptor, value: unknown, depth: number): void {
    const { messageType } = field;
    if (messageType) {
      this.output.open(descriptor.textName);
      this.message(messageType, (field.flags & BARE ? { value } : value) as DynamicMessage, depth - 1);
      this.output.close();
    } else this.output.scalar(descriptor.textName, printScalar(field, descriptor.enum, value));
  }

  /** Gives `false`, having printed nothing, unless the expanded form would read back. */
  private expandAny({ typeUrl, value }: DynamicMessage, depth: number): boolean {
    const { registry, allowPartial } = this.options;
    if (typeof typeUrl !== "string" || !fitsInBrackets(typeUrl)) return false;
    const type = registry?.findMessageType(typeNameOf(typeUrl));
    if (type === undefined) return false;
    const options = { registry, allowPartial, maxDepth: depth - 1, aliasBuffer: true };
    const payload = unlessMalformed(() => decode(type, (value as Uint8Array) ?? new Uint8Array(), options));
    if (payload === undefined) return false;
    this.output.open(`[${typeUrl}]`);
    this.message(type, payload as DynamicMessage, depth - 1);
    this.output.close();
    return true;
  }

  /** Moves what the registry knows out of `$unknown`, so the text does not depend on how the message was decoded. */
  private liftExtensions(type: MessageType, message: DynamicMessage, depth: number): void {
    const { registry } = this.options;
    const space = type.extensions!;
    const unknown = registry ? splitUnknown(message.$unknown!, space.isMessageSet) : [];
    for (const number of new Set(unknown.map((field) => field.number))) {
      const extension = space.byNumber(number, registry);
      const lifted =
        extension &&
        unlessMalformed(() => liftExtension(type, message, extension, { registry, maxDepth: depth }));
      if (!lifted) continue;
      storeExtension(space, message, extension, lifted.value);
      message.$unknown = lifted.unknown;
    }
  }
}

/** Bytes that do not decode are left as bytes. Passing the depth limit is still an error. */
function unlessMalformed<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ProtobufError)) throw error;
    if (error.code === "max_depth") throw new ProtobufError(error.code, error.reason, { path: error.path });
    return undefined;
  }
}
