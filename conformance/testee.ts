// Answers the conformance runner on standard input and output. Arguments: CODEC SCHEMA_FOLDER GENERATED_FOLDER_URL

import { readdirSync, readSync, writeSync } from "node:fs";
import { type Choice, decode, encode, type MessageType, ProtobufError } from "tagwire";
import { fromJsonString, toJsonString } from "tagwire/json";
import { loadProtos } from "tagwire/node";
import { Registry } from "tagwire/reflect";

import { fromText, toText } from "tagwire/text";

interface Request {
  payload:
    | Choice<"protobufPayload", Uint8Array>
    | Choice<"jsonPayload" | "textPayload" | "jspbPayload", string>;
  requestedOutputFormat: number;
  messageType: string;
  testCategory: number;
  printUnknownFields: boolean;
}

const [codec, schemas, generated] = process.argv.slice(2) as [
  "interpreted" | "compiled" | "generated",
  string,
  string,
];
const registry = await loadTypes();
const RequestType = registry.messageType<Request>("conformance.ConformanceRequest");
const ResponseType = registry.messageType("conformance.ConformanceResponse");
const WireFormat = registry.enumType("conformance.WireFormat");
const TestCategory = registry.enumType("conformance.TestCategory");

async function loadTypes(): Promise<Registry> {
  const files = readdirSync(schemas, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".proto"),
  );
  if (codec !== "generated")
    return loadProtos(files, { importPaths: [schemas], codec, experimentalEditions: true });
  return new Registry(
    await Promise.all(files.map((name) => import(generated + name.replace(/\.proto$/, "_pb.js")))),
  );
}

function parse(type: MessageType, { payload, testCategory }: Request): object {
  const ignoreUnknownFields = testCategory === TestCategory.JSON_IGNORE_UNKNOWN_PARSING_TEST;
  if (payload.case === "protobufPayload") return decode(type, payload.value, { registry });
  if (payload.case === "jsonPayload")
    return fromJsonString(type, payload.value, { registry, ignoreUnknownFields });
  if (payload.case === "textPayload") return fromText(type, payload.value, { registry });
  throw new Error(`${payload.case} is not supported`);
}

function serialize(type: MessageType, message: object, request: Request): Choice {
  switch (request.requestedOutputFormat) {
    case WireFormat.PROTOBUF:
      return { case: "protobufPayload", value: encode(type, message, { registry }) };
    case WireFormat.JSON:
      return { case: "jsonPayload", value: toJsonString(type, message, { registry }) };
    case WireFormat.TEXT_FORMAT:
      return {
        case: "textPayload",
        value: toText(type, message, { registry, printUnknown: request.printUnknownFields }),
      };
    default:
      throw new Error(`the output format ${request.requestedOutputFormat} is not supported`);
  }
}

function answer(request: Request): Choice {
  const type = registry.messageType(request.messageType);
  let failure = "parseError";
  try {
    const message = parse(type, request);
    failure = "serializeError";
    return serialize(type, message, request);
  } catch (error) {
    // Only a coded error counts as refusing the input.
    return { case: error instanceof ProtobufError ? failure : "runtimeError", value: String(error) };
  }
}

/** Gives `undefined` once the runner has closed the pipe. */
function readExactly(length: number): Buffer | undefined {
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length; ) {
    const count = readSync(0, bytes, at, length - at, null);
    if (count === 0) return undefined;
    at += count;
  }
  return bytes;
}

// Each message follows its length, as four little-endian bytes.
for (let header = readExactly(4); header; header = readExactly(4)) {
  const request = decode(RequestType, readExactly(header.readUInt32LE())!);
  const response = encode(ResponseType, { result: answer(request) });
  header.writeUInt32LE(response.length);
  const frame = Buffer.concat([header, response]);
  for (let at = 0; at < frame.length; ) at += writeSync(1, frame, at);
}
