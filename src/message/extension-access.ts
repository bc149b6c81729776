import { concatBytes } from "../wire/bytes.js";
import { ProtobufError } from "../wire/error.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { defaultValue } from "./access.js";
import { checkWire } from "./check-wire.js";
import { copyField } from "./copy.js";
import { finishRead } from "./decode.js";
import { isInRanges, storedExtension, storeExtension } from "./extension-space.js";
import type { ExtensionSpace, ExtensionType } from "./extension-type.js";
import { readExtension } from "./extension-wire.js";
import { guardDepth } from "./input.js";
import type { MessageType } from "./message-type.js";
import type { TypeResolver, WalkOptions } from "./options.js";
import { ReadState } from "./read-state.js";
import type { ExtensibleMessage, MessageInput, ValueInit } from "./shape.js";
import { splitUnknown } from "./unknown-fields.js";

/** True if the extension is set, whether in `$extensions` or still in `$unknown`. */
export function hasExtension<T>(
  type: MessageType<T>,
  message: MessageInput<T>,
  extension: ExtensionType,
): boolean {
  const { value } = liftExtension(type as MessageType, message as object, extension, undefined);
  return Array.isArray(value) ? value.length > 0 : value !== undefined;
}

/**
 * The extension's value, or its default. One that is still in `$unknown` is decoded on each call, and the
 * message is left as it is.
 */
export function getExtension<T, Value>(
  type: MessageType<T>,
  message: MessageInput<T>,
  extension: ExtensionType<unknown, Value>,
  options?: WalkOptions,
): Value {
  const untyped = extension as ExtensionType;
  const { value } = liftExtension(type as MessageType, message as object, untyped, options);
  return (value ?? defaultValue(untyped.field)) as Value;
}

/** Sets the extension to a checked copy of `value`. `null`, `undefined` and an empty list clear it. */
export function setExtension<T, Value>(
  type: MessageType<T>,
  message: NoInfer<T>,
  extension: ExtensionType<unknown, Value>,
  value: NoInfer<Value | ValueInit<Value>> | null | undefined,
  options?: WalkOptions,
): void {
  const untyped = extension as ExtensionType;
  const space = spaceFor(type as MessageType, untyped);
  const depth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  const context = { registry: options?.registry };
  const exact = value == null ? undefined : guardDepth(() => copyField(untyped.field, value, depth, context));
  clearExtension(type, message, untyped);
  storeExtension(space, message as ExtensibleMessage, untyped, exact);
}

/** Removes the extension from `$extensions` and from `$unknown`. */
export function clearExtension<T>(type: MessageType<T>, message: NoInfer<T>, extension: ExtensionType): void {
  const space = spaceFor(type as MessageType, extension);
  const target = message as ExtensibleMessage;
  if (target.$unknown != null) {
    const others = splitUnknown(target.$unknown, space.isMessageSet).filter(
      ({ number }) => number !== extension.number,
    );
    if (others.length > 0) target.$unknown = concatBytes(others.map(({ bytes }) => bytes));
    else delete target.$unknown;
  }
  if (target.$extensions != null) {
    delete target.$extensions[extension.typeName];
    if (Object.keys(target.$extensions).length === 0) delete target.$extensions;
  }
}

/** The extension's value as a reader of the encoded message would see it, and the unknown fields left over. */
export function liftExtension(
  type: MessageType,
  message: ExtensibleMessage,
  extension: ExtensionType,
  options: WalkOptions | undefined,
): { value: unknown; unknown: Uint8Array | undefined } {
  const space = spaceFor(type, extension);
  const stored = storedExtension(message, extension);
  const bytes = message.$unknown ?? undefined;
  if (!bytes || !splitUnknown(bytes, space.isMessageSet).some(({ number }) => number === extension.number)) {
    return { value: stored, unknown: bytes };
  }
  const depth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  const state = new ReadState(bytes, { registry: onlyExtension(extension, options?.registry) });
  const lifted: ExtensibleMessage = {};
  guardDepth(() => {
    checkWire(state, type, bytes.length, depth, 0);
    if (stored !== undefined) {
      storeExtension(space, lifted, extension, copyField(extension.field, stored, depth, state.options));
    }
    for (let at = 0; at < bytes.length; ) at = readExtension(state, type, lifted, at, bytes.length, depth);
  });
  finishRead(state);
  return { value: storedExtension(lifted, extension), unknown: lifted.$unknown };
}

/** Resolves `extension` for its extendee, and whatever `others` has for the types inside its value. */
function onlyExtension(extension: ExtensionType, others: TypeResolver | undefined): TypeResolver {
  return {
    findMessageType: (fullName) => others?.findMessageType(fullName),
    findExtension: (fullName) => others?.findExtension(fullName),
    findExtensionByNumber(extendeeName, number) {
      if (extendeeName !== extension.extendee.typeName)
        return others?.findExtensionByNumber(extendeeName, number);
      return number === extension.number ? extension : undefined;
    },
  };
}

function spaceFor(type: MessageType, extension: ExtensionType): ExtensionSpace {
  const space = type.extensions;
  if (
    space &&
    extension?.extendee?.typeName === type.typeName &&
    isInRanges(space.ranges, extension.number)
  ) {
    return space;
  }
  if (extension?.kind !== "extension") throw new ProtobufError("invalid_type", "expected an extension");
  throw new ProtobufError("unknown_extension", `${extension.typeName} does not extend ${type.typeName}`, {
    path: extension.field.name,
  });
}
