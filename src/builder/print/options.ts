import type { FieldDescriptor, FileDescriptor } from "../../descriptor/types.js";
import { decode } from "../../message/decode.js";
import { encode } from "../../message/encode.js";
import type { MessageType } from "../../message/message-type.js";
import type { TypeResolver } from "../../message/options.js";
import { resolverFor } from "../../reflect/file-resolver.js";
import { formatPath } from "../../reflect/path.js";
import { reflect } from "../../reflect/view/message.js";
import type { ElementValue, MessageView } from "../../reflect/view/types.js";
import { walk } from "../../reflect/walk.js";
import { quoteBytes } from "../../text/print-scalar.js";
import { formatDouble, formatFloat } from "../../text/syntax/numbers.js";
import { escapeBytes, textToByteString } from "../../text/syntax/strings.js";
import { toText } from "../../text/to-text.js";
import { ProtobufError } from "../../wire/error.js";
import type { NameShortener } from "./names.js";

export interface ProtoTextOptions {
  /** Knows custom options that the file's imports lack, such as those of `import option` in generated code. */
  registry?: TypeResolver | undefined;
  /** Leave out a custom option that cannot be named, instead of throwing. */
  ignoreUnknownOptions?: boolean | undefined;
}

/** `name = value`, and its path in source info below the options. */
export interface Assignment {
  text: string;
  path: number[];
}

/** Text as a string literal of a schema. What is printable stays as it is. */
export function quoteText(text: string): string {
  return `"${text.replace(/["\\\p{Cc}\p{Surrogate}\u2028\u2029]/gu, (char) => escapeBytes(textToByteString(char)))}"`;
}

/** Prints the options of one file's declarations. */
export class OptionPrinter {
  private readonly names: NameShortener;
  private readonly resolver: TypeResolver;
  /** Resolves no `Any`, whose bytes then stay exactly as they are. */
  private readonly registry: TypeResolver;
  private readonly ignoresUnknown: boolean;

  constructor(file: FileDescriptor, names: NameShortener, options: ProtoTextOptions) {
    this.names = names;
    this.resolver = resolverFor(file, options.registry);
    this.registry = { ...this.resolver, findMessageType: () => undefined };
    this.ignoresUnknown = options.ignoreUnknownOptions === true;
  }

  /** `scope` is the full name of the declaration that has `options`, which are a message of `builtinType`. */
  print(builtinType: MessageType, options: object | undefined, scope: string): Assignment[] {
    if (options === undefined) return [];
    const settings = { registry: this.registry, allowPartial: true };
    const type = this.resolver.findMessageType(builtinType.typeName) ?? builtinType;
    const message = decode(type, encode(builtinType, options, settings), settings);
    if (!this.ignoresUnknown) {
      walk(
        type,
        message,
        (_, path) => {
          if (path.at(-1)?.kind !== "unknown") return;
          const reason = `the option ${formatPath(path)} has no name here; pass a registry that has it, or ignoreUnknownOptions`;
          throw new ProtobufError("unknown_extension", reason, { path: scope });
        },
        settings,
      );
    }
    return this.assignments(reflect(type, message, settings) as MessageView, scope, "", []);
  }

  private assignments(view: MessageView, scope: string, prefix: string, path: number[]): Assignment[] {
    return [...view].flatMap(([field, value]): Assignment[] => {
      const name =
        prefix + (field.kind === "field" ? field.name : `(${this.names.nameOf(field, scope, true)})`);
      const own = [...path, field.number];
      if (field.isList) {
        const items = [...(value as Iterable<ElementValue>)];
        return items.map((item, index) => ({
          text: `${name} = ${this.value(field, item)}`,
          path: [...own, index],
        }));
      }
      // Features are set one by one, as people write them.
      const parts =
        /^features(?:$|\.)/.test(name) && field.message
          ? this.assignments(value as MessageView, scope, `${name}.`, own)
          : [];
      return parts.length > 0
        ? parts
        : [{ text: `${name} = ${this.value(field, value as ElementValue)}`, path: own }];
    });
  }

  private value(field: FieldDescriptor, value: ElementValue): string {
    if (typeof value === "string") return field.type === "string" ? quoteText(value) : value;
    if (value instanceof Uint8Array) return quoteBytes(value);
    if (typeof value === "object") {
      const lines = toText(value.type, value.message, { registry: this.registry, allowPartial: true })
        .split("\n")
        .slice(0, -1);
      if (lines.length < 2) return lines.length === 0 ? "{}" : `{ ${lines[0]} }`;
      return `{\n  ${lines.join("\n  ")}\n}`;
    }
    if (field.enum) return field.enum.valueByNumber(value as number)?.name ?? `${value}`;
    if (field.type !== "double" && field.type !== "float") return `${value}`;
    return Object.is(value, -0)
      ? "-0.0"
      : (field.type === "float" ? formatFloat : formatDouble)(value as number);
  }
}
