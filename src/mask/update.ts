import { clearField, hasField, storeField } from "../message/access.js";
import { clone, emptyMessage } from "../message/copy.js";
import { clearExtension, liftExtension } from "../message/extension-access.js";
import { storeExtension } from "../message/extension-space.js";
import type { ExtensionType } from "../message/extension-type.js";
import { checkList, checkObject, guardDepth, storedValue } from "../message/input.js";
import type { Field } from "../message/layout.js";
import { merge } from "../message/merge.js";
import type { MessageType } from "../message/message-type.js";
import type { WalkOptions } from "../message/options.js";
import type { DynamicMessage } from "../message/shape.js";
import { withinPath } from "../wire/error.js";
import { compositeType } from "./atomic.js";

export interface PatchOptions extends WalkOptions {
  /** Append to a list instead of replacing it. */
  mergeLists?: boolean | undefined;
  /** Add entries to a map instead of replacing it. */
  mergeMaps?: boolean | undefined;
}

export interface ApplyMaskOptions extends PatchOptions {
  /** Where a path ends at a message, `merge` into it instead of replacing it. */
  mergeMessages?: boolean | undefined;
}

/** Gives a field's next value from the target's and the source's. `undefined` stands for unset. */
export type Change = (earlier: unknown, later: unknown) => unknown;

/** Changes to a target, gathered first and made at the end, so that a failure leaves the target as it was. */
export class Update {
  readonly options: ApplyMaskOptions;
  readonly #steps: (() => void)[] = [];

  private constructor(options: ApplyMaskOptions) {
    this.options = options;
  }

  static run(options: ApplyMaskOptions | undefined, plan: (update: Update) => void): void {
    const update = new Update(options ?? {});
    guardDepth(() => plan(update));
    for (const step of update.#steps) step();
  }

  defer(step: () => void): void {
    this.#steps.push(step);
  }

  /** `source` is exact here and below, and its parts may move into `target`. */
  field(target: DynamicMessage, source: DynamicMessage, field: Field, change: Change): void {
    const earlier = storedValue(target, field);
    const later = hasField(source, field) ? storedValue(source, field) : undefined;
    const next = changed(field, change, earlier, later);
    // Storing a oneof member again would undo the change to another.
    if (Object.is(next, earlier)) return;
    this.defer(() => (next === undefined ? clearField(target, field) : storeField(target, field, next)));
  }

  extension(target: DynamicMessage, source: DynamicMessage, extension: ExtensionType, change: Change): void {
    const { extendee } = extension;
    const [earlier, later] = [target, source].map(
      (message) => liftExtension(extendee, message, extension, this.options).value,
    );
    const next = changed(extension.field, change, earlier, later);
    this.defer(() => {
      clearExtension(extendee, target, extension);
      storeExtension(extendee.extensions!, target, extension, next);
    });
  }

  /** The next value of a field that is taken as a whole. */
  whole(field: Field, earlier: unknown, later: unknown): unknown {
    const { mergeLists, mergeMaps, mergeMessages } = this.options;
    const type = compositeType(field);
    const merges = field.isList ? mergeLists : field.entry ? mergeMaps : type && mergeMessages;
    if (!merges || earlier === undefined) return later;
    if (later === undefined) return earlier;
    if (type) return merge(type, clone(type, earlier as object, this.options), later as object, this.options);
    return field.isList
      ? checkList(earlier).concat(later)
      : { ...checkObject(earlier), ...(later as object) };
  }
}

/** Runs `plan` on the target's message, which is made if only the source has one, and returns that message. */
export function descend(
  type: MessageType,
  earlier: unknown,
  later: unknown,
  plan: (target: DynamicMessage, source: DynamicMessage) => void,
): unknown {
  if (earlier === undefined && later === undefined) return undefined;
  const target = checkObject(earlier ?? emptyMessage(type));
  plan(target, (later ?? emptyMessage(type)) as DynamicMessage);
  return target;
}

function changed(field: Field, change: Change, earlier: unknown, later: unknown): unknown {
  try {
    return change(earlier, later);
  } catch (error) {
    throw withinPath(error, field.name);
  }
}
