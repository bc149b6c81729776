import { MAX_INT32 } from "../../compiler/limits.js";
import {
  EnumPath,
  FilePath,
  MessagePath,
  MethodPath,
  OneofPath,
  ServicePath,
} from "../../compiler/source-info/paths.js";
import { isIdentifier } from "../../descriptor/names.js";
import { invalidDescriptor, optionsTypeOf, protoOf } from "../../descriptor/node.js";
import { sourcePathOf } from "../../descriptor/source-info.js";
import type {
  Descriptor,
  EnumDescriptor,
  FieldDescriptor,
  FileDescriptor,
  MessageDescriptor,
  NumberRange,
  ServiceDescriptor,
} from "../../descriptor/types.js";
import {
  Edition,
  ExtensionRangeOptions,
  FieldDescriptorProto_Type,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { camelCase } from "../../message/layout.js";
import { quoteBytes } from "../../text/print-scalar.js";
import { MAX_FIELD_NUMBER } from "../../wire/wire-type.js";
import { NameShortener } from "./names.js";
import { OptionPrinter, type ProtoTextOptions, quoteText } from "./options.js";
import { SourceMap } from "./source-map.js";
import { interleave, type Statement } from "./statements.js";

const VISIBILITY = ["", "local ", "export "];

/** Turns the declarations of one file into statements. */
export class DeclarationPrinter {
  readonly source: SourceMap;
  private readonly names: NameShortener;
  private readonly options: OptionPrinter;
  private readonly usesEditions: boolean;

  constructor(file: FileDescriptor, options: ProtoTextOptions) {
    this.source = new SourceMap(protoOf(file));
    this.names = new NameShortener(file);
    this.options = new OptionPrinter(file, this.names, options);
    this.usesEditions = file.edition >= Edition.EDITION_2023;
  }

  /** The enums, messages and extensions of a scope. `fields` may have declared some of the messages. */
  scope(scope: FileDescriptor | MessageDescriptor, fields: readonly FieldDescriptor[] = []): Statement[][] {
    const implied = new Set([...fields, ...scope.extensions].map(impliedMessage));
    const listPath = [...sourcePathOf(scope), (scope.kind === "file" ? FilePath : MessagePath).extension];
    const blocks = this.source.runs(listPath, scope.extensions, (each) => each.containingMessage);
    return [
      scope.enums.map((each) => this.enum(each)),
      scope.messages.filter((each) => !implied.has(each)).map((each) => this.message(each)),
      blocks.map(({ items, ...origin }) => ({
        ...origin,
        text: `extend ${this.names.nameOf(items[0]!.containingMessage, scope.fullName)}`,
        ...this.members(items),
      })),
    ];
  }

  message(message: MessageDescriptor): Statement {
    const path = sourcePathOf(message);
    const { extensionRange, visibility = 0 } = protoOf(message);
    const max = message.isMessageSet ? MAX_INT32 - 1 : MAX_FIELD_NUMBER;
    const fields = message.fields.flatMap((field): Statement[] => {
      const oneof = field.realOneof;
      if (oneof === undefined) return [this.field(field)];
      if (oneof.fields[0] !== field) return [];
      const { body, declares } = this.members(oneof.fields);
      const whole = interleave([this.optionStatements(oneof, OneofPath.options), body]);
      return [{ ...this.origin(oneof), text: `oneof ${oneof.name}`, body: whole, declares }];
    });
    const ranges = message.extensionRanges.map((range, index) => {
      const options = this.options.print(
        ExtensionRangeOptions,
        extensionRange[index]!.options,
        message.fullName,
      );
      return { range, options: bracketed(options.map(({ text }) => text)) };
    });
    const extensions = this.source
      .runs([...path, MessagePath.extensionRange], ranges, ({ options }) => options)
      .map(({ items, ...origin }) => ({
        ...origin,
        text: `extensions ${items.map(({ range }) => rangeText(range, max)).join(", ")}${items[0]!.options}`,
      }));
    const body = interleave([
      this.optionStatements(message, MessagePath.options),
      fields,
      extensions,
      ...this.reserved(message, MessagePath, max),
      ...this.scope(message, message.fields),
    ]);
    const text = `${VISIBILITY[visibility]}message ${message.name}`;
    return { ...this.origin(message), text, body, declares: [message.index] };
  }

  enum(descriptor: EnumDescriptor): Statement {
    const values = descriptor.values.map((value) => ({
      ...this.origin(value),
      text: `${value.name} = ${value.number}${bracketed(this.assignments(value).map(({ text }) => text))}`,
    }));
    const options = this.optionStatements(descriptor, EnumPath.options);
    return {
      ...this.origin(descriptor),
      text: `${VISIBILITY[protoOf(descriptor).visibility ?? 0]}enum ${descriptor.name}`,
      body: interleave([options, values, ...this.reserved(descriptor, EnumPath, MAX_INT32)]),
    };
  }

  service(service: ServiceDescriptor): Statement {
    const side = (streams: boolean, type: MessageDescriptor) =>
      `(${streams ? "stream " : ""}${this.names.nameOf(type, service.fullName)})`;
    const methods = service.methods.map((method) => ({
      ...this.origin(method),
      text: `rpc ${method.name}${side(method.clientStreaming, method.input)} returns ${side(method.serverStreaming, method.output)}`,
      body: protoOf(method).options && this.optionStatements(method, MethodPath.options),
    }));
    const body = interleave([this.optionStatements(service, ServicePath.options), methods]);
    return { ...this.origin(service), text: `service ${service.name}`, body };
  }

  /** `number` is that of the `options` field in the declaration's proto. */
  optionStatements(owner: Descriptor, number: number): Statement[] {
    return this.assignments(owner).map(({ text, path }) => ({
      comments: this.source.at([...sourcePathOf(owner), number, ...path]).comments,
      text: `option ${text}`,
    }));
  }

  private assignments(owner: Descriptor) {
    return this.options.print(optionsTypeOf(owner), protoOf(owner).options, owner.fullName);
  }

  private origin(descriptor: Descriptor) {
    return this.source.at(sourcePathOf(descriptor));
  }

  private members(fields: readonly FieldDescriptor[]) {
    const body = fields.map((field) => this.field(field));
    return { body, declares: body.flatMap(({ declares = [] }) => declares) };
  }

  private field(field: FieldDescriptor): Statement {
    const typeOf = ({ message, enum: named, type }: FieldDescriptor) =>
      (message ?? named) ? this.names.nameOf((message ?? named)!, field.parent.fullName) : type;
    const isRequired = field.isRequired && !this.usesEditions;
    const label = field.isList
      ? "repeated "
      : isRequired
        ? "required "
        : field.hasOptionalKeyword
          ? "optional "
          : "";
    const end = ` = ${field.number}${bracketed([
      ...(field.hasDefault ? [`default = ${defaultText(field)}`] : []),
      ...(field.jsonName === camelCase(field.name) ? [] : [`json_name = ${quoteText(field.jsonName)}`]),
      ...this.assignments(field).map(({ text }) => text),
    ])}`;
    const implied = impliedMessage(field);
    if (implied && !field.isMap)
      return { ...this.message(implied), text: `${label}group ${implied.name}${end}` };
    const type = field.isMap ? `map<${field.mapKey!.type}, ${typeOf(field.mapValue!)}>` : typeOf(field);
    return {
      ...this.origin(field),
      text: `${label}${type} ${field.name}${end}`,
      declares: implied && [implied.index],
    };
  }

  private reserved(
    type: MessageDescriptor | EnumDescriptor,
    lists: typeof MessagePath | typeof EnumPath,
    max: number,
  ) {
    const statements = <Item>(list: number, items: readonly Item[], print: (item: Item) => string) =>
      this.source
        .runs([...sourcePathOf(type), list], items)
        .map(({ items: run, ...origin }) => ({ ...origin, text: `reserved ${run.map(print).join(", ")}` }));
    return [
      statements(lists.reservedRange, type.reservedRanges, (range) => rangeText(range, max)),
      statements(lists.reservedName, type.reservedNames, (name) =>
        this.usesEditions ? identifier(type, name) : quoteText(name),
      ),
    ];
  }
}

/** The message that a map or a group declares by itself. */
function impliedMessage(field: FieldDescriptor): MessageDescriptor | undefined {
  const { message } = field;
  if (!field.isMap && protoOf(field).type !== FieldDescriptorProto_Type.TYPE_GROUP) return undefined;
  if (
    message!.parent === field.parent &&
    (field.isMap || field.textName === message!.name || field.kind === "extension")
  )
    return message;
  throw invalidDescriptor(
    field,
    "no schema can say this: the type of a map or group must be declared beside it",
  );
}

function bracketed(options: readonly string[]): string {
  if (options.length === 0) return "";
  const joined = options.join(", ");
  if (options.length === 1 || (joined.length <= 60 && !joined.includes("\n"))) return ` [${joined}]`;
  return ` [\n  ${options.join(",\n").replaceAll("\n", "\n  ")}\n]`;
}

function rangeText({ first, last }: NumberRange, max: number): string {
  return first === last ? `${first}` : `${first} to ${last === max ? "max" : last}`;
}

/** The linker has checked that the text of a number or a bool is one. */
function defaultText(field: FieldDescriptor): string {
  const text = protoOf(field).defaultValue!;
  if (field.type === "string") return quoteText(text);
  if (field.type === "bytes") return quoteBytes(field.defaultValue as Uint8Array);
  return field.type === "enum" ? identifier(field, text) : text.toLowerCase();
}

function identifier(where: Descriptor, name: string): string {
  if (isIdentifier(name)) return name;
  throw invalidDescriptor(where, `no schema can say this: ${JSON.stringify(name)} is not an identifier`);
}
