import type { FieldDescriptor, MessageDescriptor, OneofDescriptor } from "../../descriptor/types.js";
import type { ExtensionType } from "../../message/extension-type.js";
import type { MessageType } from "../../message/message-type.js";
import type { DynamicMessage } from "../../message/shape.js";

/** A field's descriptor, its name in the schema, its property or its number; or an extension. */
export type FieldRef = FieldDescriptor | ExtensionType<unknown> | string | number;

/** An enum is its number, and a 64-bit integer has the form that the message holds. */
export type ScalarValue = string | number | bigint | boolean | Uint8Array;
export type MapKey = string | number | bigint | boolean;
/** One value of a field. A wrapper is a message here, even where the message holds it bare. */
export type ElementValue = ScalarValue | MessageView;
export type ReflectValue = ElementValue | ListView | MapView;

/** A live view of a message. Reading changes nothing, and neither does a change that fails. */
export interface MessageView<T = DynamicMessage> extends Iterable<[FieldDescriptor, ReflectValue]> {
  readonly kind: "message";
  readonly type: MessageType<T>;
  readonly descriptor: MessageDescriptor;
  readonly message: T;
  /** True for a frozen message, such as the empty one that an unset field reads as. */
  readonly isReadOnly: boolean;
  /** True if the field would be written: it is set or, with no presence, is not zero or empty. */
  has(field: FieldRef): boolean;
  /** An unset field gives its default, an empty list or map, or a read-only empty message. */
  get(field: FieldRef): ReflectValue;
  /** Stores a checked copy of a plain value, a view or an enum value's descriptor. `null` clears. */
  set(field: FieldRef, value: unknown): void;
  clear(field: FieldRef): void;
  /** A view that can be changed. An unset message field is first set to an empty message. */
  mutable(field: FieldRef): MessageView | ListView | MapView;
  /** The member that is set, of a real or a synthetic oneof. */
  whichOneof(oneof: OneofDescriptor | string): FieldDescriptor | undefined;
  /** The fields that are set, and the extensions in `$extensions`, in number order. */
  setFields(): FieldDescriptor[];
  /** The wire bytes of the unknown fields; empty if there are none. */
  getUnknown(): Uint8Array;
  /** Replaces them with a copy of `bytes`, which must be whole fields. */
  setUnknown(bytes: Uint8Array | null | undefined): void;
}

/** A live view of a repeated field. What goes in is checked and copied. */
export interface ListView extends Iterable<ElementValue> {
  readonly kind: "list";
  readonly field: FieldDescriptor;
  readonly size: number;
  /** `undefined` past either end. */
  get(index: number): ElementValue | undefined;
  set(index: number, value: unknown): void;
  add(value: unknown): void;
  /** Removes one element, and moves up those after it. */
  delete(index: number): void;
  clear(): void;
}

/** A live view of a map field. Keys come out in their own type, a 64-bit one as a bigint, and may go in as text. */
export interface MapView extends Iterable<[MapKey, ElementValue]> {
  readonly kind: "map";
  readonly field: FieldDescriptor;
  readonly size: number;
  has(key: MapKey): boolean;
  get(key: MapKey): ElementValue | undefined;
  set(key: MapKey, value: unknown): void;
  /** Tells whether the key was there. */
  delete(key: MapKey): boolean;
  clear(): void;
  keys(): MapKey[];
}
