import type { Duplex } from "node:stream";
import { setImmediate } from "node:timers/promises";
import {
  type MethodDefinition,
  status as Status,
  type StatusObject,
  type sendUnaryData,
} from "@grpc/grpc-js";
import { create } from "../message/copy.js";
import type { MethodType } from "../message/service-type.js";
import { RpcError } from "./rpc-error.js";
import { type CallContext, ServerCall, type SurfaceCall } from "./server-call.js";
import { checkSource, writeAll } from "./streams.js";

export type UntypedHandler = (input: object, context: CallContext) => unknown;
export type ErrorReporter = (error: unknown, path: string) => void;

/** A call of any kind. Which of these members work depends on the method. */
type AnyCall = SurfaceCall & Duplex & { request: object };

/**
 * If a deserializer throws, grpc-js tells the caller nothing of the cause. So an empty message stands in for a
 * request that does not decode, as far as the door of the handler.
 */
const undecodable = new WeakMap<object, RpcError>();

/** `definition`, with its failures passed on instead of lost inside grpc-js. */
export function reportingDefinition(
  method: MethodType,
  definition: MethodDefinition<object, object>,
  report: ErrorReporter,
): MethodDefinition<object, object> {
  return {
    ...definition,
    requestDeserialize(bytes) {
      try {
        return definition.requestDeserialize(bytes);
      } catch (cause) {
        const standIn = create(method.input);
        const details = `the request is not a valid ${method.input.typeName}: ${(cause as Error).message}`;
        undecodable.set(standIn, new RpcError(Status.INTERNAL, details, { cause }));
        return standIn;
      }
    },
    responseSerialize(response) {
      try {
        return definition.responseSerialize(response);
      } catch (error) {
        report(error, definition.path);
        throw error;
      }
    },
  };
}

/** Turns a handler of promises and iterables into one of callbacks and streams. Nothing that it throws escapes. */
export function serveMethod(method: MethodType, handler: UntypedHandler, report: ErrorReporter) {
  return async (call: AnyCall, respond?: sendUnaryData<unknown>): Promise<void> => {
    const context = new ServerCall(method, call);
    const requests = method.clientStreaming ? new RequestStream(call, context) : undefined;
    try {
      const output = await handler(requests ?? decoded(call.request), context);
      if (method.serverStreaming) await writeAll(call, checkSource(output), context.signal);
      if (requests?.failure) throw requests.failure;
      if (call.cancelled) return;
      if (method.serverStreaming) call.end(context.trailers);
      else respond!(null, output, context.trailers);
    } catch (error) {
      const isExpected =
        error instanceof RpcError || (call.cancelled && (error as Error)?.name === "AbortError");
      if (!isExpected) report(error, call.getPath());
      if (call.cancelled) return;
      const status = statusOf(requests?.failure ?? error, context);
      if (method.serverStreaming) call.emit("error", status);
      else respond!(status);
    } finally {
      if (!call.cancelled) context.markAnswered();
    }
  };
}

/** Only an `RpcError` is meant for the caller: the text of any other error may hold secrets. */
function statusOf(error: unknown, { trailers }: CallContext): StatusObject {
  if (!(error instanceof RpcError))
    return { code: Status.UNKNOWN, details: "the handler failed", metadata: trailers };
  trailers.merge(error.metadata);
  return { code: error.code || Status.UNKNOWN, details: error.details, metadata: trailers };
}

function decoded(request: object): object {
  const failure = undecodable.get(request);
  if (failure) throw failure;
  return request;
}

/** The requests of a call. They end without an error only if the caller finished sending. */
class RequestStream implements AsyncIterable<object> {
  /** A request that did not decode fails the call, even if the handler catches the error. */
  failure: RpcError | undefined;
  readonly #call: AnyCall;
  readonly #context: ServerCall;

  constructor(call: AnyCall, context: ServerCall) {
    this.#call = call;
    this.#context = context;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<object> {
    try {
      // The stream carries the responses too, so it must outlive a loop that leaves early.
      for await (const request of this.#call.iterator({ destroyOnReturn: false })) {
        if ((this.failure ??= undecodable.get(request))) break;
        yield request;
      }
    } catch (error) {
      if (!this.#call.cancelled) throw error;
    }
    if (this.failure) throw this.failure;
    // Node ends a stream that is reset before it reports the reset.
    await setImmediate();
    if (this.#call.cancelled) throw this.#context.cancellation();
  }
}
