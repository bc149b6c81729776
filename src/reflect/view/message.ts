import { descriptorOf } from "../../descriptor/descriptor-of.js";
import { deepFreeze, isDescriptor } from "../../descriptor/node.js";
import type { FieldDescriptor, MessageDescriptor, OneofDescriptor } from "../../descriptor/types.js";
import { defaultElement } from "../../message/access.js";
import { emptyMessage } from "../../message/copy.js";
import type { ExtensionType } from "../../message/extension-type.js";
import { BARE } from "../../message/field-type.js";
import { checkObject, guardDepth } from "../../message/input.js";
import type { MessageType } from "../../message/message-type.js";
import type { WalkOptions } from "../../message/options.js";
import { exactScalar } from "../../message/scalar.js";
import type { DynamicMessage, MessageInput } from "../../message/shape.js";
import { checkUnknown } from "../../message/unknown.js";
import { copyBytes, EMPTY_BYTES, kindOf } from "../../wire/bytes.js";
import { ProtobufError, withinPath } from "../../wire/error.js";
import { invalidType } from "../../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH } from "../../wire/wire-type.js";
import { typeOf } from "../type-of.js";
import { type ElementCodec, LiveList, LiveMap } from "./collections.js";
import { resolveField, resolveOneof } from "./field-ref.js";
import { readOnly, Slot } from "./slot.js";
import type {
  ElementValue,
  FieldRef,
  ListView,
  MapView,
  MessageView,
  ReflectValue,
  ScalarValue,
} from "./types.js";

/** A view that reads and changes `message` by descriptor. With no message, it views a new empty one. */
export function reflect<T>(
  type: MessageType<T>,
  message?: MessageInput<T>,
  options: WalkOptions = {},
): MessageView<T> {
  if (type?.kind !== "message" || isDescriptor(type)) throw invalidType("a message type", type);
  const viewed = message === undefined ? emptyMessage(type) : message;
  return new LiveMessage(type as MessageType, viewed, options) as MessageView as MessageView<T>;
}

class LiveMessage implements MessageView {
  readonly kind = "message";
  readonly type: MessageType<DynamicMessage>;
  readonly descriptor: MessageDescriptor;
  readonly message: DynamicMessage;
  readonly #options: WalkOptions;

  constructor(type: MessageType, message: unknown, options: WalkOptions) {
    this.type = type as MessageType<DynamicMessage>;
    this.descriptor = descriptorOf(type);
    this.message = checkObject(message);
    this.#options = options;
  }

  /** Keeps the core functions from taking a view for an empty message. */
  get [Symbol.toStringTag](): string {
    return "MessageView";
  }

  get isReadOnly(): boolean {
    return Object.isFrozen(this.message);
  }

  has(field: FieldRef): boolean {
    return this.#slot(field).isSet();
  }

  get(field: FieldRef): ReflectValue {
    return valueIn(this.#slot(field));
  }

  set(field: FieldRef, value: unknown): void {
    const slot = this.#slot(field);
    slot.write(value == null ? undefined : slot.exact(within(slot, () => plainValue(slot, value))));
  }

  clear(field: FieldRef): void {
    this.#slot(field).write(undefined);
  }

  mutable(field: FieldRef): MessageView | ListView | MapView {
    const slot = this.#slot(field);
    const { isList, message } = slot.descriptor;
    if (!isList && !message) {
      const reason = "only a message, list or map can be changed in place; use set()";
      throw new ProtobufError("invalid_type", reason, { path: slot.field.name });
    }
    if (slot.open() === undefined && slot.descriptor.hasPresence) slot.write(defaultElement(slot.field));
    return valueIn(slot) as MessageView | ListView | MapView;
  }

  whichOneof(oneof: OneofDescriptor | string): FieldDescriptor | undefined {
    return resolveOneof(this.descriptor, oneof).fields.find((field) => this.has(field));
  }

  setFields(): FieldDescriptor[] {
    const extensions = this.type.extensions?.entries(this.message, this.#options.registry) ?? [];
    return [...this.descriptor.fields, ...extensions.map(([extension]) => descriptorOf(extension))]
      .filter((field) => this.has(field))
      .sort((a, b) => a.number - b.number);
  }

  *[Symbol.iterator](): Iterator<[FieldDescriptor, ReflectValue]> {
    for (const field of this.setFields()) if (this.has(field)) yield [field, this.get(field)];
  }

  getUnknown(): Uint8Array {
    return this.message.$unknown ?? EMPTY_BYTES;
  }

  setUnknown(bytes: Uint8Array | null | undefined): void {
    if (this.isReadOnly) throw readOnly("");
    const checked = guardDepth(() =>
      checkUnknown(bytes ?? EMPTY_BYTES, this.#options.maxDepth ?? DEFAULT_MAX_DEPTH),
    );
    if (checked.length > 0) this.message.$unknown = copyBytes(checked);
    else delete this.message.$unknown;
  }

  #slot(ref: FieldRef): Slot {
    const field = resolveField(this.descriptor, ref, this.#options.registry);
    const isGiven = typeof ref === "object" && ref !== field;
    const extension = field.kind === "field" ? undefined : isGiven ? (ref as ExtensionType) : typeOf(field);
    return new Slot(this.type as MessageType, this.message, field, extension, this.#options);
  }
}

const ELEMENTS: ElementCodec = {
  view({ field, options }, held): ElementValue {
    const { messageType } = field;
    return messageType
      ? new LiveMessage(messageType, held, options)
      : (exactScalar(field, held) as ScalarValue);
  },

  plain({ field, descriptor }, given) {
    const element = descriptor.mapValue ?? descriptor;
    if (given instanceof LiveMessage) {
      if (given.type.typeName === field.messageType?.typeName) return given.message;
      const expected = element.message?.fullName ?? element.type;
      throw new ProtobufError("invalid_type", `expected ${expected}, got ${given.type.typeName}`);
    }
    if (!isDescriptor(given)) return given;
    if (given.kind === "enum_value" && given.parent.fullName === element.enum?.fullName) return given.number;
    throw new ProtobufError("invalid_type", `${given} is not a value of this field`);
  },
};

function valueIn(slot: Slot): ReflectValue {
  const { field, options } = slot;
  if (field.isList) return new LiveList(slot, ELEMENTS);
  if (field.entry) return new LiveMap(slot, ELEMENTS);
  const held = slot.read();
  if (held === undefined && field.messageType)
    return new LiveMessage(field.messageType, deepFreeze(emptyMessage(field.messageType)), options);
  if (held === undefined) return defaultElement(field) as ScalarValue;
  return within(slot, () => ELEMENTS.view(slot, field.flags & BARE ? wrapperOver(slot) : held));
}

/** The message that a bare value stands for. Its `value` is that of the slot. */
function wrapperOver(slot: Slot): DynamicMessage {
  const wrapper = {
    get value() {
      return slot.read();
    },
    set value(value) {
      slot.write(value);
    },
  };
  return slot.isReadOnly ? Object.freeze(wrapper) : wrapper;
}

/** A whole value of a field, with plain data in place of views. */
function plainValue(slot: Slot, given: unknown): unknown {
  const plain = (element: unknown) => ELEMENTS.plain(slot, element);
  if (slot.field.isList)
    return given instanceof LiveList || Array.isArray(given) ? Array.from(given, plain) : given;
  if (slot.field.entry) {
    if (!(given instanceof LiveMap) && kindOf(given) !== "Object") return given;
    const entries = given instanceof LiveMap ? [...given] : Object.entries(given as object);
    return Object.fromEntries(entries.map(([key, value]) => [key, plain(value)]));
  }
  const value = plain(given);
  const isWrapped = slot.field.flags & BARE && kindOf(value) === "Object" && "value" in (value as object);
  return isWrapped ? ((value as DynamicMessage).value ?? defaultElement(slot.field)) : value;
}

function within<Result>({ field }: Slot, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw withinPath(error, field.name);
  }
}
