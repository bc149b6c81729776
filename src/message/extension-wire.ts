import { readTag, skipValue } from "../wire/cursor.js";
import { acceptsTag } from "./check-wire.js";
import { storedExtension, storeExtension } from "./extension-space.js";
import { ITEM_END, ITEM_MESSAGE, ITEM_START, ITEM_TYPE_ID, readItem } from "./message-set.js";
import type { MessageType } from "./message-type.js";
import type { ReadState } from "./read-state.js";
import { keepUnknown, readUnknown, type Unfinished } from "./unknown.js";
import { putLength, putTag, type WriteState } from "./write-state.js";

/** Reads the field whose tag is at `start` as an extension if the registry has one, and else as unknown. */
export function readExtension(
  state: ReadState,
  type: MessageType,
  message: object,
  start: number,
  end: number,
  depth: number,
): number {
  const { registry } = state.options;
  if (registry === undefined) return readUnknown(state, message, start, end, depth);
  const space = type.extensions!;
  state.position = start;
  const tag = readTag(state, end);
  if (space.isMessageSet && tag === ITEM_START) {
    const item = readItem(state, end, depth);
    const after = state.position;
    const extension = space.byNumber(item.typeId, registry);
    const itemType = extension?.field.messageType;
    if (!extension || !itemType || item.end === 0) return keepUnknown(state, message, start, after);
    const earlier = storedExtension(message, extension) as object | undefined;
    storeExtension(
      space,
      message,
      extension,
      itemType.read(state, item.start, item.end, depth - 1, earlier, 0),
    );
    return after;
  }
  const extension = space.byNumber(tag >>> 3, registry);
  if (!extension || !acceptsTag(extension.field, tag)) return readUnknown(state, message, start, end, depth);
  skipValue(state, tag, end, depth);
  const after = state.position;
  const holder = { value: storedExtension(message, extension) };
  extension.holder.read(state, start, after, depth, holder, 0);
  storeExtension(space, message, extension, holder.value);
  // What the holder could not take, such as a closed enum's unknown number, belongs to the message.
  const ranges = (holder as Unfinished).$unknown ?? [];
  for (let i = 0; i < ranges.length; i += 2) keepUnknown(state, message, ranges[i]!, ranges[i + 1]!);
  return after;
}

/** Writes the extensions of `message` with numbers from `least` up to but not including `limit`. */
export function putExtensions(
  state: WriteState,
  end: number,
  depth: number,
  type: MessageType,
  message: object,
  least: number,
  limit: number,
): number {
  const space = type.extensions!;
  let at = end;
  for (const [{ field, holder }, value] of space.entries(message, state.options.registry).reverse()) {
    if (field.number < least || field.number >= limit) continue;
    if (space.isMessageSet && field.messageType) {
      const itemEnd = putTag(state, at, ITEM_END);
      const mark = itemEnd - state.spilled;
      at = putLength(state, mark, field.messageType.write(state, itemEnd, depth - 1, value), ITEM_MESSAGE);
      for (const varint of [field.number, ITEM_TYPE_ID, ITEM_START]) at = putTag(state, at, varint);
    } else at = holder.write(state, at, depth, { value });
  }
  return at;
}
