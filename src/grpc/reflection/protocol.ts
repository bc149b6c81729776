import type { FieldDescriptorProto, FileDescriptorProto } from "../../gen/google/protobuf/descriptor_pb.js";
import { BYTES, INT32, MESSAGE, STRING } from "../../message/field-type.js";
import type { MethodType, ServiceType } from "../../message/service-type.js";
import type { Choice, Message, MessageInit } from "../../message/shape.js";
import { Registry } from "../../reflect/registry.js";

// The gRPC server reflection protocol. Its versions differ in their package alone.

export const VERSIONS = ["v1", "v1alpha"] as const;
type Version = (typeof VERSIONS)[number];

export type Question =
  | Choice<"fileByFilename", string>
  | Choice<"fileContainingSymbol", string>
  | Choice<"fileContainingExtension", Message & { containingType: string; extensionNumber: number }>
  | Choice<"allExtensionNumbersOfType", string>
  | Choice<"listServices", string>;

export type Answer =
  | Choice<"fileDescriptorResponse", Message & { fileDescriptorProto: Uint8Array[] }>
  | Choice<"allExtensionNumbersResponse", Message & { baseTypeName: string; extensionNumber: number[] }>
  | Choice<"listServicesResponse", Message & { service: (Message & { name: string })[] }>
  | Choice<"errorResponse", Message & { errorCode: number; errorMessage: string }>;

export interface ReflectionRequest extends Message {
  host: string;
  messageRequest: Question | undefined;
}

export interface ReflectionResponse extends Message {
  validHost: string;
  originalRequest: ReflectionRequest | undefined;
  messageResponse: Answer | undefined;
}

export type ReflectionService = ServiceType<{
  serverReflectionInfo: MethodType<ReflectionRequest, ReflectionResponse, true, true>;
}>;

const services = new Map<Version, ReflectionService>();

export function reflectionService(version: Version): ReflectionService {
  if (!services.has(version)) {
    const registry = new Registry().load([protocolFile(version)]);
    const service: ServiceType<unknown> = registry.service(`grpc.reflection.${version}.ServerReflection`);
    services.set(version, service as ReflectionService);
  }
  return services.get(version)!;
}

const REPEATED = { label: 3 } as const;
const IN_ONEOF = { oneofIndex: 0 };

function protocolFile(version: Version): MessageInit<FileDescriptorProto> {
  const scope = `grpc.reflection.${version}`;
  const field = (
    number: number,
    name: string,
    type: FieldDescriptorProto["type"] | string,
    more?: MessageInit<FieldDescriptorProto>,
  ): MessageInit<FieldDescriptorProto> => ({
    number,
    name,
    label: 1,
    ...(typeof type === "string" ? { type: MESSAGE, typeName: `.${scope}.${type}` } : { type }),
    ...more,
  });
  const request = [
    field(1, "host", STRING),
    field(3, "file_by_filename", STRING, IN_ONEOF),
    field(4, "file_containing_symbol", STRING, IN_ONEOF),
    field(5, "file_containing_extension", "ExtensionRequest", IN_ONEOF),
    field(6, "all_extension_numbers_of_type", STRING, IN_ONEOF),
    field(7, "list_services", STRING, IN_ONEOF),
  ];
  const response = [
    field(1, "valid_host", STRING),
    field(2, "original_request", "ServerReflectionRequest"),
    field(4, "file_descriptor_response", "FileDescriptorResponse", IN_ONEOF),
    field(5, "all_extension_numbers_response", "ExtensionNumberResponse", IN_ONEOF),
    field(6, "list_services_response", "ListServiceResponse", IN_ONEOF),
    field(7, "error_response", "ErrorResponse", IN_ONEOF),
  ];
  const parts = {
    ExtensionRequest: [field(1, "containing_type", STRING), field(2, "extension_number", INT32)],
    FileDescriptorResponse: [field(1, "file_descriptor_proto", BYTES, REPEATED)],
    ExtensionNumberResponse: [
      field(1, "base_type_name", STRING),
      field(2, "extension_number", INT32, REPEATED),
    ],
    ListServiceResponse: [field(1, "service", "ServiceResponse", REPEATED)],
    ServiceResponse: [field(1, "name", STRING)],
    ErrorResponse: [field(1, "error_code", INT32), field(2, "error_message", STRING)],
  };
  const method = {
    name: "ServerReflectionInfo",
    inputType: `.${scope}.ServerReflectionRequest`,
    outputType: `.${scope}.ServerReflectionResponse`,
    clientStreaming: true,
    serverStreaming: true,
  };
  return {
    name: `grpc/reflection/${version}/reflection.proto`,
    package: scope,
    syntax: "proto3",
    messageType: [
      { name: "ServerReflectionRequest", field: request, oneofDecl: [{ name: "message_request" }] },
      { name: "ServerReflectionResponse", field: response, oneofDecl: [{ name: "message_response" }] },
      ...Object.entries(parts).map(([name, fields]) => ({ name, field: fields })),
    ],
    service: [{ name: "ServerReflection", method: [method] }],
  };
}
