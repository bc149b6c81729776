import type { Chunks } from "../../message/frames.js";
import type { MessageType } from "../../message/message-type.js";
import type { DecodeOptions, EncodeOptions, WalkOptions } from "../../message/options.js";
import type { MessageInit, MessageInput, ValueInit } from "../../message/shape.js";

/** The versions of one message, and the steps between them. A type stands for the newest version that has it. */
export interface History {
  readonly kind: "history";
  /** What the translator and `tagwire migrate` know it by. */
  readonly name: string;
  /** In rising order. */
  readonly versions: readonly number[];
  /** The number of the field that holds the stamp. */
  readonly stampField: number;
  /** Writes a message with its stamp, in the version of `type` or the one that `options.version` names. */
  encode<T>(
    type: MessageType<T>,
    message: MessageInput<T>,
    options?: VersionEncodeOptions,
  ): Uint8Array<ArrayBuffer>;
  /** Reads a message of any version in the history as `type`. */
  decode<T>(type: MessageType<T>, bytes: Uint8Array | ArrayBuffer, options?: DecodeOptions): T;
  /** `encode`, behind its length. Join the results to make a size-delimited stream or file. */
  encodeDelimited<T>(
    type: MessageType<T>,
    message: MessageInput<T>,
    options?: VersionEncodeOptions,
  ): Uint8Array<ArrayBuffer>;
  /** `decode` on each message of a size-delimited stream. `maxBytes` is per message, and 256 MiB by default. */
  decodeStream<T>(type: MessageType<T>, chunks: Chunks, options?: DecodeOptions): AsyncGenerator<T, void>;
  /** Runs the steps from one version to another. `message` is left as it is. */
  convert<From, To>(
    from: MessageType<From>,
    to: MessageType<To>,
    message: MessageInput<From>,
    options?: ConvertOptions,
  ): To;
  /** Rewrites a message of any version in the history as `version`. */
  translate(
    bytes: Uint8Array | ArrayBuffer,
    version: number,
    options?: DecodeOptions & EncodeOptions,
  ): Uint8Array<ArrayBuffer>;
  /** The version of a type, or of a message, which may be one that the history does not have. */
  versionOf(source: MessageType<unknown> | Uint8Array | ArrayBuffer): number;
  /** The type of a version. */
  typeAt(version: number): MessageType;
  /** What the steps from one version to another, nested ones included, say that they lose. */
  losses(from: number, to: number): DeclaredLoss[];
}

export interface VersionEncodeOptions extends EncodeOptions {
  /** The version to write, for a reader that knows no later one. */
  version?: number | undefined;
}

export interface ConvertOptions extends WalkOptions {
  /** Accept a result that lacks a `required` field. */
  allowPartial?: boolean | undefined;
}

export interface HistoryOptions {
  /** Default: the full name of the first version's type. */
  name?: string | undefined;
  /** A field number that no version uses (536870911 by default), or the name of a field that the schema declares. */
  stamp?: number | string | undefined;
  /** What data with no stamp is. Default `"first"`, the first version. */
  unstamped?: "first" | "error" | undefined;
  /** Histories of types inside these messages. Their steps run wherever a field goes from one's version to another. */
  nested?: readonly History[] | undefined;
}

/** What a step cannot give back: the properties of its input that it loses, or `true` for any part. */
export type Loss<From = object> =
  true | readonly (string extends keyof From ? string : [keyof From] extends [never] ? string : keyof From)[];

export interface DeclaredLoss {
  /** The name of the history that has the step. */
  readonly history: string;
  readonly from: number;
  readonly to: number;
  readonly fields: true | readonly string[];
}

/** One version, and the steps to and from the one before it. */
export interface VersionDefinition<T = object, Previous = never> {
  /** From 1 to 2147483647, and higher than the one before. */
  version: number;
  type: MessageType<T>;
  up?: NoInfer<(previous: Previous) => Changes<Previous, T>> | undefined;
  down?: NoInfer<(next: T) => Changes<T, Previous>> | undefined;
  lossy?: NoInfer<{ up?: Loss<Previous> | undefined; down?: Loss<T> | undefined }> | undefined;
}

export type VersionList<Messages extends readonly unknown[]> = {
  readonly [I in keyof Messages]: VersionDefinition<Messages[I], Before<Messages, I>>;
};

type Before<Messages extends readonly unknown[], I> = I extends keyof [never, ...Messages]
  ? [never, ...Messages][I]
  : never;

/** What a step returns: any fields of `To`, among them each scalar that has become another kind of value. */
export type Changes<From, To> = MessageInit<To> & {
  readonly [K in ChangedScalars<From, To>]: ValueInit<To[K]> | null | undefined;
} & { readonly [K in ParsedIntegers<From, To>]?: bigint | number | null | undefined };

/** A 64-bit field takes a decimal string as input, which would let a step hand on the old string unconverted. */
type ParsedIntegers<From, To> = {
  [K in keyof From & keyof To]-?: [From[K], To[K]] extends [string | undefined, bigint | undefined]
    ? K
    : never;
}[keyof From & keyof To];

type ChangedScalars<From, To> = {
  [K in keyof From & keyof To]-?: [From[K], To[K]] extends [Scalar, Scalar | undefined]
    ? NonNullable<To[K]> extends CarriedAs<From[K]>
      ? never
      : K
    : never;
}[keyof From & keyof To];

type Scalar = string | number | bigint | boolean | Uint8Array;
type CarriedAs<V> = V extends number ? number | bigint : V extends boolean ? boolean : V;
