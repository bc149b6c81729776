import { findDescriptorOf } from "../descriptor/descriptor-of.js";
import type {
  Declaration,
  EnumDescriptor,
  FieldDescriptor,
  MessageDescriptor,
  ServiceDescriptor,
} from "../descriptor/types.js";
import { indent, quote } from "../fastpath/code.js";
import { emitCodec } from "../fastpath/emit.js";
import type { FieldRow } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";
import { typeOf } from "../reflect/type-of.js";
import { jsdoc } from "./jsdoc.js";
import { valueLiteral } from "./literals.js";
import type { ModuleScope } from "./module-scope.js";
import { enumAlias, fieldType, messageInterface, propertyKey, serviceType } from "./type-declarations.js";

/** Lets a bundler drop a definition that nothing uses. */
export const PURE = "/*@__PURE__*/";

/** An exported constant in the scope's language. `type` and `value` are called only where they are needed. */
export function constant(scope: ModuleScope, name: string, type: () => string, value: () => string): string {
  if (scope.language === "d.ts") return `export declare const ${name}: ${type()};`;
  return `export const ${name}${scope.language === "ts" ? `: ${type()}` : ""} = ${PURE} ${value()};`;
}

/** All that a module says of one declaration. */
export function define(scope: ModuleScope, declaration: Declaration): string[] {
  switch (declaration.kind) {
    case "message":
      return defineMessage(scope, declaration);
    case "enum":
      return defineEnum(scope, declaration);
    case "service":
      return defineService(scope, declaration);
    default:
      return defineExtension(scope, declaration);
  }
}

function defineMessage(scope: ModuleScope, message: MessageDescriptor): string[] {
  const name = scope.name(message);
  return [
    ...(scope.language === "js" ? [] : [...messageInterface(scope, message), ""]),
    ...jsdoc(message),
    constant(
      scope,
      name,
      () => `$.MessageType<${name}>`,
      () => messageCall(scope, typeOf(message), () => name),
    ),
    ...codecAlias(scope, message),
  ];
}

function codecAlias(scope: ModuleScope, declaration: Declaration): string[] {
  const [name, alias] = [scope.name(declaration), scope.nameInCodec(declaration)];
  return name === alias || scope.language === "d.ts" ? [] : [`const ${alias} = ${name};`];
}

function messageCall(scope: ModuleScope, type: MessageType, shape: () => string): string {
  const isTyped = scope.language === "ts";
  const refer = (other: MessageType) => {
    const declaration = other.source as Declaration;
    return scope.nameInCodec(declaration) + (declaration.kind === "extension" ? ".holder" : "");
  };
  const space = type.extensions;
  const ranges = space?.ranges.map((range) => `[${range.join(", ")}]`).join(", ");
  const parameters = [
    `${scope.name(scope.file)},`,
    `${quote(type.typeName)},`,
    "() => [",
    ...indent(type.table().map((row) => `${rowLiteral(scope, row)},`)),
    "],",
    ...emitCodec({ type, refer, isTyped }),
    ...(space ? [`${PURE} $.extensible([${ranges}]${space.isMessageSet ? ", true" : ""}),`] : []),
  ];
  return [`$.message${isTyped ? `<${shape()}>` : ""}(`, ...indent(parameters), ")"].join("\n");
}

function rowLiteral(scope: ModuleScope, [number, name, flags, details]: FieldRow): string {
  const entries = Object.entries(details ?? {}).map(([key, value]) => {
    const declaration = findDescriptorOf(value) as Declaration | undefined;
    return `${key}: ${declaration ? scope.name(declaration) : valueLiteral(value)}`;
  });
  return `[${number}, ${quote(name)}, ${flags}${details ? `, { ${entries.join(", ")} }` : ""}]`;
}

function defineEnum(scope: ModuleScope, enumDescriptor: EnumDescriptor): string[] {
  const { language } = scope;
  const name = scope.name(enumDescriptor);
  const values = enumDescriptor.values.flatMap((value) => [
    ...jsdoc(value),
    language === "d.ts"
      ? `readonly ${value.name}: ${value.number};`
      : `${value.name === "__proto__" ? '["__proto__"]' : value.name}: ${value.number},`,
  ]);
  const call = `${PURE} $.enumType(${scope.name(scope.file)}, ${quote(enumDescriptor.fullName)}, {`;
  return [
    ...jsdoc(enumDescriptor),
    language === "d.ts" ? `export declare const ${name}: {` : `export const ${name} = ${call}`,
    ...indent(values),
    { ts: "} as const);", js: "});", "d.ts": "};" }[language],
    ...(language === "js" ? [] : ["", ...enumAlias(scope, enumDescriptor)]),
  ];
}

function defineExtension(scope: ModuleScope, extension: FieldDescriptor): string[] {
  const extendee = scope.name(extension.containingMessage);
  const holder = () =>
    messageCall(scope, typeOf(extension).holder, () => `$.Holder<${fieldType(scope, extension)}>`);
  return [
    ...jsdoc(extension),
    constant(
      scope,
      scope.name(extension),
      () => `$.ExtensionType<${extendee}, ${fieldType(scope, extension)}>`,
      () => `$.extension(${extendee}, ${PURE} ${holder()})`,
    ),
    ...codecAlias(scope, extension),
  ];
}

function defineService(scope: ModuleScope, service: ServiceDescriptor): string[] {
  const methods = service.methods.map(
    ({ property, name, input, output, clientStreaming, serverStreaming }) => {
      const types = `input: ${scope.name(input)}, output: ${scope.name(output)}`;
      const streams = `clientStreaming: ${clientStreaming}, serverStreaming: ${serverStreaming}`;
      return `${propertyKey(property)}: { name: ${quote(name)}, ${types}, ${streams} },`;
    },
  );
  const call = [
    `$.service(${scope.name(scope.file)}, ${quote(service.fullName)}, {`,
    ...indent(methods),
    "})",
  ];
  return [
    ...jsdoc(service),
    constant(
      scope,
      scope.name(service),
      () => serviceType(scope, service),
      () => call.join("\n"),
    ),
  ];
}
