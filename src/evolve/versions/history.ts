import { create } from "../../message/copy.js";
import { decodeRange } from "../../message/decode.js";
import { type Chunks, readFrames } from "../../message/frames.js";
import type { MessageType } from "../../message/message-type.js";
import type { DecodeOptions, EncodeOptions, WalkOptions } from "../../message/options.js";
import { NO_OPTIONS } from "../../message/read-state.js";
import { findMissing } from "../../message/required.js";
import type { DynamicMessage, MessageInput } from "../../message/shape.js";
import { tooLarge } from "../../message/too-large.js";
import { asBytes } from "../../wire/bytes.js";
import { ProtobufError } from "../../wire/error.js";
import { DEFAULT_MAX_DEPTH } from "../../wire/wire-type.js";
import { Writer } from "../../wire/writer.js";
import { findStamp } from "./stamp.js";
import { readNative, writeStamped } from "./stamped.js";
import type { Step, Version } from "./step.js";
import type { ConvertOptions, DeclaredLoss, History, VersionEncodeOptions } from "./types.js";
import { withVersions } from "./version-error.js";
import { checkWireTypes } from "./wire-types.js";

export interface HistoryParts {
  readonly name: string;
  readonly stampField: number;
  readonly needsStamp: boolean;
  readonly entries: readonly Version[];
  /** For each version but the first, the steps from and to the one before. */
  readonly steps: readonly { readonly up: Step; readonly down: Step }[];
  /** What nested histories lose in a step. */
  nestedLosses(step: Step): Map<MessageType, DeclaredLoss[]>;
}

export class VersionHistory implements History {
  readonly kind = "history";
  readonly name: string;
  readonly versions: readonly number[];
  readonly stampField: number;
  readonly parts: HistoryParts;
  readonly #byNumber: Map<number, Version>;
  readonly #byType: Map<unknown, Version>;
  /** The one asked for last. A program nearly always asks for the same, and this spares it a look-up. */
  #recent: Version;

  constructor(parts: HistoryParts) {
    this.name = parts.name;
    this.versions = Object.freeze(parts.entries.map(({ number }) => number));
    this.stampField = parts.stampField;
    this.parts = parts;
    this.#byNumber = new Map(parts.entries.map((entry) => [entry.number, entry]));
    this.#byType = new Map(parts.entries.map((entry) => [entry.type, entry]));
    this.#recent = parts.entries.at(-1)!;
  }

  encode<T>(
    type: MessageType<T>,
    message: MessageInput<T>,
    options: VersionEncodeOptions = NO_OPTIONS,
  ): Uint8Array<ArrayBuffer> {
    const own = this.#entryOf(type);
    const { version = own.number } = options;
    try {
      if (version === own.number) return writeStamped(own, message, options);
      const target = this.#entryAt(version);
      const exact = create(type, message, options) as DynamicMessage;
      return writeStamped(target, this.run(own, target, exact, options), options);
    } catch (error) {
      throw withVersions(error, { history: this.name, from: own.number, to: version });
    }
  }

  decode<T>(type: MessageType<T>, input: Uint8Array | ArrayBuffer, options: DecodeOptions = NO_OPTIONS): T {
    const target = this.#entryOf(type);
    const bytes = asBytes(input);
    return (readNative(target, bytes, options) ?? this.#read(target, bytes, options)) as T;
  }

  encodeDelimited<T>(
    type: MessageType<T>,
    message: MessageInput<T>,
    options?: VersionEncodeOptions,
  ): Uint8Array<ArrayBuffer> {
    return new Writer().byteString(this.encode(type, message, options)).finish();
  }

  async *decodeStream<T>(
    type: MessageType<T>,
    chunks: Chunks,
    options?: DecodeOptions,
  ): AsyncGenerator<T, void> {
    for await (const { bytes } of readFrames(chunks, options?.maxBytes))
      yield this.decode(type, bytes, options);
  }

  convert<From, To>(
    from: MessageType<From>,
    to: MessageType<To>,
    message: MessageInput<From>,
    options: ConvertOptions = NO_OPTIONS,
  ): To {
    const [source, target] = [this.#entryOf(from), this.#entryOf(to)];
    try {
      return this.#complete(source, target, create(from, message, options) as DynamicMessage, options) as To;
    } catch (error) {
      throw withVersions(error, { history: this.name, from: source.number, to: target.number });
    }
  }

  translate(
    input: Uint8Array | ArrayBuffer,
    version: number,
    options: DecodeOptions & EncodeOptions = NO_OPTIONS,
  ): Uint8Array<ArrayBuffer> {
    const bytes = asBytes(input);
    let from: number | undefined;
    try {
      from = this.#versionIn(bytes, options);
      const target = this.#entryAt(version);
      return writeStamped(target, this.#readVersion(from, target, bytes, options), options);
    } catch (error) {
      throw withVersions(error, { history: this.name, from, to: version });
    }
  }

  versionOf(source: MessageType<unknown> | Uint8Array | ArrayBuffer): number {
    if ((source as MessageType)?.kind === "message") return this.#entryOf(source).number;
    try {
      return this.#versionIn(asBytes(source as Uint8Array), NO_OPTIONS);
    } catch (error) {
      throw withVersions(error, { history: this.name, from: undefined, to: undefined });
    }
  }

  typeAt(version: number): MessageType {
    return this.#entryAt(version).type;
  }

  losses(from: number, to: number): DeclaredLoss[] {
    return this.#route(this.#entryAt(from), this.#entryAt(to)).flatMap((step) => [
      ...(step.loss
        ? [{ history: this.name, from: step.from.number, to: step.to.number, fields: step.loss }]
        : []),
      ...[...this.parts.nestedLosses(step).values()].flat(),
    ]);
  }

  /** The version that has `type`, if there is one. */
  find(type: MessageType): Version | undefined {
    return this.#byType.get(type);
  }

  /** Takes an exact message, which it may change, through every step between two versions. */
  run(from: Version, to: Version, message: DynamicMessage, options: WalkOptions): DynamicMessage {
    let result = from.stamp.settle(message);
    for (const step of this.#route(from, to)) result = step.run(result, options);
    return result;
  }

  #route(from: Version, to: Version): Step[] {
    const { steps } = this.parts;
    if (from.index <= to.index) return steps.slice(from.index, to.index).map(({ up }) => up);
    return steps
      .slice(to.index, from.index)
      .map(({ down }) => down)
      .reverse();
  }

  #complete(from: Version, to: Version, message: DynamicMessage, options: ConvertOptions): DynamicMessage {
    const result = this.run(from, to, message, options);
    if (!options.allowPartial) findMissing(to.type, result, options.registry);
    return result;
  }

  #read(target: Version, bytes: Uint8Array, options: DecodeOptions): DynamicMessage {
    let from: number | undefined;
    try {
      from = this.#versionIn(bytes, options);
      return this.#readVersion(from, target, bytes, options);
    } catch (error) {
      throw withVersions(error, { history: this.name, from, to: target.number });
    }
  }

  #readVersion(version: number, target: Version, bytes: Uint8Array, options: DecodeOptions): DynamicMessage {
    const source = this.#entryAt(version);
    const { stamp, type } = source;
    if (bytes.length > (options.maxBytes ?? Infinity)) throw tooLarge(options.maxBytes!);
    const start = stamp.isAt(bytes, 0) ? stamp.bytes.length : 0;
    if (start === 0 && source.index === 0 && findStamp(bytes, this.stampField, options.maxDepth) === 0) {
      checkWireTypes(bytes, type.layout.byNumber, options.maxDepth ?? DEFAULT_MAX_DEPTH);
    }
    const message = decodeRange(type, bytes, start, bytes.length, options) as DynamicMessage;
    return source === target ? stamp.settle(message) : this.#complete(source, target, message, options);
  }

  #versionIn(bytes: Uint8Array, options: WalkOptions): number {
    const version = findStamp(bytes, this.stampField, options.maxDepth);
    if (version !== 0) return version;
    if (!this.parts.needsStamp) return this.versions[0]!;
    throw new ProtobufError("unstamped", `the message has no stamp in field ${this.stampField}`);
  }

  #entryAt(version: number): Version {
    const entry = this.#byNumber.get(version);
    if (entry) return entry;
    const reason = `version ${version} is not known; the known versions are ${this.versions.join(", ")}`;
    throw new ProtobufError("unknown_version", reason);
  }

  #entryOf(type: unknown): Version {
    if (type === this.#recent.type) return this.#recent;
    const entry = this.#byType.get(type);
    if (entry) return (this.#recent = entry);
    const what = (type as MessageType | undefined)?.typeName ?? "the first argument";
    const reason = `${what} is not one of the types that the history ${this.name} was defined with`;
    throw new ProtobufError("unknown_version", reason);
  }
}
