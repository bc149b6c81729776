import { TYPE_KEYWORDS } from "../compiler/field-types.js";
import { MAX_INT32 } from "../compiler/limits.js";
import { mapEntryNameOf } from "../compiler/names.js";
import { addSyntheticOneofs } from "../compiler/parse/message.js";
import { EnumPath, FilePath, MessagePath, ServicePath } from "../compiler/source-info/paths.js";
import {
  DescriptorProto,
  Edition,
  EnumDescriptorProto,
  FieldDescriptorProto,
  FileDescriptorProto,
  FieldDescriptorProto_Label as Label,
  type ServiceDescriptorProto,
  SourceCodeInfo_Location,
  SymbolVisibility,
  FieldDescriptorProto_Type as Type,
} from "../gen/google/protobuf/descriptor_pb.js";
import { create } from "../message/copy.js";
import { checkList, guardDepth } from "../message/input.js";
import type { MessageType } from "../message/message-type.js";
import type { MessageInit } from "../message/shape.js";
import { checkString } from "../wire/scalar-check.js";
import { MAX_FIELD_NUMBER } from "../wire/wire-type.js";
import type { FileImports } from "./file-imports.js";
import type {
  EnumSpec,
  ExtensionSpec,
  FieldSpec,
  FileSpec,
  MessageSpec,
  ScopeSpec,
  ServiceSpec,
  TypeSpec,
} from "./spec.js";
import { checkKeys, choose, defaultText, mapNamed, toRange } from "./spec-values.js";

export const SYNTAXES = {
  proto2: { syntax: "proto2" },
  proto3: { syntax: "proto3" },
  2023: { syntax: "editions", edition: Edition.EDITION_2023 },
  2024: { syntax: "editions", edition: Edition.EDITION_2024 },
  2026: { syntax: "editions", edition: Edition.EDITION_2026 },
} as const;
const LABELS = {
  optional: Label.LABEL_OPTIONAL,
  required: Label.LABEL_REQUIRED,
  repeated: Label.LABEL_REPEATED,
};
const VISIBILITIES = { export: SymbolVisibility.VISIBILITY_EXPORT, local: SymbolVisibility.VISIBILITY_LOCAL };

/** The descriptor that the parser would give for the schema that a spec stands for. */
export function specToProto(spec: FileSpec, imports: FileImports): FileDescriptorProto {
  return guardDepth(() => new SpecReader(spec, imports).file());
}

type Path = readonly number[];

class SpecReader {
  private readonly spec: FileSpec;
  private readonly imports: FileImports;
  private readonly comments: SourceCodeInfo_Location[] = [];

  constructor(spec: FileSpec, imports: FileImports) {
    this.spec = spec;
    this.imports = imports;
  }

  file(): FileDescriptorProto {
    const { spec } = this;
    const keys = "name package syntax imports messages enums extensions services";
    const { options } = this.common(spec, keys, [FilePath.syntax]);
    const { messages, ...scope } = this.scope(spec, [], FilePath);
    return this.create(FileDescriptorProto, {
      name: checkString(spec.name),
      package: spec.package,
      ...choose(SYNTAXES, spec.syntax ?? "proto3"),
      options,
      messageType: messages,
      ...scope,
      service: mapNamed(spec.services, (name, each, index) =>
        this.service(name, each, [FilePath.service, index]),
      ),
      dependency: this.imports.names(),
      sourceCodeInfo: this.comments.length > 0 ? { location: this.comments } : undefined,
    });
  }

  private create<T>(type: MessageType<T>, init: MessageInit<NoInfer<T>>): T {
    return create(type, init as never, { registry: this.imports.registry });
  }

  /** Checks a spec's keys, notes its comment, and gives its options. */
  private common<Options>(
    spec: { options?: Options; comment?: string | undefined },
    keys: string,
    path: Path,
  ) {
    const { options, comment } = checkKeys(spec, `${keys} options comment`.trim());
    if (comment !== undefined) {
      const lines = checkString(comment).split(/\r?\n/);
      const leadingComments = lines.map((line) => `${line && ` ${line}`}\n`).join("");
      this.comments.push(create(SourceCodeInfo_Location, { path, leadingComments }));
    }
    return { options };
  }

  private scope(spec: ScopeSpec, path: Path, lists: typeof FilePath | typeof MessagePath) {
    return {
      messages: mapNamed(spec.messages, (name, each, at) =>
        this.message(name, each, [...path, lists.message, at]),
      ),
      enumType: mapNamed(spec.enums, (name, each, at) => this.enum(name, each, [...path, lists.enum, at])),
      extension: mapNamed(spec.extensions, (name, each, at) => {
        const extension = this.field(name, each, "extendee", [...path, lists.extension, at]);
        return { ...extension, extendee: this.imports.nameOf(each.extendee) };
      }),
    };
  }

  private message(name: string, spec: MessageSpec, path: Path): DescriptorProto {
    const keys = "fields oneofs messages enums extensions extensionRanges reserved visibility";
    const { options } = this.common(spec, keys, path);
    const max = options?.messageSetWireFormat ? MAX_INT32 - 1 : MAX_FIELD_NUMBER;
    const oneofs = new Map<string, number>();
    const indexOf = (oneof: string) => oneofs.get(oneof) ?? oneofs.set(oneof, oneofs.size).size - 1;
    const entries: DescriptorProto[] = [];
    const field = mapNamed(spec.fields, (fieldName, each, index) => {
      const proto = this.field(fieldName, each, "key oneof jsonName", [...path, MessagePath.field, index]);
      proto.jsonName = each.jsonName;
      if (each.oneof !== undefined) proto.oneofIndex = indexOf(checkString(each.oneof));
      if (each.key !== undefined) entries.push(this.mapEntry(proto, each));
      return proto;
    });
    const annotated = new Map(
      mapNamed(spec.oneofs, (oneof, each) => [
        oneof,
        this.common(each, "", [...path, MessagePath.oneof, indexOf(oneof)]),
      ]),
    );
    const { messages, ...scope } = this.scope(spec, path, MessagePath);
    const message = this.create(DescriptorProto, {
      name,
      options,
      field,
      oneofDecl: Array.from(oneofs.keys(), (oneof) => ({ name: oneof, ...annotated.get(oneof) })),
      nestedType: [...messages, ...entries],
      ...scope,
      extensionRange: checkList(spec.extensionRanges ?? []).map((range) => toRange(range as number, max, 1)),
      ...typeParts(spec, max, 1),
    });
    addSyntheticOneofs(message);
    return message;
  }

  private field(
    name: string,
    spec: FieldSpec | ExtensionSpec,
    keys: string,
    path: Path,
  ): FieldDescriptorProto {
    const { options } = this.common(spec, `number type label group default ${keys}`, path);
    const { key, oneof } = spec as FieldSpec;
    if (key !== undefined || oneof !== undefined)
      checkKeys(spec, `number type ${key ? "key" : "oneof group default"} jsonName options comment`);
    return this.create(FieldDescriptorProto, {
      name,
      options,
      number: spec.number,
      label: choose(LABELS, spec.label ?? "optional"),
      ...this.typeOf(spec.type),
      ...(spec.group && { type: Type.TYPE_GROUP }),
      defaultValue: defaultText(spec),
      proto3Optional: (spec.label === "optional" && (this.spec.syntax ?? "proto3") === "proto3") || undefined,
    });
  }

  private typeOf(type: FieldSpec["type"]): { type: Type } | { typeName: string } {
    const scalar = TYPE_KEYWORDS.get(type as string);
    return scalar ? { type: scalar } : { typeName: this.imports.nameOf(type) };
  }

  /** Turns `field` into a list of the entry that is returned. */
  private mapEntry(field: FieldDescriptorProto, { key, type }: FieldSpec): DescriptorProto {
    const name = mapEntryNameOf(field.name!);
    const features = field.options?.features;
    const part = { label: Label.LABEL_OPTIONAL, options: features && { features } };
    Object.assign(field, { label: Label.LABEL_REPEATED, type: undefined, typeName: name });
    return this.create(DescriptorProto, {
      name,
      options: { mapEntry: true },
      field: [
        { name: "key", number: 1, ...part, ...this.typeOf(key!) },
        { name: "value", number: 2, ...part, ...this.typeOf(type) },
      ],
    });
  }

  private enum(name: string, spec: EnumSpec, path: Path): EnumDescriptorProto {
    return this.create(EnumDescriptorProto, {
      name,
      ...this.common(spec, "values reserved visibility", path),
      value: mapNamed(spec.values, (valueName, each, index) => {
        const value = typeof each === "number" ? { number: each } : each;
        return {
          name: valueName,
          ...this.common(value, "number", [...path, EnumPath.value, index]),
          number: value.number,
        };
      }),
      ...typeParts(spec, MAX_INT32, 0),
    });
  }

  private service(name: string, spec: ServiceSpec, path: Path): MessageInit<ServiceDescriptorProto> {
    const { options } = this.common(spec, "methods", path);
    const method = mapNamed(spec.methods, (methodName, each, index) => ({
      name: methodName,
      ...this.common(each, "input output clientStreaming serverStreaming", [
        ...path,
        ServicePath.method,
        index,
      ]),
      inputType: this.imports.nameOf(each.input),
      outputType: this.imports.nameOf(each.output),
      clientStreaming: each.clientStreaming || undefined,
      serverStreaming: each.serverStreaming || undefined,
    }));
    return { name, options, method };
  }
}

/** What messages and enums share. */
function typeParts(
  { reserved = [], visibility }: Omit<TypeSpec<never>, "options">,
  max: number,
  extra: number,
) {
  checkList(reserved);
  return {
    reservedName: reserved.filter((each) => typeof each === "string"),
    reservedRange: reserved
      .filter((each) => typeof each !== "string")
      .map((range) => toRange(range, max, extra)),
    visibility: visibility === undefined ? undefined : choose(VISIBILITIES, visibility),
  };
}
