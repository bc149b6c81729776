import * as es from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { PbfReader, PbfWriter } from "pbf";
import protobuf from "protobufjs";
import protojson from "protobufjs/ext/protojson.js";
import { decode, encode, type MessageType } from "tagwire";
import { fromJsonString, toJsonString } from "tagwire/json";
import { descriptorOf, loadDescriptorSet, Registry } from "tagwire/reflect";

/** A workload as every runtime can load it. */
export interface CaseData {
  name: string;
  descriptorSet: string;
  protobufJs: protobuf.INamespace;
  pbf: string | undefined;
  payloads: { typeName: string; base64: string }[];
}

export type Case = CaseData & { generated: object };

/** One library's functions for one type, each with default options. */
export interface Operations {
  decode(bytes: Uint8Array): object;
  encode(message: never): Uint8Array;
  fromJson?(text: string): object;
  toJson?(message: never): string;
}

/** A `Buffer` where there is one, as files and sockets give, and as protobuf.js reads fastest. */
export function fromBase64(text: string): Uint8Array {
  return globalThis.Buffer?.from(text, "base64") ?? Uint8Array.from(atob(text), (unit) => unit.charCodeAt(0));
}

function ours(type: MessageType): Operations {
  return {
    decode: (bytes) => decode(type, bytes),
    encode: (message) => encode(type, message),
    fromJson: (text) => fromJsonString(type, text),
    toJson: (message) => toJsonString(type, message),
  };
}

/** For each library, its operations by type name. A library that cannot load the schema throws when asked. */
export function contenders(workload: Case): Record<string, (typeName: string) => Operations> {
  const set = fromBase64(workload.descriptorSet);
  const generated = new Registry([workload.generated]);
  const loaded = loadDescriptorSet(set);
  const root = protobuf.Root.fromJSON(workload.protobufJs);
  const schemas = es.createFileRegistry(es.fromBinary(FileDescriptorSetSchema, set));
  const pbf = new Function(`const exports = {};\n${workload.pbf ?? ""}\nreturn exports;`)();
  return {
    generated: (typeName) => ours(generated.messageType(typeName)),
    loaded: (typeName) => ours(loaded.messageType(typeName)),
    "protobuf.js": (typeName) => {
      const type = root.lookupType(typeName);
      return {
        decode: (bytes) => type.decode(bytes),
        encode: (message) => type.encode(message).finish(),
        fromJson: (text) => protojson.fromJsonString(type, text),
        toJson: (message) => protojson.toJsonString(type, message),
      };
    },
    "protobuf-es": (typeName) => {
      const schema = schemas.getMessage(typeName)!;
      return {
        decode: (bytes) => es.fromBinary(schema, bytes),
        encode: (message) => es.toBinary(schema, message),
        fromJson: (text) => es.fromJsonString(schema, text),
        toJson: (message) => es.toJsonString(schema, message),
      };
    },
    pbf: (typeName) => {
      const { file } = descriptorOf(loaded.messageType(typeName));
      const name = typeName.slice(file.fullName.length).replaceAll(".", "");
      const [read, write] = [pbf[`read${name}`], pbf[`write${name}`]];
      return {
        decode: (bytes) => read(new PbfReader(bytes)),
        encode: (message) => {
          const writer = new PbfWriter();
          write(message, writer);
          return writer.finish();
        },
      };
    },
  };
}
