import {
  type DescriptorProto,
  type EnumDescriptorProto,
  type FileDescriptorProto,
  SourceCodeInfo,
} from "../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../message/decode.js";
import { inImportOrder } from "../reflect/import-order.js";
import type { Compilation } from "./compilation.js";
import type { FileElement } from "./link/elements.js";
import { retainedOptions, runtimeOptions } from "./options/retention.js";
import type { Options } from "./parse/option.js";
import { encodeSourceInfo } from "./source-info/encode.js";
import { withoutPaths } from "./source-info/strip.js";

export interface DescribeOptions {
  /** Adds `sourceCodeInfo`: where each element is written, and its comments. */
  includeSourceInfo?: boolean | undefined;
  /** Keeps the options whose retention is `RETENTION_SOURCE`. */
  retainOptions?: boolean | undefined;
}

/** The descriptor of a compiled file, as protoc writes it. */
export function describeFile(
  compilation: Compilation,
  file: FileElement,
  options: DescribeOptions,
): FileDescriptorProto {
  const proto = describeForEncoding(compilation, file, options);
  const encoded = file.locations && proto.sourceCodeInfo?.$unknown;
  if (encoded) proto.sourceCodeInfo = decode(SourceCodeInfo, encoded);
  return proto;
}

/** Encodes to the same bytes as `describeFile`, but is quicker: its source info may be wire bytes in `$unknown`. */
export function describeForEncoding(
  compilation: Compilation,
  file: FileElement,
  options: DescribeOptions,
): FileDescriptorProto {
  const stripped: number[][] = [];
  const finished = new Map<object, Options | undefined>();
  for (const element of file.elements) {
    if (!element.optionFields) continue;
    const type = compilation.optionsTypeOf(element);
    const final = options.retainOptions
      ? retainedOptions(element, type)
      : runtimeOptions(element, type, stripped);
    finished.set(element.proto, final);
  }

  /** An element with no options and no children is the same in every result, so it is not copied. */
  const leaf = <T extends { options?: Options | undefined }>(proto: T): T =>
    proto.options ? { ...proto, options: finished.get(proto) } : proto;
  const enumType = (proto: EnumDescriptorProto): EnumDescriptorProto => ({
    ...leaf(proto),
    value: proto.value.map(leaf),
  });
  const message = (proto: DescriptorProto): DescriptorProto => ({
    ...leaf(proto),
    field: proto.field.map(leaf),
    nestedType: proto.nestedType.map(message),
    enumType: proto.enumType.map(enumType),
    extensionRange: proto.extensionRange.map(leaf),
    extension: proto.extension.map(leaf),
    oneofDecl: proto.oneofDecl.map(leaf),
  });
  const { proto } = file;
  return {
    ...leaf(proto),
    messageType: proto.messageType.map(message),
    enumType: proto.enumType.map(enumType),
    service: proto.service.map((service) => ({ ...leaf(service), method: service.method.map(leaf) })),
    extension: proto.extension.map(leaf),
    sourceCodeInfo: options.includeSourceInfo ? sourceInfoOf(file, stripped) : undefined,
  };
}

/**
 * The inputs in protoc's order, which puts each file after its imports. Without `includeImports`, the search does
 * not go through the other files, so one input may come before another that it needs only indirectly.
 */
export function inDependencyOrder(inputs: readonly FileElement[], includeImports: boolean): FileElement[] {
  const isListed = (file: FileElement | undefined): file is FileElement =>
    file !== undefined && (includeImports || file.isInput);
  return inImportOrder(inputs, ({ imports, optionImports }) =>
    [...imports, ...optionImports].filter(isListed),
  );
}

function sourceInfoOf(file: FileElement, stripped: readonly number[][]): SourceCodeInfo | undefined {
  const { locations, log, proto } = file;
  const encoded = locations && encodeSourceInfo(locations, log.lines!);
  if (stripped.length === 0) return encoded ? { location: [], $unknown: encoded } : proto.sourceCodeInfo;
  const info = encoded ? decode(SourceCodeInfo, encoded) : proto.sourceCodeInfo;
  return info && withoutPaths(info, stripped);
}
