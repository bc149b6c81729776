import { descriptorOf } from "../descriptor/descriptor-of.js";
import { hasField, storeField } from "../message/access.js";
import { copyValue, emptyMessage } from "../message/copy.js";
import { encode } from "../message/encode.js";
import { storeExtension } from "../message/extension-space.js";
import { BARE } from "../message/field-type.js";
import { checkMessage, chosenField, guardDepth, storedValue } from "../message/input.js";
import type { Field } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";
import type { DynamicMessage, MessageInput } from "../message/shape.js";
import { splitUnknown } from "../message/unknown-fields.js";
import { concatBytes } from "../wire/bytes.js";
import { joinPath } from "../wire/error.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { mapElements } from "./elements.js";
import { liftExtensions } from "./extensions.js";
import { ANY, unpackAny } from "./packed.js";
import type { MaskPath } from "./path-types.js";
import { Redaction, type RedactPolicy } from "./policy.js";

/**
 * A deep copy without the fields that `policy` chooses, at any depth. It fails closed: unless told otherwise, it
 * clears `debug_redact` fields, and drops unknown fields and each `Any` that it cannot look into.
 */
export function redact<T, const Path extends string = string>(
  type: MessageType<T>,
  message: MessageInput<T>,
  policy?: RedactPolicy<MaskPath<T, Path>>,
): T {
  const settings: RedactPolicy = policy ?? {};
  const root = Redaction.of(type as MessageType, settings);
  const depth = settings.maxDepth ?? DEFAULT_MAX_DEPTH;
  const result = guardDepth(() => redactMessage(type as MessageType, message, root, depth, settings));
  return (result ?? emptyMessage(type)) as T;
}

/** Gives `undefined` for an `Any` that has to go. */
function redactMessage(
  type: MessageType,
  input: unknown,
  at: Redaction,
  depth: number,
  policy: RedactPolicy,
): DynamicMessage | undefined {
  const source = checkMessage(input, depth);
  const result = emptyMessage(type) as DynamicMessage;
  const { fields } = descriptorOf(type);
  for (const [index, field] of type.layout.fields.entries()) {
    if (field.oneof !== undefined && chosenField(type, field.oneof, source[field.oneof]) !== field) continue;
    const value = storedValue(source, field);
    if (value === undefined) continue;
    const next = at.field(fields[index]!);
    if (next.isHidden && !(policy.onRemove && hasField(source, field))) continue;
    const kept = redactField(field, value, next, depth, policy);
    if (kept !== undefined) storeField(result, field, kept);
  }
  if (source.$extensions != null || source.$unknown != null) {
    const { values, unknown } = liftExtensions(type, source, { registry: policy.registry, maxDepth: depth });
    for (const [extension, value] of values) {
      const kept = redactField(extension.field, value, at.field(descriptorOf(extension)), depth, policy);
      storeExtension(type.extensions!, result, extension, kept);
    }
    if (unknown?.length) redactUnknown(type, unknown, result, at, policy);
  }
  return type.typeName === ANY ? redactPacked(type, result, at, depth, policy) : result;
}

function redactField(
  field: Field,
  value: unknown,
  at: Redaction,
  depth: number,
  policy: RedactPolicy,
): unknown {
  if (at.isHidden) return void policy.onRemove?.(at.path, "field");
  const inner = field.flags & BARE ? undefined : field.messageType;
  return mapElements(field, value, (element, key) => {
    const next = key === undefined || !(inner || field.entry) ? at : at.element(key, field.entry?.[0].type);
    if (next.isHidden) return void policy.onRemove?.(next.path, "field");
    return inner
      ? redactMessage(inner, element, next, depth - 1, policy)
      : copyValue(field, element, depth, { copiesBytes: true });
  });
}

/** Even kept unknown fields lose what has a hidden field's number, such as a newer value of a closed enum. */
function redactUnknown(
  type: MessageType,
  unknown: Uint8Array,
  result: DynamicMessage,
  at: Redaction,
  policy: RedactPolicy,
): void {
  const isKept = (number: number) => {
    const extension = type.extensions?.byNumber(number, policy.registry);
    const field = extension ? descriptorOf(extension) : descriptorOf(type).fieldByNumber(number);
    return !(field ? at.field(field) : at).isHidden;
  };
  const fields = policy.keepUnknown ? splitUnknown(unknown, type.extensions?.isMessageSet) : [];
  const kept = concatBytes(fields.filter(({ number }) => isKept(number)).map(({ bytes }) => bytes));
  if (kept.length > 0) result.$unknown = kept;
  if (kept.length < unknown.length) policy.onRemove?.(joinPath(at.path, "$unknown"), "unknown");
}

function redactPacked(
  anyType: MessageType,
  any: DynamicMessage,
  at: Redaction,
  depth: number,
  policy: RedactPolicy,
): DynamicMessage | undefined {
  const { typeUrl, value } = any as { typeUrl: string; value: Uint8Array };
  if (typeUrl === "" && value.length === 0) return any;
  const { registry } = policy;
  const packed = unpackAny(anyType, any, registry, depth);
  if (!packed) return policy.keepUnresolvedAny ? any : void policy.onRemove?.(at.path, "any");
  const { type, message } = packed;
  const kept = redactMessage(type, message, at.packed(type.typeName), depth - 1, policy);
  if (kept === undefined) return undefined;
  any.value = encode(type, kept, { registry, maxDepth: depth - 1, allowPartial: true });
  return any;
}
