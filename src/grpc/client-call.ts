import type { Readable, Writable } from "node:stream";
import {
  type CallCredentials,
  type Client,
  type ClientUnaryCall,
  type CallOptions as GrpcCallOptions,
  type Metadata,
  type MethodDefinition,
  status as Status,
  type StatusObject,
} from "@grpc/grpc-js";
import { invalidType } from "../wire/scalar-check.js";
import { type MetadataInit, toMetadata } from "./metadata.js";
import { RpcError } from "./rpc-error.js";
import { checkSource, type MessageSource, writeAll } from "./streams.js";

export interface CallOptions {
  /** The headers of the request. */
  metadata?: MetadataInit | undefined;
  /** When to give up with `DEADLINE_EXCEEDED`. The server learns it too. */
  deadline?: Date | undefined;
  /** The same, counted from the start of the call. With both, the earlier one holds. */
  timeoutMs?: number | undefined;
  /** Cancels the call, which then fails with `CANCELLED` and has the signal's reason as its `cause`. */
  signal?: AbortSignal | undefined;
  /** Waits for a connection, instead of failing with `UNAVAILABLE` while there is none. */
  waitForReady?: boolean | undefined;
  credentials?: CallCredentials | undefined;
  onHeaders?: ((headers: Metadata) => void) | undefined;
  onTrailers?: ((trailers: Metadata) => void) | undefined;
}

/** A grpc-js `Client`, or a stock client of any service: each can call any method on its channel. */
export type Connection = Pick<
  Client,
  "makeUnaryRequest" | "makeClientStreamRequest" | "makeServerStreamRequest" | "makeBidiStreamRequest"
>;

/** One call of any kind, from its start to its status. */
export class ClientCall {
  readonly #call: ClientUnaryCall;
  readonly #status: Promise<StatusObject>;
  /** What went wrong on this side. It outranks the status, which then only says that the call was cancelled. */
  #failure: { error: unknown } | undefined;
  #response: object | undefined;
  #hasEnded = false;

  constructor(
    connection: Connection,
    method: MethodDefinition<object, object>,
    input: object,
    options: CallOptions,
  ) {
    const { signal, onHeaders, onTrailers } = options;
    if (signal?.aborted) throw cancelled(signal);
    const source = method.requestStream ? checkSource(input) : undefined;
    const sending = source && new AbortController();
    const abort = () => this.#fail(cancelled(signal!));

    const call = (this.#call = this.#start(connection, method, input, options));
    call.on("error", ignore);
    call.on("metadata", (headers: Metadata) => this.#notify(onHeaders, headers));
    this.#status = new Promise((resolve) => {
      call.on("status", (status: StatusObject) => {
        this.#hasEnded = true;
        signal?.removeEventListener("abort", abort);
        sending?.abort();
        this.#notify(onTrailers, status.metadata);
        resolve(status);
      });
    });
    signal?.addEventListener("abort", abort);
    if (source) void this.#send(source, sending!.signal);
  }

  async response(): Promise<object> {
    await this.#end();
    // grpc-js gives this the status `OK`, and reports it to its callback as unimplemented.
    if (this.#response === undefined) throw new RpcError(Status.UNIMPLEMENTED, "the server sent no response");
    return this.#response;
  }

  /** Yields what grpc-js has handed over before it throws for a bad status. Leaving early cancels the call. */
  async *responses(): AsyncGenerator<object, void> {
    try {
      for await (const response of untilError(this.#call as ClientUnaryCall & Readable)) {
        if (this.#failure) break;
        yield response;
      }
      await this.#end();
    } finally {
      // A server drops a connection that resets many streams, so a finished call must not add to them.
      if (!this.#hasEnded) this.#call.cancel();
    }
  }

  #start(
    connection: Connection,
    method: MethodDefinition<object, object>,
    input: object,
    options: CallOptions,
  ) {
    const { path, requestStream, responseStream } = method;
    // grpc-js ends the call when either of these throws, but keeps only the text of the error.
    const write = this.#recording(method.requestSerialize, (error) => error);
    const read = this.#recording(method.responseDeserialize, undecodable);
    const settings = [metadataOf(options), settingsOf(options)] as const;
    if (responseStream) {
      return requestStream
        ? connection.makeBidiStreamRequest(path, write, read, ...settings)
        : connection.makeServerStreamRequest(path, write, read, input, ...settings);
    }
    const keep = (_: unknown, response?: object) => (this.#response = response);
    return requestStream
      ? connection.makeClientStreamRequest(path, write, read, ...settings, keep)
      : connection.makeUnaryRequest(path, write, read, input, ...settings, keep);
  }

  #recording<From, To>(convert: (value: From) => To, explain: (error: Error) => Error): (value: From) => To {
    return (value) => {
      try {
        return convert(value);
      } catch (error) {
        this.#failure ??= { error: explain(error as Error) };
        throw error;
      }
    };
  }

  async #send(source: MessageSource<object>, callEnded: AbortSignal): Promise<void> {
    const stream = this.#call as ClientUnaryCall & Writable;
    try {
      await writeAll(stream, source, callEnded);
      if (!callEnded.aborted && !this.#failure) stream.end();
    } catch (error) {
      if (!callEnded.aborted) this.#fail(error);
    }
  }

  async #end(): Promise<void> {
    const { code, details, metadata } = await this.#status;
    if (this.#failure) throw this.#failure.error;
    if (code !== Status.OK) throw new RpcError(code, details, { metadata });
  }

  #notify(listener: ((metadata: Metadata) => void) | undefined, metadata: Metadata): void {
    try {
      listener?.(metadata);
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    this.#failure ??= { error };
    this.#call.cancel();
  }
}

function ignore(): void {}

/** The error of a response stream only repeats its status. */
async function* untilError(stream: Readable): AsyncGenerator<object> {
  try {
    yield* stream;
  } catch {}
}

function cancelled(signal: AbortSignal): RpcError {
  return new RpcError(Status.CANCELLED, "the call was aborted", { cause: signal.reason });
}

function undecodable(cause: Error): RpcError {
  return new RpcError(Status.INTERNAL, `the response does not decode: ${cause.message}`, { cause });
}

function metadataOf({ metadata, waitForReady }: CallOptions): Metadata {
  const headers = toMetadata(metadata);
  if (waitForReady !== undefined) headers.setOptions({ ...headers.getOptions(), waitForReady });
  return headers;
}

/** A longer timeout counts as none: it would overflow the timer of a grpc-js server, and end the call at once. */
const LONGEST_TIMEOUT_MS = 24 * 24 * 3_600_000;

function settingsOf({ deadline, timeoutMs = Infinity, credentials }: CallOptions): GrpcCallOptions {
  if (typeof timeoutMs !== "number" || Number.isNaN(timeoutMs))
    throw invalidType("a number as timeoutMs", timeoutMs);
  if (deadline !== undefined && !(deadline instanceof Date && !Number.isNaN(deadline.getTime()))) {
    throw invalidType("a valid Date as the deadline", deadline);
  }
  const now = Date.now();
  const left = Math.max(Math.min(timeoutMs, (deadline?.getTime() ?? Infinity) - now), 0);
  return { ...(left < LONGEST_TIMEOUT_MS && { deadline: now + left }), ...(credentials && { credentials }) };
}
