import { isUtf8 } from "node:buffer";
import { descriptorOf } from "../../descriptor/descriptor-of.js";
import { isWrapper } from "../../descriptor/field-table.js";
import { typeNumberOf } from "../../descriptor/link-field.js";
import type { FieldDescriptor, MessageDescriptor } from "../../descriptor/types.js";
import { ANY } from "../../mask/packed.js";
import { isPackable, wireTypeOf } from "../../message/field-type.js";
import { ITEM_MESSAGE, ITEM_START, readItem } from "../../message/message-set.js";
import type { TypeResolver } from "../../message/options.js";
import { typeNameOf } from "../../reflect/any.js";
import { invalidUtf8, readLengthEnd, tooDeep } from "../../wire/cursor.js";
import { joinPath, ProtobufError } from "../../wire/error.js";
import { Reader } from "../../wire/reader.js";
import { decodeUtf8 } from "../../wire/utf8.js";
import { DEFAULT_MAX_DEPTH, makeTag, WireType } from "../../wire/wire-type.js";
import { guessesMessage, isText, readTyped, readUntyped, showBytes, showText } from "./values.js";

const WIRE_TYPE_NAMES = ["varint", "fixed64", "len", "group", "", "fixed32"];

export type Lines = Generator<string, void>;

/** One message being shown. */
interface Scope {
  type: MessageDescriptor | undefined;
  level: number;
  path: string;
  /** In an `Any` or a MessageSet's item: the tag whose bytes are a message, and its type. */
  payload?: { tag: number; type: MessageDescriptor | undefined } | undefined;
}

/** One field being shown. */
interface Site {
  offset: number;
  tag: number;
  field: FieldDescriptor | undefined;
  note: string;
  scope: Scope;
}

/** Lists wire bytes as lines. A fault ends the message that it is in, and the one around that goes on. */
export class Tree {
  /** The first fault met. */
  fault: ProtobufError | undefined;
  private readonly registry: TypeResolver | undefined;
  /** The most bytes shown of one value. */
  private readonly limit: number;
  /** Added to each offset, for bytes that were cut from a stream. */
  base = 0;

  constructor(registry: TypeResolver | undefined, limit: number) {
    this.registry = registry;
    this.limit = limit;
  }

  *message(reader: Reader, type: MessageDescriptor | undefined): Lines {
    yield* this.body(reader, { type, level: 0, path: "" });
  }

  private line(offset: number | undefined, { level }: Scope, text: string, note = ""): string {
    const column = `${offset === undefined ? "" : this.base + offset}`.padStart(6);
    return `${column}  ${"  ".repeat(level)}${text}${note && `  # ${note}`}`;
  }

  private *body(reader: Reader, scope: Scope): Lines {
    const reached = { path: scope.path };
    try {
      yield* this.fields(reader, scope, 0, reached);
    } catch (error) {
      if (!(error instanceof ProtobufError)) throw error;
      const offset = error.offset ?? reader.position;
      const rest = reader.bytes.subarray(Math.max(offset, reader.position), reader.end);
      const left = rest.length > 0 ? `; not read: ${showBytes(rest, this.limit)}` : "";
      this.record(error, offset, reached.path);
      yield this.line(offset, scope, `! stopped at byte ${this.base + offset}: ${error.reason}${left}`);
    }
  }

  private record({ code, reason }: ProtobufError, offset: number, path: string): void {
    this.fault ??= new ProtobufError(code, reason, { offset: this.base + offset, path });
  }

  private *fields(reader: Reader, scope: Scope, endTag: number, reached: { path: string }): Lines {
    if (scope.level > DEFAULT_MAX_DEPTH) throw tooDeep(reader.position);
    for (let offset = reader.position, tag: number; (tag = reader.tag(endTag)); offset = reader.position) {
      const site = this.identify(offset, tag, scope);
      const { field } = site;
      const wireType = tag & 7;
      const inner = {
        type: field?.message,
        level: scope.level + 1,
        path: joinPath(scope.path, field?.textName ?? ""),
      };
      reached.path = inner.path;
      if (wireType === WireType.LengthDelimited) yield* this.delimited(reader, site, inner);
      else if (wireType === WireType.StartGroup) {
        yield this.show(site, "", "{");
        const payload =
          scope.type?.isMessageSet && tag === ITEM_START ? this.item(reader, scope.type) : undefined;
        yield* this.fields(reader, { ...inner, payload }, makeTag(tag >>> 3, WireType.EndGroup), reached);
        yield this.line(undefined, scope, "}");
      } else if (field) {
        const { text, isZero, isUnknown } = readTyped(reader, field);
        yield this.show(
          site,
          "",
          text,
          isUnknown ? "unknown field: not a value of its closed enum" : zeroNote(field, isZero),
        );
      } else yield this.show(site, "", readUntyped(reader, wireType));
      reached.path = scope.path;
    }
  }

  private identify(offset: number, tag: number, scope: Scope): Site {
    const { type } = scope;
    const site = { offset, tag, scope, field: undefined, note: "" };
    if (!type) return site;
    if (type.isMessageSet && tag === ITEM_START) return { ...site, note: "MessageSet item" };
    const field = type.fieldByNumber(tag >>> 3) ?? this.extension(type, tag >>> 3);
    if (!field) return { ...site, note: "unknown field" };
    const fieldType = typeNumberOf(field);
    const isPacked = (tag & 7) === WireType.LengthDelimited && field.isList && isPackable(fieldType);
    const expected = wireTypeOf(fieldType);
    if (isPacked || (tag & 7) === expected) return { ...site, field };
    return {
      ...site,
      note: `unknown field: ${field.textName} has the wire type ${WIRE_TYPE_NAMES[expected]}`,
    };
  }

  private extension(type: MessageDescriptor, number: number): FieldDescriptor | undefined {
    const extension = this.registry?.findExtensionByNumber(type.fullName, number);
    return extension && descriptorOf(extension);
  }

  private item({ bytes, position, end }: Reader, set: MessageDescriptor): Scope["payload"] {
    try {
      const { typeId } = readItem({ bytes, position, high: 0 }, end, DEFAULT_MAX_DEPTH);
      return { tag: ITEM_MESSAGE, type: this.extension(set, typeId)?.message };
    } catch (error) {
      // The fault is met again, in its place, as the item is shown.
      if (error instanceof ProtobufError) return undefined;
      throw error;
    }
  }

  private show({ offset, tag, field, note, scope }: Site, length: string, value: string, more = ""): string {
    const name = field ? field.textName + (value === "{" ? " " : ": ") : "";
    const notes = [note, more].filter(Boolean).join("; ");
    return this.line(
      offset,
      scope,
      `${tag >>> 3} ${WIRE_TYPE_NAMES[tag & 7]}${length}  ${name}${value}`,
      notes,
    );
  }

  /** A value that is cut short is shown as far as it goes. */
  private *delimited(reader: Reader, site: Site, inner: Scope): Lines {
    const { bytes, position } = reader;
    const declared = new Reader(bytes, position, reader.end).uint32();
    const lengthCursor = { bytes, position, high: 0 };
    const end = Math.min(readLengthEnd(lengthCursor, Infinity), reader.end);
    const content = new Reader(bytes, lengthCursor.position, end);
    const isCut = end - content.position < declared;
    const reason = `the data ends after ${end - content.position} of a value's ${declared} bytes`;
    if (isCut) this.record(new ProtobufError("truncated", reason), position, inner.path);
    reader.position = end;
    yield* this.content(content, site, ` ${declared}`, inner, isCut);
    if (isCut) throw new ProtobufError("truncated", reason, { offset: end });
  }

  private *content(reader: Reader, site: Site, length: string, inner: Scope, isCut: boolean): Lines {
    const { field, scope, tag } = site;
    const bytes = reader.bytes.subarray(reader.position, reader.end);
    const packedType = scope.payload?.tag === tag ? scope.payload.type : undefined;
    const type = packedType ?? inner.type;
    const isEmpty = bytes.length === 0 && !isCut;
    const mayGuess = !field && inner.level < DEFAULT_MAX_DEPTH;
    const isCutMessage = isCut && bytes.length > 0 && !(bytes[0]! >= 32 && isText(bytes));
    if (type || (mayGuess && (isCutMessage || guessesMessage(bytes, DEFAULT_MAX_DEPTH - inner.level)))) {
      const note = packedType?.fullName ?? zeroNote(field, isEmpty && !!type && isWrapper(type));
      yield this.show(site, length, "{", note);
      yield* this.body(reader, { ...inner, type });
      yield this.line(undefined, scope, "}");
    } else if (field && isPackable(typeNumberOf(field))) {
      yield* this.packed(reader, site, length);
    } else {
      const isString = field ? field.type === "string" && isUtf8(bytes) : isText(bytes);
      const isInvalid = !isString && !isCut && field?.validatesUtf8;
      if (isInvalid) this.record(invalidUtf8(0), reader.position, inner.path);
      if (scope.type?.fullName === ANY && field?.number === 1) this.expectPayload(scope, bytes);
      const value = (isString ? showText : showBytes)(bytes, this.limit);
      yield this.show(site, length, value, isInvalid ? "not valid UTF-8" : zeroNote(field, isEmpty));
    }
  }

  private *packed(reader: Reader, site: Site, length: string): Lines {
    const values: string[] = [];
    const list = () => this.show(site, length, `[${values.join(", ")}]`, "packed");
    try {
      while (!reader.isDone) {
        const { text, isUnknown } = readTyped(reader, site.field!);
        if (values.length < this.limit / 4) values.push(isUnknown ? `${text} (unknown)` : text);
        else if (values.at(-1) !== "...") values.push("...");
      }
    } catch (error) {
      yield list();
      throw error;
    }
    yield list();
  }

  private expectPayload(scope: Scope, typeUrl: Uint8Array): void {
    const type = this.registry?.findMessageType(typeNameOf(decodeUtf8(typeUrl, 0, typeUrl.length, false)));
    scope.payload = { tag: makeTag(2, WireType.LengthDelimited), type: type && descriptorOf(type) };
  }
}

function zeroNote(field: FieldDescriptor | undefined, isZero: boolean): string {
  if (!field || !isZero || field.isList || field.containingMessage.isMapEntry) return "";
  return field.hasPresence ? "set to zero" : "set to zero, which reads as unset: the field has no presence";
}
