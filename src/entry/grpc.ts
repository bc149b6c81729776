export { Client, credentials, Metadata, Server, ServerCredentials, status as Status } from "@grpc/grpc-js";
export { type ClientOptions, createClient, type ServiceClient } from "../grpc/client.js";
export type { CallOptions, Connection } from "../grpc/client-call.js";
export { type CodecOptions, serviceDefinition, type TypedServiceDefinition } from "../grpc/definition.js";
export type { MetadataInit } from "../grpc/metadata.js";
export { RpcError, type RpcErrorOptions } from "../grpc/rpc-error.js";
export { addService, listen, type ServiceHandlers, type ServiceOptions } from "../grpc/server.js";
export type { CallContext } from "../grpc/server-call.js";
