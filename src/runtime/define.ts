import { plainConstructor } from "../message/choice.js";
import { extensionSpace } from "../message/extension-space.js";
import { type ExtensionRange, type ExtensionSpace, ExtensionType } from "../message/extension-type.js";
import type { FieldRow } from "../message/layout.js";
import { type Codec, MessageType } from "../message/message-type.js";
import type { ServiceType } from "../message/service-type.js";
import type { WriteState } from "../message/write-state.js";
import { ProtobufError } from "../wire/error.js";

/** Goes up whenever generated code starts to use something new here. Nothing is ever taken away. */
export const RUNTIME_VERSION = 1;

/** Code that is too new fails to type-check, with the remedy in the message. */
type Supported<Version> = Version extends 1
  ? Version
  : "This file needs a newer tagwire: update the tagwire package";

/** How 64-bit fields without a `jstype` are held. */
export type Int64Form = "bigint" | "string" | "number";

/** A generated file. Its descriptor stays text until reflection asks for it. */
export interface GeneratedFile {
  readonly kind: "generated";
  readonly name: string;
  /** The `FileDescriptorProto`, in base64. */
  readonly descriptor: string;
  readonly imports: readonly GeneratedFile[];
  readonly int64: Int64Form;
  /** What the file defined, by full name. A bundler may have dropped some. */
  readonly definitions: Map<string, object>;
}

export function file<const Version extends number>(
  version: Supported<Version>,
  name: string,
  descriptor: string,
  imports: readonly GeneratedFile[],
  int64: Int64Form = "bigint",
): GeneratedFile {
  if ((version as number) > RUNTIME_VERSION) {
    const reason = `${name} needs runtime version ${version}: update the tagwire package`;
    throw new ProtobufError("runtime_too_old", reason);
  }
  return { kind: "generated", name, descriptor, imports, int64, definitions: new Map() };
}

/** A message as `write` gets it: nothing about its values is known yet. */
type Unchecked<T> = { readonly [K in keyof T]?: unknown };

export function message<T>(
  source: GeneratedFile,
  typeName: string,
  table: () => readonly FieldRow[],
  blank: (this: { -readonly [K in keyof T]?: unknown }) => void,
  read: Codec<T>["read"],
  write: (state: WriteState, end: number, depth: number, message: Unchecked<T>) => number,
  extensions?: (typeName: string) => ExtensionSpace,
): MessageType<T> {
  const type = new MessageType<T>(typeName, source, table, extensions?.(typeName));
  type.Blank = plainConstructor(blank);
  type.read = read;
  type.write = write as Codec<T>["write"];
  source.definitions.set(typeName, type);
  return type;
}

export function extensible(
  ranges: readonly ExtensionRange[],
  isMessageSet = false,
): (typeName: string) => ExtensionSpace {
  return (typeName) => extensionSpace(typeName, ranges, isMessageSet);
}

/** The one-field message that carries an extension's value through the codec. */
export interface Holder<Value> {
  value?: Value | undefined;
  $unknown?: Uint8Array | undefined;
}

export function extension<Extendee, Value>(
  extendee: MessageType<Extendee>,
  holder: MessageType<Holder<Value>>,
): ExtensionType<Extendee, Value> {
  const defined = new ExtensionType(extendee, holder);
  extendee.extensions?.remember(defined as ExtensionType);
  (holder.source as GeneratedFile).definitions.set(holder.typeName, defined);
  return defined;
}

/** Where each enum object comes from, kept outside it so that it holds its values and nothing else. */
export const enumSources: WeakMap<object, { source: object; typeName: string }> = /*@__PURE__*/ new WeakMap();

export function enumType<const Values extends object>(
  source: GeneratedFile,
  typeName: string,
  values: Values,
): Values {
  enumSources.set(values, { source, typeName });
  source.definitions.set(typeName, values);
  return Object.freeze(values);
}

export function service<Methods>(
  source: GeneratedFile,
  typeName: string,
  methods: Methods,
): ServiceType<Methods> {
  const defined = { kind: "service", typeName, methods, source } as const;
  source.definitions.set(typeName, defined);
  return defined;
}
