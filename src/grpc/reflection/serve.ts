import { type Server, status as Status } from "@grpc/grpc-js";
import { protoOf } from "../../descriptor/node.js";
import type { FileDescriptor } from "../../descriptor/types.js";
import { FileDescriptorProto } from "../../gen/google/protobuf/descriptor_pb.js";
import { encode } from "../../message/encode.js";
import type { ServiceType } from "../../message/service-type.js";
import { Registry } from "../../reflect/registry.js";
import { invalidType } from "../../wire/scalar-check.js";
import { addService } from "../server.js";
import { type Answer, type Question, reflectionService, VERSIONS } from "./protocol.js";

export interface ReflectionOptions {
  /** More files to offer, such as those of extensions and of the types inside `Any`. */
  registry?: Registry | undefined;
}

/**
 * Serves gRPC server reflection, v1 and v1alpha. Anyone who can call it can read the whole files of `services`,
 * and all that those import.
 */
export function addReflection(
  server: Pick<Server, "addService">,
  services: readonly ServiceType<unknown>[],
  options: ReflectionOptions = {},
): void {
  if (!Array.isArray(services) || services.some((service) => service?.kind !== "service")) {
    throw invalidType("a list of services", services);
  }
  const protocols = VERSIONS.map(reflectionService);
  const registry = new Registry([...services, ...(options.registry ? [options.registry] : [])]);
  registry.add(...protocols.filter(({ typeName }) => !registry.findDescriptor(typeName)));
  const catalogue = new Catalogue(registry, [...services, ...protocols]);
  for (const protocol of protocols) {
    addService(server, protocol, {
      async *serverReflectionInfo(requests) {
        const sent = new Set<FileDescriptor>();
        for await (const request of requests) {
          const messageResponse = catalogue.answer(request.messageRequest, sent);
          yield { validHost: request.host, originalRequest: request, messageResponse };
        }
      },
    });
  }
}

class Catalogue {
  readonly #registry: Registry;
  readonly #serviceNames: string[];
  readonly #encoded = new Map<FileDescriptor, Uint8Array>();
  #symbols: Map<string, FileDescriptor> | undefined;

  constructor(registry: Registry, services: readonly ServiceType<unknown>[]) {
    this.#registry = registry;
    this.#serviceNames = [...new Set(services.map(({ typeName }) => typeName))];
  }

  /** `sent` holds the files that this stream has had, which need not come again as imports. */
  answer(question: Question | undefined, sent: Set<FileDescriptor>): Answer {
    const registry = this.#registry;
    switch (question?.case) {
      case "listServices":
        return {
          case: "listServicesResponse",
          value: { service: this.#serviceNames.map((name) => ({ name })) },
        };
      case "fileByFilename":
        return this.#files(registry.findFile(question.value), sent) ?? notFound("file", question.value);
      case "fileContainingSymbol": {
        const file = (this.#symbols ??= symbolsOf(registry)).get(question.value.replace(/^\./, ""));
        return this.#files(file, sent) ?? notFound("symbol", question.value);
      }
      case "fileContainingExtension": {
        const { containingType, extensionNumber } = question.value;
        const extension = this.#extensionsOf(containingType)?.find(
          ({ number }) => number === extensionNumber,
        );
        return (
          this.#files(extension?.file, sent) ?? notFound(`extension ${extensionNumber} of`, containingType)
        );
      }
      case "allExtensionNumbersOfType": {
        const extensionNumber = this.#extensionsOf(question.value)?.map(({ number }) => number);
        if (extensionNumber === undefined) return notFound("message", question.value);
        return {
          case: "allExtensionNumbersResponse",
          value: { baseTypeName: question.value, extensionNumber },
        };
      }
      default:
        return refusal(Status.INVALID_ARGUMENT, "the request asks nothing that this server knows of");
    }
  }

  #extensionsOf(typeName: string) {
    const message = this.#registry.findDescriptor(typeName);
    return message?.kind === "message" ? this.#registry.extensionsOf(message.fullName) : undefined;
  }

  /** The file first, then what it needs. */
  #files(file: FileDescriptor | undefined, sent: Set<FileDescriptor>): Answer | undefined {
    if (file === undefined) return undefined;
    const files = [file];
    sent.add(file);
    for (const next of files) {
      for (const name of protoOf(next).dependency) {
        const imported = this.#registry.findFile(name);
        if (imported === undefined || sent.has(imported)) continue;
        sent.add(imported);
        files.push(imported);
      }
    }
    return {
      case: "fileDescriptorResponse",
      value: { fileDescriptorProto: files.map((each) => this.#bytes(each)) },
    };
  }

  /** With no source info: comments are written for colleagues, not for callers. */
  #bytes(file: FileDescriptor): Uint8Array {
    if (!this.#encoded.has(file)) {
      this.#encoded.set(file, encode(FileDescriptorProto, { ...protoOf(file), sourceCodeInfo: undefined }));
    }
    return this.#encoded.get(file)!;
  }
}

/** Every name that a file declares: those of members too, which a registry does not index. */
function symbolsOf(registry: Registry): Map<string, FileDescriptor> {
  const symbols = new Map<string, FileDescriptor>();
  for (const file of registry.files) {
    for (const declaration of file.declarations.values()) {
      const { kind } = declaration;
      const members =
        kind === "message"
          ? [...declaration.fields, ...declaration.oneofs]
          : kind === "enum"
            ? declaration.values
            : kind === "service"
              ? declaration.methods
              : [];
      for (const { fullName } of [declaration, ...members]) symbols.set(fullName, file);
    }
  }
  return symbols;
}

function notFound(what: string, name: string): Answer {
  return refusal(Status.NOT_FOUND, `there is no ${what} ${JSON.stringify(name)}`);
}

function refusal(errorCode: Status, errorMessage: string): Answer {
  return { case: "errorResponse", value: { errorCode, errorMessage } };
}
