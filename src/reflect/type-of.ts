import { type EnumType, generatedOrigin } from "../descriptor/descriptor-of.js";
import { fieldRow, type TableContext } from "../descriptor/field-table.js";
import type {
  Declaration,
  EnumDescriptor,
  FieldDescriptor,
  FileDescriptor,
  MessageDescriptor,
  ServiceDescriptor,
} from "../descriptor/types.js";
import { compiledCodec } from "../fastpath/compile.js";
import { extensionSpace } from "../message/extension-space.js";
import { type ExtensionSpace, ExtensionType } from "../message/extension-type.js";
import type { FieldRow } from "../message/layout.js";
import { type Codec, MessageType } from "../message/message-type.js";
import type { TypeResolver } from "../message/options.js";
import type { ServiceType } from "../message/service-type.js";
import type { DynamicMessage } from "../message/shape.js";
import { enumSources, type Int64Form } from "../runtime/define.js";
import { invalidType } from "../wire/scalar-check.js";
import { interpretedCodec } from "./interpreter.js";

/** How the types of files that are loaded at run time work. */
export interface TypeOptions {
  /** `"compiled"`, the default, specialises code on a type's first use, and falls back where `eval` is forbidden. */
  codec?: "compiled" | "interpreted" | undefined;
  /** How 64-bit fields without a `jstype` are held. Default `"bigint"`. */
  int64?: Int64Form | undefined;
}

/** A misspelt choice must not pass for another: it decides whether `eval` is tried, and what 64-bit fields hold. */
export function checkTypeOptions({ codec, int64 }: TypeOptions): void {
  if (codec != null && !["compiled", "interpreted"].includes(codec))
    throw invalidType('the option codec to be "compiled" or "interpreted"', codec);
  if (int64 != null && !["bigint", "string", "number"].includes(int64))
    throw invalidType('the option int64 to be "bigint", "string" or "number"', int64);
}

interface FileSettings extends TypeOptions {
  home?: TypeResolver;
}

const settings = new WeakMap<FileDescriptor, FileSettings>();
const made = new WeakMap<Declaration, object>();

/** Chooses how the types of a newly linked file will work. `home` is the registry that it is loaded into. */
export function configureFile(file: FileDescriptor, options: TypeOptions, home: TypeResolver): void {
  settings.set(file, { codec: options.codec ?? "compiled", int64: options.int64, home });
}

/** The registry that a file was loaded into. A generated file has none. */
export function homeOf(file: FileDescriptor): TypeResolver | undefined {
  return settings.get(file)?.home;
}

/** A generated file whose bundle lacks some type gets it interpreted, since generated code never tries `eval`. */
function settingsOf(file: FileDescriptor): FileSettings {
  return settings.get(file) ?? { codec: "interpreted", int64: generatedOrigin(file)?.int64 };
}

/** True for a type that was loaded with `codec: "interpreted"`, for which nothing may use `eval`. */
export function isInterpreted(type: MessageType): boolean {
  return (
    type instanceof LoadedType && settings.get((type.source as Declaration).file)?.codec === "interpreted"
  );
}

/** The reverse of `descriptorOf`: the generated type if there is one, and else one that is made once. */
export function typeOf(message: MessageDescriptor): MessageType<DynamicMessage>;
export function typeOf(enumDescriptor: EnumDescriptor): EnumType;
export function typeOf(extension: FieldDescriptor): ExtensionType;
export function typeOf(service: ServiceDescriptor): ServiceType;
export function typeOf(declaration: Declaration): object {
  let type = made.get(declaration);
  if (type === undefined) {
    type = generatedOrigin(declaration.file)?.definitions.get(declaration.fullName) ?? make(declaration);
    made.set(declaration, type);
  }
  return type;
}

function make(declaration: Declaration): object {
  const { fullName: typeName } = declaration;
  switch (declaration.kind) {
    case "message": {
      const ranges = declaration.extensionRanges.map(({ first, last }) => [first, last + 1] as const);
      const { home } = settingsOf(declaration.file);
      const space = ranges.length
        ? extensionSpace(typeName, ranges, declaration.isMessageSet, home)
        : undefined;
      return loadedType(declaration, declaration.fields, space);
    }
    case "enum": {
      const values = Object.freeze(
        Object.fromEntries(declaration.values.map(({ name, number }) => [name, number])),
      );
      enumSources.set(values, { source: declaration, typeName });
      return values;
    }
    case "service": {
      const methods = declaration.methods.map(
        ({ property, name, input, output, clientStreaming, serverStreaming }) => [
          property,
          { name, input: typeOf(input), output: typeOf(output), clientStreaming, serverStreaming },
        ],
      );
      return { kind: "service", typeName, methods: Object.fromEntries(methods), source: declaration };
    }
    default:
      return new ExtensionType(
        typeOf(declaration.containingMessage),
        loadedType(declaration, [declaration], undefined),
      );
  }
}

/** A type whose codec is built when first asked for. After that it looks like a generated one. */
class LoadedType extends MessageType {}

for (const member of ["Blank", "read", "write"] as const) {
  Object.defineProperty(LoadedType.prototype, member, {
    get(this: LoadedType) {
      const isCompiled = settingsOf((this.source as Declaration).file).codec === "compiled";
      const codec: Codec<object> = (isCompiled && compiledCodec(this)) || interpretedCodec(this);
      for (const [name, value] of Object.entries(codec))
        Object.defineProperty(this, name, { value, writable: true });
      return codec[member];
    },
  });
}

function loadedType(
  source: Declaration,
  fields: readonly FieldDescriptor[],
  space: ExtensionSpace | undefined,
) {
  const table = (): FieldRow[] => {
    const context: TableContext = {
      int64: settingsOf(source.file).int64 ?? "bigint",
      messageType: (message) => typeOf(message),
      enumValues: (enumDescriptor) => typeOf(enumDescriptor),
    };
    return fields.map((field) => fieldRow(field, context));
  };
  return new LoadedType(source.fullName, source, table, space);
}
