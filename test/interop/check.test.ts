import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import protobuf from "protobufjs";
import { encode } from "tagwire";
import { compile } from "tagwire/compiler";
import { checkCompatibility } from "tagwire/evolve";
import { registryFromProtobufJs, wrapProtobufEs, wrapProtobufJs } from "tagwire/interop";
import { Registry } from "tagwire/reflect";
import { FileDescriptorSet } from "tagwire/wkt";
import { expect, test } from "vitest";
import { loadInProtobufJs } from "./libraries.js";
import { compiled } from "./support.js";

const schema = (fields) => `syntax = "proto3"; package demo; message Order { ${fields} }`;
const filesOf = (source) => compile({ "order.proto": source }).files;

const LOADERS = {
  "protobuf.js": (source) => wrapProtobufJs(protobuf.parse(source).root.lookupType("demo.Order")).registry,
  "protobuf-es"(source) {
    const set = fromBinary(FileDescriptorSetSchema, encode(FileDescriptorSet, { file: filesOf(source) }));
    return wrapProtobufEs(createFileRegistry(set).getMessage("demo.Order")).registry;
  },
};

test.each(Object.keys(LOADERS))("the checker judges the schemas of %s as it does .proto files", (library) => {
  const old = schema("int32 item_count = 1; string note = 2;");
  const verdicts = ["sint32 item_count = 1; string note = 2;", "int32 units = 1; string note = 2;"].map(
    (fields) => {
      const check = (load) => checkCompatibility(load(old), load(schema(fields))).verdicts;
      expect(check(LOADERS[library])).toEqual(check((source) => new Registry().load(filesOf(source))));
      return check(LOADERS[library]).binary.backward;
    },
  );
  expect(verdicts).toEqual(["misread", "safe"]);
});

test("it finds no change in data between a protobuf.js root and the files that it was loaded from", () => {
  const loaded = registryFromProtobufJs(loadInProtobufJs(protobuf, { keepCase: true }));
  expect(checkCompatibility(compiled, loaded).findings).toEqual([]);
});
