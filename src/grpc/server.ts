import type { Server, ServerCredentials, UntypedServiceImplementation } from "@grpc/grpc-js";
import type { MethodType, ServiceType } from "../message/service-type.js";
import type { DynamicMessage, MessageInput } from "../message/shape.js";
import { invalidType } from "../wire/scalar-check.js";
import { type CodecOptions, mapMethods, methodDefinition } from "./definition.js";
import { reportingDefinition, serveMethod, type UntypedHandler } from "./serve-method.js";
import type { CallContext } from "./server-call.js";
import type { MessageSource } from "./streams.js";

/** The function that serves a method. A stream comes in as an async iterable, and goes out as any iterable. */
export type Handler<Method> =
  Method extends MethodType<infer Request, infer Response, infer ClientStreaming, infer ServerStreaming>
    ? boolean extends ClientStreaming
      ? (input: DynamicMessage & AsyncIterable<DynamicMessage>, context: CallContext) => object
      : (
          input: ClientStreaming extends true ? AsyncIterable<Request> : Request,
          context: CallContext,
        ) => ServerStreaming extends true
          ? MessageSource<MessageInput<Response>> | Promise<MessageSource<MessageInput<Response>>>
          : MessageInput<Response> | Promise<MessageInput<Response>>
    : never;

/** A handler for every method: `ServiceHandlers<typeof Greeter>`. */
export type ServiceHandlers<Service extends ServiceType<unknown>> = {
  [Key in keyof Service["methods"]]: Handler<Service["methods"][Key]>;
};

export interface ServiceOptions extends CodecOptions {
  /**
   * Hears of what the caller is not told: an error other than `RpcError` from a handler, or a response that does
   * not encode. `path` is like `/demo.Greeter/SayHello`. The default writes to standard error.
   */
  onError?: ((error: unknown, path: string) => void) | undefined;
}

/** Serves `service` on a grpc-js server. A method with no handler answers `UNIMPLEMENTED`. */
export function addService<Service extends ServiceType<unknown>>(
  server: Pick<Server, "addService">,
  service: Service,
  handlers: NoInfer<Partial<ServiceHandlers<Service>>>,
  options: ServiceOptions = {},
): void {
  const { onError = logError, ...codecOptions } = options;
  const report = (error: unknown, path: string) => {
    try {
      onError(error, path);
    } catch (failure) {
      logError(failure, path);
    }
  };
  const definition = mapMethods(service, (method) =>
    reportingDefinition(method, methodDefinition(service, method, codecOptions), report),
  );
  const implementation = mapMethods(service, (method, key) => {
    const handler = (handlers as Record<string, UntypedHandler | undefined>)[key];
    if (handler === undefined) return undefined;
    if (typeof handler !== "function") throw invalidType(`a function as the handler of ${key}`, handler);
    return serveMethod(method, handler.bind(handlers), report);
  });
  // grpc-js refuses a service with no methods, which a schema may well have.
  if (Object.keys(definition).length > 0)
    server.addService(definition, implementation as object as UntypedServiceImplementation);
}

function logError(error: unknown, path: string): void {
  console.error("%s failed:", path, error);
}

/** Binds a server to `host:port` or `unix:path`, and gives the port. Port 0 picks a free one. */
export function listen(
  server: Pick<Server, "bindAsync">,
  address: string,
  credentials: ServerCredentials,
): Promise<number> {
  return new Promise((resolve, reject) => {
    server.bindAsync(address, credentials, (error, port) => (error ? reject(error) : resolve(port)));
  });
}
