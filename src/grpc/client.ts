import type { MethodType, ServiceType } from "../message/service-type.js";
import type { DynamicMessage, MessageInput } from "../message/shape.js";
import { invalidType } from "../wire/scalar-check.js";
import { type CallOptions, ClientCall, type Connection } from "./client-call.js";
import { type CodecOptions, mapMethods, methodDefinition } from "./definition.js";
import type { MessageSource } from "./streams.js";

/** Calls a method. A stream goes in as any iterable, and comes back as an async iterable. */
export type ClientMethod<Method> =
  Method extends MethodType<infer Request, infer Response, infer ClientStreaming, infer ServerStreaming>
    ? boolean extends ClientStreaming
      ? (input: object, options?: CallOptions) => Promise<DynamicMessage> & AsyncIterable<DynamicMessage>
      : (
          input: ClientStreaming extends true ? MessageSource<MessageInput<Request>> : MessageInput<Request>,
          options?: CallOptions,
        ) => ServerStreaming extends true ? AsyncIterable<Response> : Promise<Response>
    : never;

/** A function for every method, and nothing else: `ServiceClient<typeof Greeter>`. */
export type ServiceClient<Service extends ServiceType<unknown>> = {
  readonly [Key in keyof Service["methods"]]: ClientMethod<Service["methods"][Key]>;
};

export interface ClientOptions extends CodecOptions {
  /** The timeout of each call that gives no `timeoutMs` or `deadline` of its own. By default there is none. */
  timeoutMs?: number | undefined;
}

/**
 * A typed client on `connection`, which the caller closes and several clients may share. A call that gives a
 * promise starts at once, and one that gives a stream starts when the stream is first read.
 */
export function createClient<Service extends ServiceType<unknown>>(
  service: Service,
  connection: Connection,
  options: ClientOptions = {},
): ServiceClient<Service> {
  if (typeof connection?.makeUnaryRequest !== "function") {
    throw invalidType("a connection, such as new Client(address, credentials)", connection);
  }
  const { timeoutMs, ...codecOptions } = options;
  return mapMethods(service, (method) => {
    const definition = methodDefinition(service, method, codecOptions);
    const start = (input: object, own: CallOptions = {}) => {
      const takesDefault = timeoutMs !== undefined && (own.timeoutMs ?? own.deadline) === undefined;
      return new ClientCall(connection, definition, input, takesDefault ? { ...own, timeoutMs } : own);
    };
    if (!method.serverStreaming)
      return async (input: object, own?: CallOptions) => start(input, own).response();
    return async function* (input: object, own?: CallOptions) {
      yield* start(input, own).responses();
    };
  }) as ServiceClient<Service>;
}
