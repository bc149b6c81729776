import { FieldDescriptorProto_Type as Type } from "../../gen/google/protobuf/descriptor_pb.js";
import { parseTextFields, type TextField, type TextValue } from "../../text/syntax/parser.js";
import { boolOf, floatOf, integerOf } from "../../text/syntax/scalars.js";
import { Scanner } from "../../text/syntax/scanner.js";
import { byteStringToBytes } from "../../text/syntax/strings.js";
import { encodeRawFields } from "../../wire/raw-fields.js";
import { encodeUtf8 } from "../../wire/utf8.js";
import { error, type Place } from "../diagnostics/log.js";
import { INT32, INTEGER_RANGES, isFloatType } from "../field-types.js";
import { MAX_OPTION_NESTING } from "../limits.js";
import type { FieldElement, MessageElement } from "../link/elements.js";
import {
  fieldNamed,
  isClosed,
  isDelimited,
  isMessageSet,
  isRepeated,
  namesOf,
  valueNamed,
  valueNumbered,
} from "../link/queries.js";
import type { Resolver } from "../link/resolver.js";
import { quote } from "../names.js";
import { OPTION_DEPTH } from "./kinds.js";
import { describeExpected, floatToWire, integerToWire, type WireScalar } from "./scalars.js";
import { MessageValue } from "./value.js";
import { writeValue } from "./value-codec.js";

const ANY_HOSTS = ["type.googleapis.com/", "type.googleprod.com/"];
const MALFORMED = Symbol("malformed aggregate");
const reservedNames = new WeakMap<MessageElement, Set<string>>();

/** Reads the text format between the braces of an option's value. */
export class AggregateReader {
  private readonly resolver: Resolver;
  /** Gives the place of an offset in the text; -1 is the opening brace. */
  private readonly placeOf: (offset: number) => Place;
  private failed = false;

  constructor(resolver: Resolver, placeOf: (offset: number) => Place) {
    this.resolver = resolver;
    this.placeOf = placeOf;
  }

  /** Reports every error, and gives `undefined` if there was one. */
  read(text: string, type: MessageElement): MessageValue | undefined {
    const stop = (code: string, message: string, offset: number): never => {
      if (code !== "max_depth") this.fail(offset, message, code);
      else this.fail(offset, `messages nest more than ${MAX_OPTION_NESTING} deep`, "limit_exceeded");
      throw MALFORMED;
    };
    try {
      const fields = parseTextFields(new Scanner(text, "option", stop), MAX_OPTION_NESTING - 1, stop);
      const value = this.message(type, fields, -1);
      return this.failed ? undefined : value;
    } catch (thrown) {
      if (thrown === MALFORMED) return undefined;
      throw thrown;
    }
  }

  private fail(offset: number, message: string, code = "invalid_option_value"): undefined {
    error(this.placeOf(offset), code, message);
    this.failed = true;
    return undefined;
  }

  private message(type: MessageElement, fields: readonly TextField[], offset: number): MessageValue {
    const target = new MessageValue(type);
    for (const text of fields) {
      const field = text.kind === "any" ? this.any(target, text) : this.findField(type, text);
      if (field) this.field(target, field, text);
    }
    const missing = this.failed ? undefined : target.missingField();
    if (missing) this.fail(offset, `the required field ${quote(missing.fullName)} is not set`);
    return target;
  }

  private findField(type: MessageElement, { kind, name, offset }: TextField): FieldElement | undefined {
    if (kind === "extension") return this.findExtension(type, name, offset);
    const field = fieldNamed(type, name) ?? groupNamed(type, name);
    if (field || isReserved(type, name)) return field;
    const hint = this.placeOf(offset).log.suggest(name, namesOf(type.fields));
    return this.fail(offset, `${quote(type.fullName)} has no field ${quote(name)}${hint}`, "unknown_option");
  }

  private findExtension(type: MessageElement, name: string, offset: number): FieldElement | undefined {
    const found = this.resolver.lookup(name, type.scope);
    if (!found) {
      this.resolver.reportMissing(this.placeOf(offset), "extension", name, type.scope);
      this.failed = true;
      return undefined;
    }
    if (found.kind === "field" && found.owner === type) return found;
    // An item of a message set may go by the name of its type.
    for (const member of found.kind === "message" && isMessageSet(type) ? found.members.values() : []) {
      if (member.kind === "field" && member.owner === type && member.message === found) return member;
    }
    return this.fail(
      offset,
      `${quote(name)} is not an extension of ${quote(type.fullName)}`,
      "unknown_option",
    );
  }

  private field(target: MessageValue, field: FieldElement, text: TextField): void {
    const name = quote(field.name);
    const rival = target.rivalOf(field);
    if (field.proto.type === undefined) this.failed = true;
    else if (text.isList && !isRepeated(field))
      this.fail(text.offset, `${name} is not repeated, so it takes no list`);
    else if (!text.hasColon && !field.message) this.fail(text.offset, `${name} needs a ":" before its value`);
    else if (!isRepeated(field) && target.fields.has(field)) {
      this.fail(text.offset, `${name} is already set`, "duplicate_option");
    } else if (rival) {
      this.fail(text.offset, `${name} and ${quote(rival.name)} are in the same oneof`, "duplicate_option");
    } else {
      for (const item of text.values) {
        const value = field.message ? this.nested(field.message, item, name) : this.scalar(field, item);
        if (value !== undefined) target.add(field, value);
      }
    }
  }

  private nested(type: MessageElement, value: TextValue, name: string): MessageValue | undefined {
    if (value.kind === "message") return this.message(type, value.fields, value.offset);
    return this.fail(value.offset, `${name} takes a message in braces`);
  }

  private scalar(field: FieldElement, value: TextValue): WireScalar | undefined {
    const scalar = textScalar(field, value);
    if (scalar !== undefined) return scalar;
    if (field.enum && (value.kind === "identifier" || value.kind === "integer")) {
      const hint = this.placeOf(value.offset).log.suggest(value.text, namesOf(field.enum.values));
      const written = quote((value.negative ? "-" : "") + value.text);
      return this.fail(value.offset, `enum ${quote(field.enum.fullName)} has no value ${written}${hint}`);
    }
    return this.fail(value.offset, `${quote(field.name)} takes ${describeExpected(field.proto.type)}`);
  }

  /** Reads `[type.googleapis.com/a.B] { ... }` into both fields of an `Any`. */
  private any(target: MessageValue, { name, offset, isList, values }: TextField): undefined {
    const [typeUrl, payload] = ["type_url", "value"].map((field) => fieldNamed(target.type, field));
    if (target.type.fullName !== "google.protobuf.Any" || !typeUrl || !payload) {
      return this.fail(
        offset,
        `${quote(target.type.fullName)} is not google.protobuf.Any, so it takes no type URL`,
      );
    }
    const typeName = name.slice(name.lastIndexOf("/") + 1);
    if (!ANY_HOSTS.includes(name.slice(0, -typeName.length))) {
      return this.fail(offset, `a type URL in an option starts with ${ANY_HOSTS.join(" or ")}`);
    }
    const type = this.resolver.lookup(typeName, this.resolver.root);
    if (type?.kind !== "message") {
      this.resolver.reportMissing(this.placeOf(offset), "message", typeName, this.resolver.root);
      this.failed = true;
      return undefined;
    }
    if (isList) return this.fail(offset, "an Any holds one message, not a list");
    if (target.fields.size > 0) return this.fail(offset, "this Any is already set", "duplicate_option");
    const value = this.nested(type, values[0]!, quote(name));
    target.add(typeUrl, encodeUtf8(name));
    if (value) target.add(payload, encodeRawFields(writeValue(value), OPTION_DEPTH));
    return undefined;
  }
}

/** The text format passes over a field whose name is reserved. */
function isReserved(type: MessageElement, name: string): boolean {
  if (!reservedNames.has(type)) reservedNames.set(type, new Set(type.proto.reservedName));
  return reservedNames.get(type)!.has(name);
}

/** A field that looks like a group may go by the name of its type. */
function groupNamed(type: MessageElement, name: string): FieldElement | undefined {
  const field = fieldNamed(type, name.toLowerCase());
  return field?.message?.name === name && field.message.parent === type && isDelimited(field)
    ? field
    : undefined;
}

function textScalar(field: FieldElement, value: TextValue): WireScalar | undefined {
  const { type } = field.proto;
  if (type === Type.TYPE_STRING || type === Type.TYPE_BYTES) {
    return value.kind === "string" ? byteStringToBytes(value.bytes) : undefined;
  }
  if (isFloatType(type)) {
    const number = floatOf(value);
    return number === undefined
      ? undefined
      : floatToWire(type, number, "negative" in value && value.negative);
  }
  let integer: bigint | number | boolean | undefined;
  if (type === Type.TYPE_BOOL) integer = boolOf(value);
  else if (field.enum && value.kind === "identifier") {
    integer = value.negative ? undefined : valueNamed(field.enum, value.text)?.number;
  } else {
    integer = integerOf(value, ...(INTEGER_RANGES.get(type) ?? INT32));
    if (field.enum && isClosed(field.enum)) integer = valueNumbered(field.enum, Number(integer))?.number;
  }
  return integer === undefined ? undefined : integerToWire(type, BigInt(integer));
}
