import { descriptorOf } from "../descriptor/descriptor-of.js";
import type { FieldDescriptor } from "../descriptor/types.js";
import { type LiftedExtensions, liftExtensions } from "../mask/extensions.js";
import { ANY } from "../mask/packed.js";
import type { Redaction, RedactPolicy } from "../mask/policy.js";
import { defaultElement, hasField } from "../message/access.js";
import { decode } from "../message/decode.js";
import { BARE, STRING } from "../message/field-type.js";
import { storedValue } from "../message/input.js";
import type { Field } from "../message/layout.js";
import { pathKey, sortKeys } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import type { DynamicMessage } from "../message/shape.js";
import { splitUnknown } from "../message/unknown-fields.js";
import { isAny, typeNameOf } from "../reflect/any.js";
import { EMPTY_BYTES } from "../wire/bytes.js";
import { joinPath, ProtobufError, withinPath } from "../wire/error.js";
import { fitsInBrackets } from "./any.js";
import type { ToTextOptions } from "./options.js";
import { TextOutput } from "./output.js";
import { printScalar } from "./print-scalar.js";
import { printUnknown } from "./print-unknown.js";

const REDACTED = "[REDACTED]";

type Settings = Omit<ToTextOptions, "redact"> & { redact: RedactPolicy | undefined };
type SetField = [field: Field, descriptor: FieldDescriptor, value: unknown];
/** The redaction policy at the place being printed, if there is one. */
type Place = Redaction | undefined;

/** Walks exact messages. `depth` counts the levels allowed below. */
export class MessagePrinter {
  readonly output: TextOutput;
  private readonly settings: Settings;

  constructor(settings: Settings) {
    this.settings = settings;
    this.output = new TextOutput(settings.singleLine);
  }

  message(type: MessageType, message: DynamicMessage, depth: number, at: Place): void {
    const { values, unknown } = this.extensions(type, message, depth);
    const fields = setFields(type, message, values);
    if (type.typeName !== ANY || !this.any(type, message, fields, depth, at)) {
      for (const [field, descriptor, value] of fields)
        this.field(field, descriptor, value, depth, at?.field(descriptor));
    }
    if (!unknown?.length || !this.settings.printUnknown) return;
    if (at) this.redactedUnknown(type, unknown, at);
    else printUnknown(this.output, unknown, type.extensions?.isMessageSet);
  }

  /** With those that are still in `$unknown`, so that the text does not depend on how the message was decoded. */
  private extensions(type: MessageType, message: DynamicMessage, depth: number): LiftedExtensions {
    const { registry, redact } = this.settings;
    const { extensions: space } = type;
    const asHeld = () => ({ values: space?.entries(message, registry) ?? [], unknown: message.$unknown });
    if (!space || !registry || !message.$unknown) return asHeld();
    const lift = () => liftExtensions(type, message, { registry, maxDepth: depth });
    // Extensions that are left as bytes would escape the policy.
    return redact ? lift() : (unlessMalformed(lift) ?? asHeld());
  }

  private field(field: Field, descriptor: FieldDescriptor, value: unknown, depth: number, at: Place): void {
    if (this.hides(descriptor, at)) return;
    const { entry } = field;
    let key: string | number | undefined;
    try {
      if (field.isList) {
        const list = value as unknown[];
        for (key = 0; key < list.length; key++) {
          const next = at?.element(key);
          if (!this.hides(descriptor, next)) this.value(field, descriptor, list[key], depth, next);
        }
      } else if (entry) {
        const map = value as DynamicMessage;
        const keyType = entry[0].type;
        for (key of sortKeys(Object.keys(map), keyType)) {
          const next = at?.element(key, keyType);
          if (this.hides(descriptor, next)) continue;
          this.output.open(descriptor.textName);
          this.output.scalar("key", keyType === STRING ? printScalar(entry[0], undefined, key) : key);
          this.value(entry[1], descriptor.mapValue!, map[key], depth, next);
          this.output.close();
        }
      } else this.value(field, descriptor, value, depth, at);
    } catch (error) {
      throw withinPath(error, field.name + (key === undefined ? "" : pathKey(key, entry?.[0].type)));
    }
  }

  private value(field: Field, descriptor: FieldDescriptor, value: unknown, depth: number, at: Place): void {
    const { messageType } = field;
    if (messageType) {
      this.output.open(descriptor.textName);
      if (field.flags & BARE) this.message(messageType, { value }, depth - 1, undefined);
      else this.message(messageType, value as DynamicMessage, depth - 1, at);
      this.output.close();
    } else this.output.scalar(descriptor.textName, printScalar(field, descriptor.enum, value));
  }

  private hides(descriptor: FieldDescriptor, at: Place): boolean {
    if (!at?.isHidden) return false;
    this.output.scalar(descriptor.textName, REDACTED);
    this.settings.redact!.onRemove?.(at.path, "field");
    return true;
  }

  /** Prints an `Any` expanded or hidden. Gives `false` if it is to be printed as the two fields that it has. */
  private any(
    anyType: MessageType,
    any: DynamicMessage,
    fields: SetField[],
    depth: number,
    at: Place,
  ): boolean {
    const { registry, allowPartial, redact } = this.settings;
    const { typeUrl = "", value = EMPTY_BYTES } = (isAny(anyType) ? any : {}) as {
      typeUrl?: string;
      value?: Uint8Array;
    };
    const type = registry?.findMessageType(typeNameOf(typeUrl));
    const options = { registry, allowPartial: allowPartial || !!at, maxDepth: depth - 1, aliasBuffer: true };
    const payload = type && unlessMalformed(() => decode(type, value, options) as DynamicMessage);
    const inside = type && at?.packed(type.typeName);
    const isHidden = inside?.isHidden || fields.some(([, descriptor]) => at?.field(descriptor).isHidden);
    if (type && payload && !isHidden && fitsInBrackets(typeUrl)) {
      this.output.open(`[${typeUrl}]`);
      this.message(type, payload, depth - 1, inside);
      this.output.close();
      return true;
    }
    if (!at || fields.length === 0 || (!payload && redact!.keepUnresolvedAny)) return false;
    for (const [, descriptor] of fields) this.output.scalar(descriptor.textName, REDACTED);
    redact!.onRemove?.(at.path, "any");
    return true;
  }

  /** Even kept unknown fields lose what has a hidden field's number, such as a newer value of a closed enum. */
  private redactedUnknown(type: MessageType, unknown: Uint8Array, at: Redaction): void {
    const { registry, redact } = this.settings;
    const isMessageSet = type.extensions?.isMessageSet;
    let hasHidden = false;
    for (const { number, bytes } of splitUnknown(unknown, isMessageSet)) {
      const extension = type.extensions?.byNumber(number, registry);
      const field = extension ? descriptorOf(extension) : descriptorOf(type).fieldByNumber(number);
      if (redact!.keepUnknown && !(field && at.field(field).isHidden)) {
        printUnknown(this.output, bytes, isMessageSet);
      } else {
        this.output.scalar(number, REDACTED);
        hasHidden = true;
      }
    }
    if (hasHidden) redact!.onRemove?.(joinPath(at.path, "$unknown"), "unknown");
  }
}

/** In number order. A map entry shows its key and value even when they are unset. */
function setFields(
  type: MessageType,
  message: DynamicMessage,
  extensions: LiftedExtensions["values"],
): SetField[] {
  const { fields, isMapEntry } = descriptorOf(type);
  const set: SetField[] = [];
  type.layout.fields.forEach((field, index) => {
    if (hasField(message, field)) set.push([field, fields[index]!, storedValue(message, field)]);
    else if (isMapEntry) set.push([field, fields[index]!, defaultElement(field)]);
  });
  for (const [extension, value] of extensions) set.push([extension.field, descriptorOf(extension), value]);
  return set.sort(([a], [b]) => a.number - b.number);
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
