import type { CopyContext } from "./copy.js";
import type { Field } from "./layout.js";
import type { MessageType } from "./message-type.js";
import type { TypeResolver } from "./options.js";
import type { ReadState } from "./read-state.js";
import type { DynamicMessage } from "./shape.js";

/** An extension of messages `Extendee` that holds a `Value`. `kind`, `typeName`, `number` and `extendee` are for programs. */
export class ExtensionType<Extendee = object, Value = unknown> {
  readonly kind = "extension";
  /** The full name, which is its key in `$extensions`. */
  readonly typeName: string;
  readonly extendee: MessageType<Extendee>;
  /** A type with this extension as its only field, `value`. So extensions need no codec of their own. */
  readonly holder: MessageType<{ value?: Value | undefined }>;

  constructor(extendee: MessageType<Extendee>, holder: MessageType<{ value?: Value | undefined }>) {
    this.typeName = holder.typeName;
    this.extendee = extendee;
    this.holder = holder;
  }

  get field(): Field {
    return this.holder.layout.fields[0]!;
  }

  get number(): number {
    return this.field.number;
  }
}

/** Start and end of extension numbers; the end is exclusive. */
export type ExtensionRange = readonly [start: number, end: number];

/**
 * The extension ranges of a type, and the work on them. The core functions reach it only through the type, so a
 * program with no extensible type bundles none of it.
 */
export interface ExtensionSpace {
  readonly ranges: readonly ExtensionRange[];
  readonly isMessageSet: boolean;
  /** Lets messages that hold this extension be written with no registry. It has no effect on reading. */
  remember(extension: ExtensionType): void;
  /** The extension behind a key of `$extensions`. Throws if there is none. */
  byName(fullName: string, registry: TypeResolver | undefined): ExtensionType;
  /** The extension to read for a number. Only the registry decides that. */
  byNumber(number: number, registry: TypeResolver | undefined): ExtensionType | undefined;
  /** What `$extensions` holds, in number order, without `null` and `undefined`. */
  entries(message: object, registry: TypeResolver | undefined): [ExtensionType, unknown][];
  copy(source: DynamicMessage, target: DynamicMessage, depth: number, context: CopyContext): void;
  /** Checks the MessageSet item that follows `tag`, or returns `false` if it is none. */
  checkItem(state: ReadState, tag: number, end: number, depth: number): boolean;
}
