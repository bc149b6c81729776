import type { ExtensionSpace } from "./extension-type.js";
import { type FieldRow, type Layout, makeLayout } from "./layout.js";
import type { MessageMethods } from "./methods.js";
import type { ReadState } from "./read-state.js";
import type { WriteState } from "./write-state.js";

/**
 * The binary code of one type. It only has to throw on bad data: the core functions then find the
 * path and offset themselves, so every codec reports the same error.
 */
export interface Codec<T> {
  /** Makes a message with every property in place. Lists and maps are still `undefined`. */
  Blank: new () => T;
  /** Reads fields into `into` or a new message. A group stops at `endTag`, and leaves `state.position` after it. */
  read(state: ReadState, start: number, end: number, depth: number, into: T | undefined, endTag: number): T;
  /** Writes back to front so that the message ends at `end`, and returns where it starts. */
  write(state: WriteState, end: number, depth: number, message: unknown): number;
}

/**
 * A message type, generated or loaded. Pass it to the functions of this package; `kind` and `typeName` are
 * its only members for programs.
 */
export class MessageType<T = object> implements Codec<T> {
  declare readonly kind: "message";
  /** The full name, such as `demo.Person`. */
  declare readonly typeName: string;
  /** Where reflection finds the descriptor: a generated file, or the descriptor itself. */
  declare readonly source: object;
  /** Present when the type has extension ranges. */
  declare readonly extensions: ExtensionSpace | undefined;
  /** Present when some were supplied by hand. */
  declare readonly methods: MessageMethods<T> | undefined;
  declare Blank: new () => T;
  declare read: { method(...args: Parameters<Codec<T>["read"]>): T }["method"];
  declare write: Codec<T>["write"];
  /** Set for good once a large message has held text that is not ASCII; see `deferred-text.ts`. */
  declare holdsWideText: boolean;
  /** A function, so that a table may name types that are defined later. */
  declare readonly table: () => readonly FieldRow[];
  #layout: Layout | undefined;

  constructor(
    typeName: string,
    source: object,
    table: () => readonly FieldRow[],
    extensions: ExtensionSpace | undefined,
    methods?: MessageMethods<T>,
  ) {
    this.kind = "message";
    this.typeName = typeName;
    this.source = source;
    this.table = table;
    this.extensions = extensions;
    this.methods = methods;
    this.holdsWideText = false;
  }

  get layout(): Layout {
    return (this.#layout ??= makeLayout(this.table()));
  }
}

/** The message of a type: `MessageOf<typeof Person>` is `Person`. */
export type MessageOf<Type> = Type extends MessageType<infer T> ? T : never;
