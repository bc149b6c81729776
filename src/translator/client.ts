import { findStamp } from "../evolve/versions/stamp.js";
import type { History } from "../evolve/versions/types.js";
import { VersionError, withVersions } from "../evolve/versions/version-error.js";
import type { Result } from "../gen/tagwire/translator/v1/translator_pb.js";
import type { MessageType } from "../message/message-type.js";
import type { DecodeOptions } from "../message/options.js";
import { tooLarge } from "../message/too-large.js";
import { asBytes } from "../wire/bytes.js";
import { ProtobufError } from "../wire/error.js";
import { Connection, type ConnectionOptions, type RetryOptions } from "./connection.js";

export interface TranslatorClientOptions extends ConnectionOptions {}

export interface TranslateOptions extends DecodeOptions, RetryOptions {
  /** Cancels the call, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** What became of one message of a batch. */
export type DecodeResult<T> = { ok: true; value: T } | { ok: false; error: ProtobufError };

/** Reads versions that a history has in this process, and asks the service only for the others. */
export interface TranslatorClient {
  decode<T>(
    history: History,
    type: MessageType<T>,
    bytes: Uint8Array | ArrayBuffer,
    options?: TranslateOptions,
  ): Promise<T>;
  /** A result for each message, in order. Neither a bad message nor a service that is down rejects the batch. */
  decodeBatch<T>(
    history: History,
    type: MessageType<T>,
    messages: Iterable<Uint8Array | ArrayBuffer>,
    options?: TranslateOptions,
  ): Promise<DecodeResult<T>[]>;
  /** Ends the connection. An idle client does not keep the process alive, so this is optional. */
  close(): void;
}

/** Makes a client at once. It connects when it first meets a version that it does not know. */
export function createTranslatorClient(settings: TranslatorClientOptions): TranslatorClient {
  const connection = new Connection(settings);
  const decodeBatch: TranslatorClient["decodeBatch"] = async (history, type, messages, options = {}) =>
    new Batch(connection, history, type, options).decode(messages);
  return {
    async decode(history, type, bytes, options) {
      const [result] = await decodeBatch(history, type, [bytes], options);
      if (result!.ok) return result!.value;
      throw result!.error;
    },
    decodeBatch,
    close: () => connection.close(),
  };
}

/** A batch goes out in calls of about this size, so that a retry repeats little and none holds the service long. */
const CALL_BYTES = 1 << 20;
const CALL_MESSAGES = 1000;

/** A message of a version that only the service may know. */
interface Foreign {
  readonly index: number;
  readonly version: number;
  readonly bytes: Uint8Array;
}

class Batch<T> {
  readonly #connection: Connection;
  readonly #history: History;
  readonly #type: MessageType<T>;
  readonly #target: number;
  readonly #options: TranslateOptions;
  readonly #results: DecodeResult<T>[] = [];
  /** Once the service has failed as a whole, the rest of the batch does not wait for it again. */
  #outage: ProtobufError | undefined;

  constructor(connection: Connection, history: History, type: MessageType<T>, options: TranslateOptions) {
    this.#connection = connection;
    this.#history = history;
    this.#type = type;
    this.#target = history.versionOf(type);
    this.#options = options;
  }

  async decode(messages: Iterable<Uint8Array | ArrayBuffer>): Promise<DecodeResult<T>[]> {
    const foreign: Foreign[] = [];
    const { maxBytes = Infinity } = this.#options;
    let index = 0;
    for (const input of messages) {
      const version = this.#stampOf(input);
      if (!version || this.#history.versions.includes(version)) this.#results[index] = this.#local(input);
      else {
        const message = { index, version, bytes: asBytes(input) };
        if (message.bytes.length > maxBytes) this.#fail(message, tooLarge(maxBytes));
        else foreign.push(message);
      }
      index++;
    }
    for (const group of groups(foreign)) await this.#remote(group);
    return this.#results;
  }

  #local(bytes: Uint8Array | ArrayBuffer): DecodeResult<T> {
    try {
      return { ok: true, value: this.#history.decode(this.#type, bytes, this.#options) };
    } catch (error) {
      if (error instanceof ProtobufError) return { ok: false, error };
      throw error;
    }
  }

  async #remote(group: readonly Foreign[]): Promise<void> {
    const { name: history, stampField } = this.#history;
    const request = {
      history,
      stampField,
      targetVersion: this.#target,
      messages: group.map(({ bytes }) => bytes),
    };
    try {
      if (this.#outage) throw this.#outage;
      const results = await this.#connection.translate(request, this.#options);
      for (const [i, message] of group.entries()) this.#accept(message, results[i]!);
    } catch (error) {
      this.#options.signal?.throwIfAborted();
      if (!(error instanceof ProtobufError) || error.code === "invalid_type") throw error;
      if (error.code !== "too_large") this.#outage = error;
      else if (group.length > 1) {
        // Some limit on the way is lower than ours. Halving finds the messages that are really too large.
        await this.#remote(group.slice(0, group.length >> 1));
        return this.#remote(group.slice(group.length >> 1));
      }
      for (const message of group) this.#fail(message, error);
    }
  }

  #accept(message: Foreign, { outcome }: Result): void {
    if (outcome?.case === "failure") {
      const { code, reason, path } = outcome.value;
      const error = new VersionError(code, `the translator reports: ${reason}`, this.#translation(message), {
        path,
      });
      this.#results[message.index] = { ok: false, error };
    } else if (outcome && this.#stampOf(outcome.value) === this.#target)
      this.#results[message.index] = this.#local(outcome.value);
    else
      this.#fail(
        message,
        new ProtobufError("translator_failed", "the translator's answer is not that version"),
      );
  }

  /** 0 if there is none, or the message is malformed: decoding it then gives the error. */
  #stampOf(input: Uint8Array | ArrayBuffer): number {
    try {
      return findStamp(asBytes(input), this.#history.stampField, this.#options.maxDepth);
    } catch {
      return 0;
    }
  }

  #fail(message: Foreign, cause: ProtobufError): void {
    const error = withVersions(cause, this.#translation(message)) as ProtobufError;
    this.#results[message.index] = { ok: false, error };
  }

  #translation({ version }: Foreign) {
    return { history: this.#history.name, from: version, to: this.#target };
  }
}

function* groups(messages: readonly Foreign[]): Generator<Foreign[]> {
  let group: Foreign[] = [];
  let bytes = 0;
  for (const message of messages) {
    if (group.length === CALL_MESSAGES || (group.length > 0 && bytes + message.bytes.length > CALL_BYTES)) {
      yield group;
      group = [];
      bytes = 0;
    }
    group.push(message);
    bytes += message.bytes.length;
  }
  if (group.length > 0) yield group;
}
