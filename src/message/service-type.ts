import type { MessageType } from "./message-type.js";

export interface MethodType<
  Request = object,
  Response = object,
  ClientStreaming extends boolean = boolean,
  ServerStreaming extends boolean = boolean,
> {
  /** As in the schema, such as `SayHello`. */
  readonly name: string;
  readonly input: MessageType<Request>;
  readonly output: MessageType<Response>;
  readonly clientStreaming: ClientStreaming;
  readonly serverStreaming: ServerStreaming;
}

/** A service, generated or loaded. Its methods are keyed in lowerCamelCase. */
export interface ServiceType<Methods = { readonly [key: string]: MethodType }> {
  readonly kind: "service";
  readonly typeName: string;
  readonly methods: Methods;
  /** Where reflection finds the descriptor: a generated file, or the descriptor itself. */
  readonly source: object;
}
