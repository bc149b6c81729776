import { isBare } from "../descriptor/field-table.js";
import type {
  EnumDescriptor,
  FieldDescriptor,
  MessageDescriptor,
  OneofDescriptor,
  ServiceDescriptor,
} from "../descriptor/types.js";
import { indent, isPlainName, quote } from "../fastpath/code.js";
import { AS_NUMBER, AS_STRING } from "../message/field-type.js";
import { typeOf } from "../reflect/type-of.js";
import { jsdoc } from "./jsdoc.js";
import type { ModuleScope } from "./module-scope.js";

// The TypeScript types of a schema. They are flat, with nothing conditional or mapped, so that `tsc` stays quick.

export function propertyKey(name: string): string {
  return isPlainName(name) ? name : quote(name);
}

export function messageInterface(scope: ModuleScope, message: MessageDescriptor): string[] {
  const members = message.fields.flatMap((field) => {
    const oneof = field.realOneof;
    if (oneof) return oneof.fields[0] === field ? oneofMember(scope, oneof) : [];
    const type = fieldType(scope, field);
    const isOptional = field.hasPresence && !field.isRequired;
    return [
      ...jsdoc(field),
      `${propertyKey(field.property)}${isOptional ? `?: ${type} | undefined` : `: ${type}`};`,
    ];
  });
  const base = message.extensionRanges.length > 0 ? "$.ExtensibleMessage" : "$.Message";
  return [
    ...jsdoc(message),
    `export interface ${scope.name(message)} extends ${base}${irregularNames(message)} {`,
    ...indent(members),
    "}",
  ];
}

/** The type argument of `$.Message`: the proto names that cannot be told from their properties, if there are any. */
function irregularNames({ fields }: MessageDescriptor): string {
  const entries = fields
    .filter(
      ({ name, property }) => name !== property.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
    )
    .map(({ name, property }) => `${propertyKey(property)}: ${quote(name)}`);
  return entries.length > 0 ? `<{ ${entries.join("; ")} }>` : "";
}

function oneofMember(scope: ModuleScope, oneof: OneofDescriptor): string[] {
  const cases = oneof.fields.flatMap((field) => [
    "| {",
    ...indent(
      indent([...jsdoc(field), `case: ${quote(field.property)};`, `value: ${fieldType(scope, field)};`]),
    ),
    "  }",
  ]);
  return [...jsdoc(oneof), `${propertyKey(oneof.property!)}?:`, ...indent([...cases, "| undefined;"])];
}

/** The type of a set field or extension. */
export function fieldType(scope: ModuleScope, field: FieldDescriptor): string {
  if (isBare(field)) return fieldType(scope, field.message!.fields[0]!);
  const element = elementType(scope, field);
  return field.isMap ? `{ [key: string]: ${element} }` : field.isList ? `${element}[]` : element;
}

function elementType(scope: ModuleScope, field: FieldDescriptor): string {
  const { type, message, enum: enumDescriptor } = field.mapValue ?? field;
  const named = message ?? enumDescriptor;
  if (named) return scope.name(named);
  if (type.endsWith("64")) {
    const { flags } =
      field.kind === "extension"
        ? typeOf(field).field
        : typeOf(field.containingMessage).layout.fields[field.index]!;
    return flags & AS_STRING ? "string" : flags & AS_NUMBER ? "number" : "bigint";
  }
  return type === "string"
    ? "string"
    : type === "bool"
      ? "boolean"
      : type === "bytes"
        ? scope.bytesType
        : "number";
}

/** An open enum takes any number. `& {}` keeps the named ones visible to editors. */
export function enumAlias(scope: ModuleScope, enumDescriptor: EnumDescriptor): string[] {
  const numbers = [...new Set(enumDescriptor.values.map(({ number }) => `${number}`))];
  if (!enumDescriptor.isClosed) numbers.push("(number & {})");
  return [...jsdoc(enumDescriptor), `export type ${scope.name(enumDescriptor)} = ${numbers.join(" | ")};`];
}

export function serviceType(scope: ModuleScope, service: ServiceDescriptor): string {
  const methods = service.methods.flatMap((method) => {
    const parameters = [
      scope.name(method.input),
      scope.name(method.output),
      method.clientStreaming,
      method.serverStreaming,
    ];
    return [
      ...jsdoc(method),
      `readonly ${propertyKey(method.property)}: $.MethodType<${parameters.join(", ")}>;`,
    ];
  });
  return ["$.ServiceType<{", ...indent(methods), "}>"].join("\n");
}
