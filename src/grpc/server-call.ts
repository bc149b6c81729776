import type { EventEmitter } from "node:events";
import { Metadata, type ServerUnaryCall, status as Status } from "@grpc/grpc-js";
import type { MethodType } from "../message/service-type.js";
import { type MetadataInit, toMetadata } from "./metadata.js";
import { RpcError } from "./rpc-error.js";

/** What every kind of call has in grpc-js. */
export type SurfaceCall = Omit<ServerUnaryCall<object, object>, "request" | keyof EventEmitter> &
  EventEmitter;

/** What a handler knows of its call. */
export interface CallContext {
  readonly method: MethodType;
  /** The headers of the request. */
  readonly metadata: Metadata;
  readonly deadline: Date | undefined;
  /** Aborts, with an `RpcError`, if the caller cancels or goes away, or the deadline passes. */
  readonly signal: AbortSignal;
  /** Sent with the status, whether the call succeeds or fails. */
  readonly trailers: Metadata;
  /** The call in grpc-js, for `getPeer()`, `getAuthContext()` and the like. */
  readonly call: SurfaceCall;
  /** Sends the headers of the response now. Has no effect after the first message. */
  sendHeaders(metadata: MetadataInit): void;
}

/** Timers fire a little early or late, and the caller's own deadline reaches us as a cancellation. */
const DEADLINE_SLACK_MS = 20;

export class ServerCall implements CallContext {
  readonly method: MethodType;
  readonly call: SurfaceCall;
  readonly trailers = new Metadata();
  /** Made on demand: most unary handlers never ask, and a signal is costly. */
  #controller: AbortController | undefined;
  #isAnswered = false;

  constructor(method: MethodType, call: SurfaceCall) {
    this.method = method;
    this.call = call;
  }

  get metadata(): Metadata {
    return this.call.metadata;
  }

  get deadline(): Date | undefined {
    const deadline = Number(this.call.getDeadline());
    return Number.isFinite(deadline) ? new Date(deadline) : undefined;
  }

  get signal(): AbortSignal {
    if (this.#controller === undefined) {
      const controller = (this.#controller = new AbortController());
      // grpc-js also reports a call as cancelled when it closes after its answer.
      const abort = () => this.#isAnswered || controller.abort(this.cancellation());
      if (this.call.cancelled) abort();
      else this.call.once("cancelled", abort);
    }
    return this.#controller.signal;
  }

  readonly sendHeaders = (metadata: MetadataInit): void => this.call.sendMetadata(toMetadata(metadata));

  /** Why the call ended before its handler did. */
  cancellation(): RpcError {
    return Number(this.call.getDeadline()) - Date.now() < DEADLINE_SLACK_MS
      ? new RpcError(Status.DEADLINE_EXCEEDED, "the deadline has passed")
      : new RpcError(Status.CANCELLED, "the call was cancelled");
  }

  markAnswered(): void {
    this.#isAnswered = true;
  }
}
