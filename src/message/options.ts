import type { ExtensionType } from "./extension-type.js";
import type { MessageType } from "./message-type.js";

/** Finds the types behind `Any` and extensions. `Registry` from `tagwire/reflect` is one. */
export interface TypeResolver {
  findMessageType(fullName: string): MessageType | undefined;
  findExtension(fullName: string): ExtensionType | undefined;
  findExtensionByNumber(extendeeName: string, number: number): ExtensionType | undefined;
}

/** Options of every function that walks a message. */
export interface WalkOptions {
  /** Levels of nesting allowed below the root. Default 100. */
  maxDepth?: number | undefined;
  /** Knows extensions, and the types inside `Any`. */
  registry?: TypeResolver | undefined;
}

interface BinaryOptions extends WalkOptions {
  /** Drop unknown fields instead of keeping them. */
  discardUnknown?: boolean | undefined;
  /** Accept a message that lacks a `required` field. */
  allowPartial?: boolean | undefined;
  /** The largest message allowed. Default 2 GiB - 1, the format's own limit. */
  maxBytes?: number | undefined;
}

export interface DecodeOptions extends BinaryOptions {
  /** Make `bytes` fields views of the input instead of copies. The input must then stay unchanged. */
  aliasBuffer?: boolean | undefined;
  /** Pass `false` to build `[lazy = true]` fields at once. */
  lazy?: boolean | undefined;
}

export interface EncodeOptions extends BinaryOptions {
  /** Sort map entries by key, so that equal messages give equal bytes. */
  deterministic?: boolean | undefined;
}
