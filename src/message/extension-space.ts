import { ProtobufError, withinPath } from "../wire/error.js";
import { checkWire } from "./check-wire.js";
import { copyField } from "./copy.js";
import type { ExtensionRange, ExtensionSpace, ExtensionType } from "./extension-type.js";
import { checkObject } from "./input.js";
import { setEntry } from "./map.js";
import { ITEM_START, readItem } from "./message-set.js";
import type { TypeResolver } from "./options.js";
import type { ExtensibleMessage } from "./shape.js";

/** `home` is the registry that a type was loaded into, whose extensions it can always write. */
export function extensionSpace(
  typeName: string,
  ranges: readonly ExtensionRange[],
  isMessageSet: boolean,
  home?: TypeResolver,
): ExtensionSpace {
  const remembered = new Map<string, ExtensionType>();
  const space: ExtensionSpace = {
    ranges,
    isMessageSet,

    remember(extension) {
      remembered.set(extension.typeName, extension);
    },

    byName(fullName, registry) {
      const extension =
        registry?.findExtension(fullName) ?? remembered.get(fullName) ?? home?.findExtension(fullName);
      if (extension?.extendee.typeName === typeName && isInRanges(ranges, extension.number)) return extension;
      const reason = `no such extension of ${typeName} is known; use setExtension, or pass a registry that has it`;
      throw new ProtobufError("unknown_extension", reason, { path: `[${fullName}]` });
    },

    byNumber(number, registry) {
      const extension = registry?.findExtensionByNumber(typeName, number);
      return extension && isInRanges(ranges, number) ? extension : undefined;
    },

    entries(message, registry) {
      const { $extensions } = message as ExtensibleMessage;
      if ($extensions == null) return [];
      return Object.entries(checkExtensions($extensions))
        .filter(([, value]) => value != null)
        .map(([fullName, value]): [ExtensionType, unknown] => [space.byName(fullName, registry), value])
        .sort(([a], [b]) => a.number - b.number);
    },

    copy(source, target, depth, context) {
      for (const [extension, value] of space.entries(source, context.registry)) {
        storeExtension(space, target, extension, copyField(extension.field, value, depth, context));
      }
    },

    checkItem(state, tag, end, depth) {
      if (!isMessageSet || tag !== ITEM_START) return false;
      const item = readItem(state, end, depth);
      const field = space.byNumber(item.typeId, state.options.registry)?.field;
      if (field?.messageType === undefined || item.end === 0) return true;
      const after = state.position;
      state.position = item.start;
      try {
        checkWire(state, field.messageType, item.end, depth - 1, 0);
      } catch (error) {
        throw withinPath(error, field.name);
      }
      state.position = after;
      return true;
    },
  };
  return space;
}

export function isInRanges(ranges: readonly ExtensionRange[], number: number): boolean {
  return ranges.some(([start, end]) => number >= start && number < end);
}

function checkExtensions(value: unknown): object {
  try {
    return checkObject(value);
  } catch (error) {
    throw withinPath(error, "$extensions");
  }
}

/** The value in `$extensions`, unchecked. */
export function storedExtension(message: ExtensibleMessage, extension: ExtensionType): unknown {
  const { $extensions } = message;
  return $extensions != null && Object.hasOwn($extensions, extension.typeName)
    ? ($extensions[extension.typeName] ?? undefined)
    : undefined;
}

/** Puts an exact value into `$extensions`. `undefined` and an empty list are left out. */
export function storeExtension(
  space: ExtensionSpace,
  message: ExtensibleMessage,
  extension: ExtensionType,
  value: unknown,
): void {
  if (value === undefined || (Array.isArray(value) && value.length === 0)) return;
  space.remember(extension);
  setEntry((message.$extensions ??= {}), extension.typeName, value);
}
