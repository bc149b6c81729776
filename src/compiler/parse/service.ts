import {
  MethodDescriptorProto,
  MethodOptions,
  ServiceDescriptorProto,
  ServiceOptions,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { create } from "../../message/copy.js";
import { type Location, ROOT } from "../source-info/location-table.js";
import { FilePath, MethodPath, NAME, ServicePath } from "../source-info/paths.js";
import { parseOptionStatement } from "./option.js";
import type { Parser } from "./parser.js";
import { parseMessageName } from "./type.js";

export function parseService(parser: Parser, services: ServiceDescriptorProto[]): void {
  const location = parser.open(ROOT, FilePath.service, services.length);
  const service = create(ServiceDescriptorProto);
  parser.expect("service");
  service.name = parser.name(location, NAME, "a service name");
  parser.block(location, () => {
    if (parser.scanner.text !== "option") parseMethod(parser, location, service.method);
    else
      parseOptionStatement(
        parser,
        location,
        ServicePath.options,
        (service.options ??= create(ServiceOptions)),
      );
  });
  services.push(service);
}

function parseMethod(parser: Parser, service: Location, methods: MethodDescriptorProto[]): void {
  const { scanner } = parser;
  const location = parser.open(service, ServicePath.method, methods.length);
  const method = create(MethodDescriptorProto);

  function parseSide(
    side: "inputType" | "outputType",
    streaming: "clientStreaming" | "serverStreaming",
  ): void {
    parser.expect("(");
    if (scanner.text === "stream") {
      parser.open(location, MethodPath[streaming]);
      method[streaming] = true;
      scanner.next();
    }
    const { start } = scanner;
    method[side] = parseMessageName(parser);
    parser.record(location, MethodPath[side], start);
    parser.expect(")");
  }

  parser.expect("rpc");
  method.name = parser.name(location, NAME, "a method name");
  parseSide("inputType", "clientStreaming");
  parser.expect("returns");
  parseSide("outputType", "serverStreaming");
  if (scanner.text === "{") {
    const options = (method.options = create(MethodOptions));
    parser.block(location, () => parseOptionStatement(parser, location, MethodPath.options, options));
  } else {
    parser.terminate(";", location);
    parser.close(location);
  }
  methods.push(method);
}
