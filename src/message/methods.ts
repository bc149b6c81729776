import type { DecodeOptions, EncodeOptions, WalkOptions } from "./options.js";

/** The options that change a result. The core functions apply `allowPartial` and `maxBytes` themselves. */
const RESULT_OPTIONS = ["discardUnknown", "deterministic", "maxDepth", "registry"] as const;

/** Hand-written versions of the core functions, for `withMethods`. Each gets whole, checked messages. */
export interface MessageMethods<T> {
  size?(message: T, options: EncodeOptions): number;
  encode?(message: T, options: EncodeOptions): Uint8Array;
  /** Gives a message with all its properties, as `create` does. */
  decode?(bytes: Uint8Array, options: DecodeOptions): T;
  merge?(target: T, source: T, options: WalkOptions): void;
  equals?(a: T, b: T, options: WalkOptions): boolean;
  /** Throws if the message is not complete. */
  checkRequired?(message: T): void;
  /** The options that the methods honour. A call that sets another one does without the methods. */
  supports?: { readonly [Option in (typeof RESULT_OPTIONS)[number]]?: boolean };
}

export function handles({ supports }: MessageMethods<unknown>, options: EncodeOptions | undefined): boolean {
  return RESULT_OPTIONS.every((name) => (options?.[name] ?? false) === false || supports?.[name]);
}
