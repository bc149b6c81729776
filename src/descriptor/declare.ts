import {
  type DescriptorProto,
  type EnumDescriptorProto,
  FeatureSet_EnumType,
  type FieldDescriptorProto,
  type FileDescriptorProto,
  type ServiceDescriptorProto,
} from "../gen/google/protobuf/descriptor_pb.js";
import { camelCase } from "../message/layout.js";
import { defaultFeatures, editionOf, type Features, fieldFeatures, inheritFeatures } from "./features.js";
import { isIdentifier, NameClaims, qualify } from "./names.js";
import { DescriptorNode, invalidDescriptor, lookupBy, type Mutable, protoOf } from "./node.js";
import type {
  Declaration,
  Descriptor,
  EnumDescriptor,
  EnumValueDescriptor,
  FieldDescriptor,
  FileDescriptor,
  MessageDescriptor,
  MethodDescriptor,
  OneofDescriptor,
  ServiceDescriptor,
} from "./types.js";

const { freeze } = Object;
type Scope = FileDescriptor | MessageDescriptor;

/** The first pass of linking: a descriptor for each declaration, with all that needs no other type. */
export class Declarer {
  readonly file: Mutable<FileDescriptor>;
  /** Every descriptor made, parents first. */
  readonly all: Descriptor[] = [];
  private readonly declarations = new Map<string, Declaration>();

  constructor(proto: FileDescriptorProto) {
    const edition = editionOf(proto);
    const features = inheritFeatures(defaultFeatures(edition ?? 0), proto.options?.features);
    const packageName = proto.package ?? "";
    const file = new DescriptorNode(
      "file",
      proto,
      packageName,
      undefined,
      0,
      features,
    ) as unknown as Mutable<FileDescriptor>;
    this.file = file;
    this.all.push(file);
    if (!proto.name) throw invalidDescriptor(file, "a file has no name");
    if (edition === undefined) {
      const what =
        proto.syntax === "editions" ? `edition ${proto.edition}` : `syntax ${JSON.stringify(proto.syntax)}`;
      throw invalidDescriptor(file, `${what} is not supported`, "unsupported_edition");
    }
    if (packageName !== "" && !packageName.split(".").every(isIdentifier)) {
      throw invalidDescriptor(file, `${JSON.stringify(packageName)} is not a package name`);
    }
    file.package = packageName || undefined;
    file.edition = edition;
    file.declarations = this.declarations;
    this.declareScope(file, proto.messageType, proto);
    file.services = freeze(proto.service.map((service, index) => this.service(service, index)));
  }

  private node<D extends Descriptor>(
    kind: D["kind"],
    proto: ConstructorParameters<typeof DescriptorNode>[1],
    parent: Descriptor,
    index: number,
    features: Features = inheritFeatures(parent.features, proto.options?.features),
  ): Mutable<D> {
    const name = proto.name ?? "";
    if (!isIdentifier(name))
      throw invalidDescriptor(parent, `${JSON.stringify(name)} is not a valid ${kind} name`);
    const scope = kind === "enum_value" ? parent.parent! : parent;
    const node = new DescriptorNode(
      kind,
      proto,
      qualify(scope.fullName, name),
      parent,
      index,
      features,
    ) as unknown as D;
    this.all.push(node);
    if (kind === "message" || kind === "enum" || kind === "extension" || kind === "service") {
      if (this.declarations.has(node.fullName))
        throw invalidDescriptor(node, "it is declared twice", "duplicate_name");
      this.declarations.set(node.fullName, node as Declaration);
    }
    return node;
  }

  private declareScope(
    scope: Mutable<Scope>,
    messages: DescriptorProto[],
    proto: DescriptorProto | FileDescriptorProto,
  ) {
    scope.messages = freeze(messages.map((message, index) => this.message(message, scope, index)));
    scope.enums = freeze(proto.enumType.map((enumProto, index) => this.enum(enumProto, scope, index)));
    scope.extensions = freeze(
      proto.extension.map((field, index) => {
        const extension = this.field("extension", field, scope, index, undefined);
        extension.property = extension.fullName;
        return extension;
      }),
    );
  }

  private message(proto: DescriptorProto, parent: Scope, index: number): MessageDescriptor {
    const message = this.node<MessageDescriptor>("message", proto, parent, index);
    const oneofs = proto.oneofDecl.map((oneof, at) =>
      this.node<OneofDescriptor>("oneof", oneof, message, at),
    );
    const members = oneofs.map((): FieldDescriptor[] => []);
    const fields = proto.field.map((fieldProto, at) => {
      const { oneofIndex = -1 } = fieldProto;
      const field = this.field("field", fieldProto, message, at, oneofs[oneofIndex]);
      members[oneofIndex]?.push(field);
      return field;
    });
    for (const oneof of oneofs) {
      oneof.fields = freeze(members[oneof.index]!);
      oneof.isSynthetic = oneof.fields.some((field) => protoOf(field).proto3Optional);
      oneof.property = undefined;
    }
    for (const field of fields) field.realOneof = field.oneof?.isSynthetic ? undefined : field.oneof;
    message.fields = freeze(fields);
    message.oneofs = freeze(oneofs);
    message.realOneofs = freeze(oneofs.filter((oneof) => !oneof.isSynthetic));
    nameProperties(fields);
    const toRange = ({ start = 0, end = 0 }: { start?: number | undefined; end?: number | undefined }) =>
      freeze({ first: start, last: end - 1 });
    message.extensionRanges = freeze(proto.extensionRange.map(toRange));
    message.reservedRanges = freeze(proto.reservedRange.map(toRange));
    message.reservedNames = freeze([...proto.reservedName]);
    message.isMapEntry = proto.options?.mapEntry === true;
    message.isMessageSet = proto.options?.messageSetWireFormat === true;
    message.fieldByName = lookupBy(fields, (field) => field.name);
    message.fieldByNumber = lookupBy(fields, (field) => field.number);
    message.fieldByJsonName = lookupBy(fields, (field) => field.jsonName);
    message.fieldByProperty = lookupBy(fields, (field) => field.property);
    message.oneofByName = lookupBy(oneofs, (oneof) => oneof.name);
    this.declareScope(message, proto.nestedType, proto);
    return message;
  }

  private field(
    kind: FieldDescriptor["kind"],
    proto: FieldDescriptorProto,
    parent: Scope,
    index: number,
    oneof: OneofDescriptor | undefined,
  ): Mutable<FieldDescriptor> {
    const features = fieldFeatures((oneof ?? parent).features, proto);
    const field = this.node<FieldDescriptor>(kind, proto, parent, index, features);
    if (proto.oneofIndex !== undefined && !oneof) throw invalidDescriptor(field, "its oneof does not exist");
    field.number = proto.number ?? 0;
    field.jsonName = proto.jsonName ?? camelCase(field.name);
    field.oneof = oneof;
    field.realOneof = undefined;
    return field;
  }

  private enum(proto: EnumDescriptorProto, parent: Scope, index: number): EnumDescriptor {
    const node = this.node<EnumDescriptor>("enum", proto, parent, index);
    const values = proto.value.map((valueProto, at) => {
      const value = this.node<EnumValueDescriptor>("enum_value", valueProto, node, at);
      value.number = valueProto.number ?? 0;
      return value;
    });
    node.values = freeze(values);
    node.isClosed = node.features.enumType === FeatureSet_EnumType.CLOSED;
    node.reservedRanges = freeze(
      proto.reservedRange.map(({ start = 0, end = 0 }) => freeze({ first: start, last: end })),
    );
    node.reservedNames = freeze([...proto.reservedName]);
    node.valueByName = lookupBy(values, (value) => value.name);
    node.valueByNumber = lookupBy(values, (value) => value.number);
    return node;
  }

  private service(proto: ServiceDescriptorProto, index: number): ServiceDescriptor {
    const service = this.node<ServiceDescriptor>("service", proto, this.file, index);
    const methods = proto.method.map((methodProto, at) => {
      const method = this.node<MethodDescriptor>("method", methodProto, service, at);
      method.clientStreaming = methodProto.clientStreaming === true;
      method.serverStreaming = methodProto.serverStreaming === true;
      return method;
    });
    const claims = new NameClaims();
    // Sorted, so that the winner of a clash does not depend on the order of declaration.
    for (const method of [...methods].sort((a, b) => (a.name < b.name ? -1 : 1))) {
      method.property = claims.claim(camelCase(method.name).replace(/^./, (first) => first.toLowerCase()));
    }
    service.methods = freeze(methods);
    service.methodByName = lookupBy(methods, (method) => method.name);
    return service;
  }
}

/** In a clash the field beats the oneof, and the lower number the higher. */
function nameProperties(fields: Mutable<FieldDescriptor>[]): void {
  const claims = new NameClaims();
  const byNumber = [...fields].sort((a, b) => a.number - b.number);
  for (const field of byNumber) field.property = claims.claim(camelCase(field.name));
  for (const { realOneof } of byNumber) {
    if (realOneof)
      (realOneof as Mutable<OneofDescriptor>).property ??= claims.claim(camelCase(realOneof.name));
  }
}
