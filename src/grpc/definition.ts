import type { MethodDefinition } from "@grpc/grpc-js";
import { decode } from "../message/decode.js";
import { encode } from "../message/encode.js";
import type { MessageType } from "../message/message-type.js";
import type { DecodeOptions, EncodeOptions } from "../message/options.js";
import type { MethodType, ServiceType } from "../message/service-type.js";
import type { MessageInput } from "../message/shape.js";
import { invalidType } from "../wire/scalar-check.js";

/** How the messages of a service are read and written. */
export interface CodecOptions extends DecodeOptions, EncodeOptions {}

/** What grpc-js needs to know of one method. It writes any part of a message, and reads whole ones. */
export interface TypedMethodDefinition<Request, Response> extends MethodDefinition<Request, Response> {
  requestSerialize(request: MessageInput<Request>): Buffer;
  responseSerialize(response: MessageInput<Response>): Buffer;
}

export type TypedServiceDefinition<Methods> = {
  readonly [Key in keyof Methods]: Methods[Key] extends MethodType<infer Request, infer Response>
    ? TypedMethodDefinition<Request, Response>
    : never;
};

/** A service as `server.addService` and `makeClientConstructor` of grpc-js take it, keyed in lowerCamelCase. */
export function serviceDefinition<Methods>(
  service: ServiceType<Methods>,
  options?: CodecOptions,
): TypedServiceDefinition<Methods> {
  return mapMethods(service, (method) =>
    methodDefinition(service, method, options),
  ) as TypedServiceDefinition<Methods>;
}

export function methodDefinition(
  service: ServiceType<unknown>,
  { name, input, output, clientStreaming, serverStreaming }: MethodType,
  options: CodecOptions | undefined,
): MethodDefinition<object, object> {
  const serializer = (type: MessageType) => (message: object) => {
    const bytes = encode(type, message, options);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  };
  return {
    path: `/${service.typeName}/${name}`,
    originalName: name,
    requestStream: clientStreaming,
    responseStream: serverStreaming,
    requestSerialize: serializer(input),
    requestDeserialize: (bytes) => decode(input, bytes, options),
    responseSerialize: serializer(output),
    responseDeserialize: (bytes) => decode(output, bytes, options),
  };
}

/** An object with the keys of the service's methods. */
export function mapMethods<Value>(
  service: ServiceType<unknown>,
  make: (method: MethodType, key: string) => Value,
): Record<string, Value> {
  if (service?.kind !== "service") throw invalidType("a service", service);
  const methods = Object.entries((service as ServiceType).methods);
  return Object.fromEntries(methods.map(([key, method]) => [key, make(method, key)]));
}
