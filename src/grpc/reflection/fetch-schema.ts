import { PassThrough } from "node:stream";
import { status as Status } from "@grpc/grpc-js";
import { builtinFile } from "../../descriptor/builtin.js";
import { FileDescriptorProto } from "../../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../../message/decode.js";
import type { ServiceType } from "../../message/service-type.js";
import { type LoadOptions, Registry } from "../../reflect/registry.js";
import { createClient } from "../client.js";
import type { CallOptions, Connection } from "../client-call.js";
import { RpcError } from "../rpc-error.js";
import { messagesOf, restoreOmissions } from "./file-protos.js";
import { type Answer, type Question, type ReflectionService, reflectionService } from "./protocol.js";

export interface FetchSchemaOptions extends CallOptions, LoadOptions {}

export interface ServerSchema {
  /** The files of the services, all that they import, and the extensions that the server knows of their types. */
  readonly registry: Registry;
  /** What the server lists, apart from reflection itself. */
  readonly services: readonly ServiceType[];
}

/** Asks a server for its schema through server reflection: v1 or, if it lacks that, v1alpha. */
export async function fetchSchema(
  connection: Connection,
  options: FetchSchemaOptions = {},
): Promise<ServerSchema> {
  try {
    return await fetchThrough(reflectionService("v1"), connection, options);
  } catch (error) {
    if (!(error instanceof RpcError && error.code === Status.UNIMPLEMENTED)) throw error;
    return fetchThrough(reflectionService("v1alpha"), connection, options);
  }
}

async function fetchThrough(
  protocol: ReflectionService,
  connection: Connection,
  options: FetchSchemaOptions,
): Promise<ServerSchema> {
  // One stream for all questions, so that one replica of the server answers them all.
  const requests = new PassThrough({ objectMode: true });
  const responses = createClient(protocol, connection)
    .serverReflectionInfo(requests, options)
    [Symbol.asyncIterator]();
  const download = new Download(async (messageRequest) => {
    requests.write({ messageRequest });
    return (await responses.next()).value?.messageResponse;
  });
  try {
    const names = await download.all();
    const files = [...download.files.values()];
    restoreOmissions(files);
    const registry = Registry.loadOwned(new Registry(), files, options);
    return { registry, services: names.map((name) => registry.service(name)) };
  } finally {
    requests.end();
    await responses.return?.();
  }
}

type Ask = (question: Question) => Promise<Answer | undefined>;

class Download {
  readonly files = new Map<string, FileDescriptorProto>();
  readonly #ask: Ask;

  constructor(ask: Ask) {
    this.#ask = ask;
  }

  /** Fills `files`, and gives the names of the services. */
  async all(): Promise<string[]> {
    const listed = await this.#ask({ case: "listServices", value: "" });
    if (listed?.case !== "listServicesResponse") throw unanswered("its services", listed);
    const names = listed.value.service
      .map(({ name }) => name)
      .filter((name) => !name.startsWith("grpc.reflection."));
    for (const name of names) {
      const answer = await this.#addFiles({ case: "fileContainingSymbol", value: name });
      if (answer?.case !== "fileDescriptorResponse") throw unanswered(name, answer);
    }
    // The loop also meets the files that it adds.
    for (const file of this.files.values()) {
      for (const name of file.dependency) await this.#addImport(name);
      for (const [typeName, { extensionRange }] of messagesOf(file)) {
        if (extensionRange.length > 0) await this.#addExtensions(typeName);
      }
    }
    return names;
  }

  /** One that stays missing is left for the registry to report, or to allow. */
  async #addImport(name: string): Promise<void> {
    if (!this.files.has(name)) await this.#addFiles({ case: "fileByFilename", value: name });
    const builtin = this.files.has(name) ? undefined : builtinFile(name);
    if (builtin) this.files.set(name, builtin);
  }

  /** A server need not answer questions about extensions. */
  async #addExtensions(containingType: string): Promise<void> {
    const answer = await this.#ask({ case: "allExtensionNumbersOfType", value: containingType });
    if (answer?.case !== "allExtensionNumbersResponse") return;
    for (const extensionNumber of answer.value.extensionNumber) {
      await this.#addFiles({ case: "fileContainingExtension", value: { containingType, extensionNumber } });
    }
  }

  async #addFiles(question: Question): Promise<Answer | undefined> {
    const answer = await this.#ask(question);
    for (const bytes of answer?.case === "fileDescriptorResponse" ? answer.value.fileDescriptorProto : []) {
      const file = decode(FileDescriptorProto, bytes);
      if (!this.files.has(file.name ?? "")) this.files.set(file.name ?? "", file);
    }
    return answer;
  }
}

function unanswered(subject: string, answer: Answer | undefined): RpcError {
  const { errorCode = 0, errorMessage = "no answer" } = answer?.case === "errorResponse" ? answer.value : {};
  return new RpcError(
    errorCode || Status.INTERNAL,
    `the server does not describe ${subject}: ${errorMessage}`,
  );
}
