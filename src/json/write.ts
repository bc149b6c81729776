import { defaultValue, getField } from "../message/access.js";
import { wrappedField } from "../message/copy.js";
import { decode } from "../message/decode.js";
import { liftExtension } from "../message/extension-access.js";
import type { ExtensionType } from "../message/extension-type.js";
import {
  BARE,
  BYTES,
  DOUBLE,
  ENUM,
  FLOAT,
  is64Bit,
  PRESENCE,
  REQUIRED,
  STRING,
  VALIDATE_UTF8,
} from "../message/field-type.js";
import { checkList, checkMessage, checkObject, chosenField, storedValue } from "../message/input.js";
import type { Field } from "../message/layout.js";
import { parseKey, pathKey, setEntry } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import { missingRequired } from "../message/required.js";
import { exactScalar, isZeroScalar } from "../message/scalar.js";
import type { DynamicMessage, ExtensibleMessage } from "../message/shape.js";
import { checkUnknown } from "../message/unknown.js";
import { splitUnknown } from "../message/unknown-fields.js";
import { encodeBase64 } from "../wire/base64.js";
import { ProtobufError, withinPath } from "../wire/error.js";
import { durationToString } from "../wkt/duration.js";
import { checkFinite, type JsonObject, type JsonValue, valueWithoutKind } from "../wkt/struct.js";
import { timestampToString } from "../wkt/timestamp.js";
import { packedType, TYPE_KEY } from "./any-type.js";
import { formatFieldMask } from "./field-mask.js";
import { shortestFloat } from "./float.js";
import type { ToJsonOptions } from "./options.js";
import { extensionPlan, type FieldPlan, type MessagePlan, planOf } from "./plan.js";
import { writableString } from "./unicode.js";

/** Turns lenient input into JSON values by walking its type: the reference for what is written, and for every error. */
export class JsonWriter {
  readonly #options: ToJsonOptions;
  /** `JSON.stringify` would drop its sign. */
  wroteNegativeZero = false;

  constructor(options: ToJsonOptions) {
    this.#options = options;
  }

  message(type: MessageType, input: unknown, depth: number): JsonValue {
    const plan = planOf(type);
    const message = checkMessage(input, depth);
    const first = plan.fields[0]!;
    switch (plan.form) {
      case undefined:
        return this.#members(type, plan, message, depth, {});
      case "Timestamp":
        return timestampToString(message);
      case "Duration":
        return durationToString(message);
      case "Any":
        return this.#any(plan, message, depth);
      case "Value":
        return this.#value(type, plan, message, depth);
      default: {
        const json = this.#field(
          first,
          storedValue(message, first.field) ?? defaultValue(first.field),
          depth,
          true,
        );
        return plan.form === "FieldMask" ? formatFieldMask(json as string[]) : json!;
      }
    }
  }

  #members(
    type: MessageType,
    plan: MessagePlan,
    message: DynamicMessage,
    depth: number,
    json: JsonObject,
  ): JsonObject {
    const { useProtoNames, emitDefaults = false, allowPartial } = this.#options;
    for (const fieldPlan of plan.fields) {
      const { field } = fieldPlan;
      if (field.oneof !== undefined && chosenField(type, field.oneof, message[field.oneof]) !== field)
        continue;
      let value = storedValue(message, field);
      if (value === undefined) {
        if (field.flags & REQUIRED && !allowPartial) throw missingRequired(field);
        if (field.flags & PRESENCE || !emitDefaults) continue;
        value = defaultValue(field);
      }
      const member = this.#field(fieldPlan, value, depth, emitDefaults);
      if (member !== undefined) setEntry(json, useProtoNames ? field.name : fieldPlan.key, member);
    }
    return type.extensions ? this.extensions(type, message, depth, json) : json;
  }

  /** Adds the extensions in `$extensions`, and those that the registry finds in `$unknown`. */
  extensions(type: MessageType, message: ExtensibleMessage, depth: number, json: JsonObject): JsonObject {
    const { registry } = this.#options;
    const space = type.extensions!;
    const values = new Map<ExtensionType, unknown>(space.entries(message, registry));
    if (registry !== undefined && message.$unknown != null) {
      const unknown = splitUnknown(checkUnknown(message.$unknown, depth), space.isMessageSet);
      for (const number of new Set(unknown.map((field) => field.number))) {
        const extension = space.byNumber(number, registry);
        if (extension)
          values.set(extension, liftExtension(type, message, extension, { registry, maxDepth: depth }).value);
      }
    }
    for (const [extension, value] of [...values].sort(([a], [b]) => a.number - b.number)) {
      const member =
        value === undefined ? undefined : this.#field(extensionPlan(extension), value, depth, false);
      if (member !== undefined) json[extension.field.name] = member;
    }
    return json;
  }

  /** A field's whole value, or `undefined` for a default that is left out. */
  #field(plan: FieldPlan, value: unknown, depth: number, keepsDefault: boolean): JsonValue | undefined {
    const { field } = plan;
    let key: string | number | undefined;
    try {
      if (field.isList) {
        const list = checkList(value);
        if (list.length === 0 && !keepsDefault) return undefined;
        const json: JsonValue[] = [];
        for (key = 0; key < list.length; key++) json.push(this.#element(plan, list[key], depth));
        return json;
      }
      if (field.entry) {
        const map = checkObject(value);
        const json: JsonObject = {};
        for (key of Object.keys(map)) {
          parseKey(key, field.entry[0].type);
          setEntry(
            json,
            writableString(key, (field.flags & VALIDATE_UTF8) !== 0),
            this.#element(plan, map[key], depth),
          );
        }
        return key !== undefined || keepsDefault ? json : undefined;
      }
      const isWritten =
        field.flags & PRESENCE || keepsDefault || !isZeroScalar(field, exactScalar(field, value));
      return isWritten ? this.#element(plan, value, depth) : undefined;
    } catch (error) {
      throw withinPath(
        error,
        key === undefined ? field.name : field.name + pathKey(key, field.entry?.[0].type),
      );
    }
  }

  #element({ field, enum: enumPlan }: FieldPlan, value: unknown, depth: number): JsonValue {
    if (field.flags & BARE) {
      checkMessage({}, depth - 1);
      return this.#scalar(wrappedField(field), value);
    }
    if (field.messageType) return this.message(field.messageType, value, depth - 1);
    if (enumPlan === undefined) return this.#scalar(field, value);
    const number = exactScalar(field, value) as number;
    if (enumPlan.isNull && number === 0) return null;
    return this.#options.enumsAsNumbers ? number : (enumPlan.names.get(number) ?? number);
  }

  #scalar(field: Field, value: unknown): JsonValue {
    const { type } = field;
    const exact = exactScalar(field, value);
    if (type === STRING) return writableString(exact as string, (field.flags & VALIDATE_UTF8) !== 0);
    if (type === BYTES) return encodeBase64(exact as Uint8Array);
    if (type !== DOUBLE && type !== FLOAT) return is64Bit(type) ? `${exact}` : (exact as number | boolean);
    if (!Number.isFinite(exact)) return `${exact}`;
    const number = type === FLOAT ? shortestFloat(exact as number) : (exact as number);
    if (Object.is(number, -0)) this.wroteNegativeZero = true;
    return number;
  }

  #value(type: MessageType, plan: MessagePlan, message: DynamicMessage, depth: number): JsonValue {
    const field = chosenField(type, "kind", message.kind);
    if (field === undefined) throw valueWithoutKind();
    const value = storedValue(message, field);
    if (field.type === DOUBLE && typeof value === "number") checkFinite(value);
    const json = this.#field(plan.fields[field.number - 1]!, value, depth, true) as JsonValue;
    // An unnamed number of `NullValue` would read back as another kind.
    return field.type === ENUM ? null : json;
  }

  #any({ fields }: MessagePlan, any: DynamicMessage, depth: number): JsonObject {
    const typeUrl = writableString(getField(any, fields[0]!.field) as string, true);
    const bytes = getField(any, fields[1]!.field) as Uint8Array;
    if (typeUrl === "" && bytes.length === 0) return {};
    const { registry } = this.#options;
    const type = packedType(typeUrl, registry);
    const plan = planOf(type);
    const packed = decode(type, bytes, { registry, maxDepth: depth - 1, allowPartial: true });
    if (plan.form) return { [TYPE_KEY]: typeUrl, value: this.message(type, packed, depth - 1) };
    if (plan.byKey.has(TYPE_KEY)) {
      throw new ProtobufError(
        "invalid_value",
        `an Any cannot hold ${type.typeName}, which has a field named "@type"`,
      );
    }
    return this.#members(type, plan, checkMessage(packed, depth - 1), depth - 1, { [TYPE_KEY]: typeUrl });
  }
}
