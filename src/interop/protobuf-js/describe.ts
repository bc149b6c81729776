import { descriptorOf } from "../../descriptor/descriptor-of.js";
import { qualify, scopeOf } from "../../descriptor/names.js";
import {
  type DescriptorProto,
  type EnumDescriptorProto,
  EnumOptions,
  EnumValueOptions,
  type FieldDescriptorProto,
  FieldOptions,
  FieldDescriptorProto_Type as FieldType,
  FieldDescriptorProto_Label as Label,
  MessageOptions,
  MethodOptions,
  OneofOptions,
  type ServiceDescriptorProto,
  ServiceOptions,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { isSigned } from "../../message/field-type.js";
import { camelCase } from "../../message/layout.js";
import type { MessageType } from "../../message/message-type.js";
import type { DynamicMessage, MessageInit } from "../../message/shape.js";
import { ProtobufError } from "../../wire/error.js";
import { encodeUtf8 } from "../../wire/utf8.js";
import { builtins } from "../builtins.js";
import { customOptions, nearestInt64, type Optioned, typedMessage } from "./options.js";
import * as js from "./reflection.js";

/** A custom option, which can be written into `target` only once its extension is linked. */
export interface PendingOption {
  owner: string;
  target: DynamicMessage;
  extension: string;
  value: unknown;
}

/** Turns one top-level declaration of protobuf.js into a descriptor, and notes what it refers to. */
export class Describer {
  /** The full names of the types and options that it uses. */
  readonly references = new Set<string>();
  readonly pendingOptions: PendingOption[] = [];
  readonly #isDeclared: (fullName: string) => boolean;
  readonly #skipsUnknownOptions: boolean;

  constructor(isDeclared: (fullName: string) => boolean, skipsUnknownOptions: boolean) {
    this.#isDeclared = isDeclared;
    this.#skipsUnknownOptions = skipsUnknownOptions;
  }

  message(type: js.JsType): MessageInit<DescriptorProto> {
    const fields = type.fieldsArray.filter(({ declaringField }) => !declaringField);
    const used = type.oneofsArray.filter(({ fieldsArray }) => fieldsArray.some(({ extend }) => !extend));
    const isSynthetic = ({ fieldsArray }: js.JsOneof) => isProto3Optional(fieldsArray[0]!);
    const oneofs = [...used.filter((oneof) => !isSynthetic(oneof)), ...used.filter(isSynthetic)];
    const toExclusive = ([start, last]: readonly [number, number]) => ({ start, end: last + 1 });
    return {
      name: type.name,
      field: fields.map((field) => ({
        ...this.field(field),
        oneofIndex: field.partOf && oneofs.indexOf(field.partOf),
      })),
      oneofDecl: oneofs.map((oneof) => ({
        name: isSynthetic(oneof) ? `_${js.fieldName(oneof.fieldsArray[0]!)}` : oneof.name,
        options: this.#options(OneofOptions, oneof),
      })),
      nestedType: [
        ...type.nestedArray.filter(js.isType).map((nested) => this.message(nested)),
        ...fields.filter(({ keyType }) => keyType).map((field) => this.#mapEntry(field)),
      ],
      enumType: type.nestedArray.filter(js.isEnum).map((nested) => this.enum(nested)),
      extension: type.nestedArray.filter(js.isField).map((nested) => this.field(nested)),
      extensionRange: type.extensions?.map(toExclusive),
      reservedRange: type.reserved?.filter((each) => typeof each !== "string").map(toExclusive),
      reservedName: type.reserved?.filter((each) => typeof each === "string"),
      options: this.#options(MessageOptions, type),
    };
  }

  field(field: js.JsField): MessageInit<FieldDescriptorProto> {
    const name = js.fieldName(field);
    const isRepeated = field.keyType !== undefined || field.rule === "repeated";
    const type = field.keyType
      ? { type: FieldType.TYPE_MESSAGE, typeName: `${field.parent.fullName}.${entryName(field)}` }
      : this.#type(field, field.type);
    return {
      name,
      number: field.id,
      label: isRepeated
        ? Label.LABEL_REPEATED
        : field.rule === "required"
          ? Label.LABEL_REQUIRED
          : Label.LABEL_OPTIONAL,
      ...type,
      extendee: field.extend && this.#refer(field.parent, field.extend),
      jsonName: (field.options?.json_name as string | undefined) ?? camelCase(name),
      defaultValue: defaultText(field, type.type),
      proto3Optional: isProto3Optional(field) || undefined,
      options: this.#options(FieldOptions, field),
    };
  }

  enum(source: js.JsEnum): MessageInit<EnumDescriptorProto> {
    return {
      name: source.name,
      value: Object.entries(source.values).map(([name, number]) => {
        const { valuesOptions = {} } = source;
        const options = Object.hasOwn(valuesOptions, name) ? (valuesOptions[name] ?? undefined) : undefined;
        return { name, number, options: this.#options(EnumValueOptions, source, { options }) };
      }),
      reservedRange: source.reserved
        ?.filter((each) => typeof each !== "string")
        .map(([start, end]) => ({ start, end })),
      reservedName: source.reserved?.filter((each) => typeof each === "string"),
      options: this.#options(EnumOptions, source),
    };
  }

  service(service: js.JsService): MessageInit<ServiceDescriptorProto> {
    return {
      name: service.name,
      method: service.methodsArray.map((method) => ({
        name: method.name,
        inputType: this.#refer(service.parent, method.requestType),
        outputType: this.#refer(service.parent, method.responseType),
        clientStreaming: method.requestStream,
        serverStreaming: method.responseStream,
        options: this.#options(MethodOptions, method),
      })),
      options: this.#options(ServiceOptions, service),
    };
  }

  #mapEntry(field: js.JsField): MessageInit<DescriptorProto> {
    const features = field.options?.features;
    const options = features ? typedMessage(descriptorOf(FieldOptions), { features }) : undefined;
    const part = (number: number, name: string, type: string) => ({
      name,
      jsonName: name,
      number,
      label: Label.LABEL_OPTIONAL,
      ...this.#type(field, type),
      options: options as object | undefined,
    });
    return {
      name: entryName(field),
      field: [part(1, "key", field.keyType!), part(2, "value", field.type)],
      options: { mapEntry: true },
    };
  }

  #type(field: js.JsField, name: string): { type: FieldType | undefined; typeName?: string } {
    if (SCALAR.test(name)) return { type: FieldType[`TYPE_${name.toUpperCase()}` as "TYPE_BOOL"] };
    const found = js.lookUp(field.parent, name);
    const kind = js.isGroup(field)
      ? FieldType.TYPE_GROUP
      : found && js.isEnum(found)
        ? FieldType.TYPE_ENUM
        : found && FieldType.TYPE_MESSAGE;
    return { type: kind, typeName: this.#refer(field.parent, name) };
  }

  /** A name that protobuf.js cannot find may be built in. If not, the linker reports it. */
  #refer(scope: js.JsNamespace, name: string): string {
    const found = js.lookUp(scope, name);
    const fullName = found ? js.nameOf(found) : this.#resolve(js.nameOf(scope), name);
    if (fullName === undefined) return name;
    this.references.add(fullName);
    return `.${fullName}`;
  }

  #resolve(innermost: string, name: string): string | undefined {
    for (let scope = name.startsWith(".") ? "" : innermost; ; scope = scopeOf(scope)) {
      const fullName = qualify(scope, name.replace(/^\./, ""));
      if (this.#isDeclared(fullName) || builtins().findDescriptor(fullName)) return fullName;
      if (scope === "") return undefined;
    }
  }

  #options(type: MessageType, source: js.JsObject, written: Optioned = source): object | undefined {
    const owner = js.nameOf(source);
    const target = typedMessage(descriptorOf(type), written.options ?? {});
    const custom = customOptions(written);
    for (const [name, value] of custom) {
      const extension = this.#resolve(scopeOf(owner), name);
      if (extension !== undefined) {
        this.references.add(extension);
        this.pendingOptions.push({ owner, target, extension, value });
      } else if (!this.#skipsUnknownOptions) {
        // To go on without it could leave a field that it marks as secret unmarked.
        const remedy = "load its file too, or pass allowUnresolvable to registryFromProtobufJs";
        throw new ProtobufError(
          "unknown_extension",
          `${owner} sets the option (${name}), which the root lacks: ${remedy}`,
        );
      }
    }
    return custom.length > 0 || Object.keys(target).length > 0 ? target : undefined;
  }
}

const SCALAR = /^(?:double|float|bool|string|bytes|(?:[us]?int|s?fixed)(?:32|64))$/;

function isProto3Optional(field: js.JsField): boolean {
  return field.options?.proto3_optional === true;
}

function entryName(field: js.JsField): string {
  return `${camelCase(`_${js.fieldName(field)}`)}Entry`;
}

/** A default as a descriptor spells it. */
function defaultText(field: js.JsField, type: FieldType | undefined): string | undefined {
  const value = field.options?.default;
  if (value == null) return undefined;
  if (type === FieldType.TYPE_BYTES) {
    const bytes = typeof value === "string" ? encodeUtf8(value) : (value as Uint8Array);
    return Array.from(bytes, (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  }
  if (typeof value !== "number") return String(value);
  if (type === FieldType.TYPE_ENUM) {
    const { values } = js.lookUp(field.parent, field.type) as js.JsEnum;
    return Object.keys(values).find((name) => values[name] === value) ?? String(value);
  }
  if (field.type.endsWith("64")) return String(nearestInt64(value, isSigned(type!)));
  return Object.is(value, -0) ? "-0" : String(value).replace("Infinity", "inf").replace("NaN", "nan");
}
