import { scopeOf } from "../descriptor/names.js";
import {
  type DescriptorProto,
  type EnumDescriptorProto,
  FileDescriptorProto,
} from "../gen/google/protobuf/descriptor_pb.js";
import { Enum, Syntax, Type } from "../gen/google/protobuf/type_pb.js";
import { create } from "../message/copy.js";
import { checkList, checkObject } from "../message/input.js";
import type { MessageInput } from "../message/shape.js";
import { Registry } from "../reflect/registry.js";
import { ProtobufError, withinPath } from "../wire/error.js";
import type { BuildOptions } from "./build.js";
import { stronglyConnected } from "./components.js";
import { builtinHomeOf } from "./file-imports.js";
import { loadChecked } from "./load-checked.js";
import { SYNTAXES } from "./spec-to-proto.js";
import { choose } from "./spec-values.js";
import { enumProtoOf, messageProtoOf, referencesOf } from "./type-to-proto.js";

/** The `types` and `enums` of a service configuration, or of a type server. */
export interface TypeSet {
  readonly types?: readonly MessageInput<Type>[] | undefined;
  readonly enums?: readonly MessageInput<Enum>[] | undefined;
}

interface Node {
  source: Type | Enum;
  proto: DescriptorProto | EnumDescriptorProto;
  /** The top-level type that it is, or is nested in. */
  root: Node;
  /** Of a top-level type, the names that it and its nested types refer to. */
  references: Set<string>;
  file?: FileDescriptorProto;
}

/**
 * A registry of types that `google.protobuf.Type` and `Enum` messages describe, under the compiler's validation.
 * Those say nothing of files, so each top-level type gets its own, shared only with the types in a cycle with it.
 */
export function buildFromTypes(
  set: TypeSet,
  { imports = [], ...options }: Omit<BuildOptions, "syntax"> = {},
): Registry {
  const registry = new Registry(imports);
  const nodes = nestTypes(set, registry);
  const roots = [...nodes.values()].filter((node) => node.root === node);
  const usedBy = ({ references }: Node) => [...references].flatMap((name) => nodes.get(name)?.root ?? []);
  const groups = stronglyConnected(roots, usedBy);
  const files = groups.map(fileOf);
  const imported = registry.files.map(({ name }) => name);
  for (const [index, file] of files.entries()) {
    const homes = groups[index]!.flatMap(({ references }) => [...references]).map(
      (name) => nodes.get(name)?.root.file?.name ?? builtinHomeOf(name) ?? file.name!,
    );
    file.dependency = [...new Set([...homes, ...imported])].filter((name) => name !== file.name);
  }
  return loadChecked(registry, files, options);
}

/** Converts each type that is not known already, and puts it inside the one that its name starts with. */
function nestTypes(set: TypeSet, registry: Registry): Map<string, Node> {
  const { types = [], enums = [] } = checkObject(set);
  const sources = [
    ...checkList(types).map((type) => create(Type, type as Type)),
    ...checkList(enums).map((type) => create(Enum, type as Enum)),
  ];
  const nodes = new Map<string, Node>();
  for (const source of sources.sort((a, b) => a.name.length - b.name.length)) {
    const { name } = source;
    if (registry.findDescriptor(name) || builtinHomeOf(name)) continue;
    if (nodes.has(name)) throw new ProtobufError("duplicate_name", "it is described twice", { path: name });
    const outer = nodes.get(scopeOf(name));
    const node = { source, proto: protoFor(source, registry), references: new Set<string>() } as Node;
    node.root = outer && "field" in outer.proto ? outer.root : node;
    if (outer && "field" in outer.proto) add(node, outer.proto.nestedType, outer.proto.enumType);
    if ("fields" in source) for (const reference of referencesOf(source)) node.root.references.add(reference);
    nodes.set(name, node);
  }
  return nodes;
}

function protoFor(source: Type | Enum, registry: Registry): Node["proto"] {
  try {
    return "fields" in source ? messageProtoOf(source, registry) : enumProtoOf(source, registry);
  } catch (error) {
    throw withinPath(error, source.name);
  }
}

function add({ proto }: Node, messages: DescriptorProto[], enums: EnumDescriptorProto[]): void {
  if ("field" in proto) messages.push(proto);
  else enums.push(proto);
}

function fileOf(group: Node[]): FileDescriptorProto {
  const first = group[0]!.source;
  const syntaxOf = ({ syntax, edition }: Type | Enum) =>
    syntax === Syntax.SYNTAX_EDITIONS ? edition.replace(/^EDITION_/, "") : `proto${syntax + 2}`;
  const file = create(FileDescriptorProto, {
    name: `${first.name}.built.proto`,
    package: scopeOf(first.name),
    ...choose(SYNTAXES, syntaxOf(first)),
  });
  for (const node of group) {
    if (scopeOf(node.source.name) !== file.package || syntaxOf(node.source) !== syntaxOf(first)) {
      const reason = `it forms a cycle with ${first.name}, so the two need one package and syntax`;
      throw new ProtobufError("import_cycle", reason, { path: node.source.name });
    }
    node.file = file;
    add(node, file.messageType, file.enumType);
  }
  return file;
}
