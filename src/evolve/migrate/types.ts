import type { DecodeOptions, EncodeOptions, WalkOptions } from "../../message/options.js";
import type { MessageInput } from "../../message/shape.js";
import type { Phase } from "./replacement.js";

/** Reads and writes one type, applying the `(tagwire.replaced_by)` options in it at any depth. */
export interface Migrations<T> {
  /** Reads a message. Each replaced field is left unset, with its value in the new field. */
  decode(bytes: Uint8Array | ArrayBuffer, options?: DecodeOptions): T;
  /** Writes each new field's value to the fields of its phase. */
  encode(message: MessageInput<T>, options?: EncodeOptions & PhaseOption): Uint8Array<ArrayBuffer>;
  /** What `decode` does, on a copy of a message that came by another way, such as JSON. */
  upgrade(message: MessageInput<T>, options?: WalkOptions): T;
  /** What `encode` does, on a copy of a message that leaves by another way. */
  prepare(message: MessageInput<T>, options?: WalkOptions & PhaseOption): T;
}

export interface PhaseOption {
  /** Overrides the phases in the schema: all of them, or some by the full name of the old field. */
  phase?: Phase | Readonly<Record<string, Phase>> | undefined;
}

export interface MigrationOptions extends PhaseOption {
  /** The conversions that the schema names. */
  functions?: Readonly<Record<string, FieldConversion>> | undefined;
  /** Which field a reader believes when both are set and disagree. Default `"old"`. */
  onConflict?: "old" | "new" | "error" | undefined;
}

/** Each function takes the whole value of a field that is set. `undefined` leaves the other field unset. */
export interface FieldConversion {
  up: (old: never) => unknown;
  down: (next: never) => unknown;
}
