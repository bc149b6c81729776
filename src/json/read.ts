import { didYouMean } from "../descriptor/suggest.js";
import { storeField } from "../message/access.js";
import { emptyMessage, wrappedField } from "../message/copy.js";
import { encode } from "../message/encode.js";
import { isInRanges, storeExtension } from "../message/extension-space.js";
import type { ExtensionType } from "../message/extension-type.js";
import { BARE, REQUIRED } from "../message/field-type.js";
import type { Field } from "../message/layout.js";
import { pathKey, setEntry } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import { missingRequired } from "../message/required.js";
import { represent64 } from "../message/scalar.js";
import type { Choice, DynamicMessage } from "../message/shape.js";
import { tooDeep } from "../wire/cursor.js";
import { ProtobufError, withinPath } from "../wire/error.js";
import { describe } from "../wire/scalar-check.js";
import { durationFromString } from "../wkt/duration.js";
import { timestampFromString } from "../wkt/timestamp.js";
import { packedType, TYPE_KEY } from "./any-type.js";
import { parseFieldMask } from "./field-mask.js";
import type { FromJsonOptions } from "./options.js";
import { extensionPlan, type FieldPlan, holdsNull, type MessagePlan, planOf } from "./plan.js";
import { readEnum, readKey, readScalar, readString } from "./read-scalar.js";
import { type JsonKind, type JsonSource, unexpected } from "./source.js";
import { checkUnicode } from "./unicode.js";

/** The kind of JSON that each field of `Value` holds, in number order. */
const VALUE_KINDS: readonly JsonKind[] = ["null", "number", "string", "boolean", "object", "array"];

/** Makes messages from JSON by walking their types: the reference for what is accepted, and for every error. */
export class JsonReader {
  readonly #source: JsonSource;
  readonly #options: FromJsonOptions;

  constructor(source: JsonSource, options: FromJsonOptions) {
    this.#source = source;
    this.#options = options;
  }

  message(type: MessageType, depth: number): DynamicMessage {
    const source = this.#source;
    const plan = planOf(type);
    const kind = source.kind();
    if (depth < 0) throw tooDeep();
    if (plan.form === undefined) return this.#members(type, plan, depth, false);
    const message = emptyMessage(type) as DynamicMessage;
    const held = plan.fields[plan.form === "Value" ? VALUE_KINDS.indexOf(kind) : 0]!;
    switch (plan.form) {
      case "Any":
        return Object.assign(message, this.#any(depth));
      case "Timestamp":
      case "Duration": {
        const parse = plan.form === "Timestamp" ? timestampFromString : durationFromString;
        const { seconds, nanos } = parse(readString(source, `a ${plan.form} as a string`));
        return Object.assign(message, { seconds: represent64(seconds, held.field.flags), nanos });
      }
      case "FieldMask":
        return Object.assign(message, {
          paths: parseFieldMask(readString(source, "a FieldMask as a string")),
        });
      default:
        storeField(message, held.field, this.#field(held, depth));
        return message;
    }
  }

  #members(type: MessageType, plan: MessagePlan, depth: number, isPacked: boolean): DynamicMessage {
    const source = this.#source;
    const message = emptyMessage(type) as DynamicMessage;
    const seen = new Set<Field | string>();
    if (source.kind() !== "object") throw unexpected(source, `an object for ${type.typeName}`);
    source.members((key) => {
      const known = plan.byKey.get(key);
      if (known) this.#member(known, message, seen, depth);
      else if (isPacked && key === TYPE_KEY) this.#skipTypeUrl(seen);
      else if (isPacked && key === "value" && type.typeName === "google.protobuf.Empty")
        this.message(type, depth);
      else this.otherMember(type, message, key, seen, depth);
    });
    if (!this.#options.allowPartial) {
      for (const { field } of plan.fields)
        if (field.flags & REQUIRED && message[field.property] === undefined) throw missingRequired(field);
    }
    return message;
  }

  /** Reads a member that is no declared field: an extension, or something unknown. */
  otherMember(
    type: MessageType,
    message: DynamicMessage,
    key: string,
    seen: Set<Field | string>,
    depth: number,
  ): void {
    const isExtension = key.startsWith("[") && key.endsWith("]");
    const extension = isExtension ? this.#extension(type, key.slice(1, -1)) : undefined;
    if (extension) {
      const holder: DynamicMessage = {};
      this.#member(extensionPlan(extension), holder, seen, depth);
      storeExtension(type.extensions!, message, extension, holder.value);
    } else if (this.#options.ignoreUnknownFields) this.#source.skip(depth);
    else if (isExtension) {
      const reason = `no such extension of ${type.typeName} is known; pass a registry that has it`;
      throw new ProtobufError("unknown_extension", reason, { path: key.slice(0, LONGEST_PATH_KEY) });
    } else throw unknownField(type.typeName, key, planOf(type).byKey.keys());
  }

  #extension(type: MessageType, fullName: string): ExtensionType | undefined {
    const extension = this.#options.registry?.findExtension(fullName);
    const fits =
      extension?.extendee.typeName === type.typeName &&
      isInRanges(type.extensions?.ranges ?? [], extension.number);
    return fits ? extension : undefined;
  }

  #member(plan: FieldPlan, message: DynamicMessage, seen: Set<Field | string>, depth: number): void {
    const { field } = plan;
    checkFirst(seen, field, field.name);
    if (this.#kindOf(field) === "null" && (field.isList || field.entry || !holdsNull(plan))) {
      this.#source.skip(0);
      return;
    }
    const rival = field.oneof === undefined ? undefined : (message[field.oneof] as Choice | undefined);
    const value = this.#field(plan, depth);
    if (value === undefined) return;
    if (rival) {
      const reason = `the oneof ${field.oneof} already has its member ${rival.case} set`;
      throw new ProtobufError("duplicate_oneof", reason, { path: field.name });
    }
    storeField(message, field, value);
  }

  #kindOf(field: Field): JsonKind {
    try {
      return this.#source.kind();
    } catch (error) {
      throw withinPath(error, field.name);
    }
  }

  /** A field's whole value, or `undefined` for an unknown enum value that is ignored. */
  #field(plan: FieldPlan, depth: number): unknown {
    const { field } = plan;
    try {
      if (field.isList) return this.#list(plan, depth);
      return field.entry ? this.#map(plan, field.entry[0].type, depth) : this.#element(plan, depth);
    } catch (error) {
      throw withinPath(error, field.name);
    }
  }

  #list(plan: FieldPlan, depth: number): unknown[] {
    if (this.#source.kind() !== "array") throw unexpected(this.#source, "an array");
    const list: unknown[] = [];
    let index = 0;
    this.#source.elements(() => {
      try {
        const element = this.#element(plan, depth);
        if (element !== undefined) list.push(element);
        index++;
      } catch (error) {
        throw withinPath(error, pathKey(index));
      }
    });
    return list;
  }

  #map(plan: FieldPlan, keyType: number, depth: number): object {
    if (this.#source.kind() !== "object") throw unexpected(this.#source, "an object");
    const map = {};
    let ignored: Set<string> | undefined;
    this.#source.members((given) => {
      try {
        const key = readKey(given, keyType);
        if (Object.hasOwn(map, key) || ignored?.has(key))
          throw new ProtobufError("duplicate_key", "the key is given twice");
        const value = this.#element(plan, depth);
        if (value !== undefined) setEntry(map, key, value);
        else (ignored ??= new Set()).add(key);
      } catch (error) {
        throw withinPath(error, pathKey(given.slice(0, LONGEST_PATH_KEY), keyType));
      }
    });
    return map;
  }

  #element({ field, enum: enumPlan }: FieldPlan, depth: number): unknown {
    if (enumPlan) return readEnum(this.#source, field, enumPlan, this.#options.ignoreUnknownFields === true);
    if (field.messageType === undefined) return readScalar(this.#source, field);
    if (!(field.flags & BARE)) return this.message(field.messageType, depth - 1);
    if (depth < 1) throw tooDeep();
    return readScalar(this.#source, wrappedField(field));
  }

  #any(depth: number): { typeUrl?: string; value?: Uint8Array } {
    const source = this.#source;
    if (source.kind() !== "object") throw unexpected(source, 'an object with a "@type"');
    const typeUrl = source.typeUrl(depth);
    if (typeUrl === undefined) {
      source.members(() => {
        throw new ProtobufError("invalid_value", 'an Any that holds a message must have a "@type"');
      });
      return {};
    }
    const { registry } = this.#options;
    const type = packedType(checkUnicode(typeUrl), registry);
    const plan = planOf(type);
    if (depth < 1) throw tooDeep();
    const packed = plan.form
      ? this.#packedSpecial(type, depth - 1)
      : this.#members(type, plan, depth - 1, true);
    return { typeUrl, value: encode(type, packed, { registry, maxDepth: depth, allowPartial: true }) };
  }

  /** A type with a special form stands under `"value"`. */
  #packedSpecial(type: MessageType, depth: number): DynamicMessage {
    const seen = new Set<Field | string>();
    let packed: DynamicMessage | undefined;
    this.#source.members((key) => {
      if (key === TYPE_KEY) this.#skipTypeUrl(seen);
      else if (key === "value") {
        checkFirst(seen, key, key);
        packed = this.message(type, depth);
      } else if (this.#options.ignoreUnknownFields) this.#source.skip(depth);
      else throw unknownField(`an Any of ${type.typeName}`, key, ["value"]);
    });
    if (packed === undefined)
      throw new ProtobufError("invalid_value", `an Any of ${type.typeName} must have a "value"`);
    return packed;
  }

  #skipTypeUrl(seen: Set<Field | string>): void {
    checkFirst(seen, TYPE_KEY, TYPE_KEY);
    this.#source.skip(0);
  }
}

/** Input chooses keys, and an error should not grow with it. */
const LONGEST_PATH_KEY = 200;

function checkFirst(seen: Set<Field | string>, member: Field | string, path: string): void {
  if (seen.has(member)) throw new ProtobufError("duplicate_key", "the field is given twice", { path });
  seen.add(member);
}

function unknownField(owner: string, key: string, known: Iterable<string>): ProtobufError {
  const reason = `${owner} has no field ${describe(key)}${didYouMean(key, known)}`;
  return new ProtobufError("unknown_field", reason, { path: key.slice(0, LONGEST_PATH_KEY) });
}
