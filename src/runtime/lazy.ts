import { finishRead } from "../message/decode.js";
import { guardDepth } from "../message/input.js";
import { LAZY_SLOT, type LazySlots, lazyStateOf } from "../message/lazy-mark.js";
import { isLazyDecodingOn } from "../message/lazy-switch.js";
import type { MessageType } from "../message/message-type.js";
import type { DecodeOptions } from "../message/options.js";
import { NO_OPTIONS, ReadState } from "../message/read-state.js";
import type { DynamicMessage } from "../message/shape.js";
import type { WriteState } from "../message/write-state.js";
import { concatBytes, copyBytes, viewBytes } from "../wire/bytes.js";
import { skim } from "./skim.js";

/**
 * A `[lazy = true]` field that is valid and not yet built. While its message is being read it stands in for the
 * value; then the property becomes an accessor, which spread, `structuredClone` and proxies all read through.
 */
class LazyValue {
  readonly type: MessageType;
  /** A start and an end in the input for each time that the field occurs. */
  readonly ranges: number[] = [];
  /** At most this many levels lie below the value. */
  height = 0;
  /** Set once its message is read, and dropped when the value is built or replaced. */
  bytes: Uint8Array | undefined;
  owner: object = NO_OPTIONS;
  options: DecodeOptions = NO_OPTIONS;
  value: unknown;

  constructor(type: MessageType) {
    this.type = type;
  }
}

/** Reads one occurrence of `message[property]`, whose value so far is `earlier`. `depth` is that of the value. */
export function readLazy<T>(
  state: ReadState,
  type: MessageType<T>,
  start: number,
  end: number,
  depth: number,
  earlier: T | undefined,
  message: object,
  property: string,
): T {
  const pending = earlier instanceof LazyValue ? earlier : undefined;
  const height =
    pending || earlier === undefined ? heightIfValid(state, type as MessageType, start, end, depth) : -1;
  if (height < 0) {
    let value = pending ? undefined : earlier;
    const ranges = [...(pending?.ranges ?? []), start, end];
    for (let i = 0; i < ranges.length; i += 2)
      value = type.read(state, ranges[i]!, ranges[i + 1]!, depth, value, 0);
    return value!;
  }
  const lazy = pending ?? new LazyValue(type as MessageType);
  lazy.ranges.push(start, end);
  lazy.height = Math.max(lazy.height, height);
  if (!pending)
    (state.finishers ??= Array.of<() => void>()).push(() =>
      install(state, message as DynamicMessage, property, lazy),
    );
  return lazy as T;
}

/** -1 if the field must be built now. */
function heightIfValid(
  state: ReadState,
  type: MessageType,
  start: number,
  end: number,
  depth: number,
): number {
  const { lazy, discardUnknown } = state.options;
  if (state.laziness === "off" || lazy === false || discardUnknown || !isLazyDecodingOn()) return -1;
  if (state.laziness === "trusted") return depth;
  try {
    if (end <= state.bytes.length) return depth - skim(state, type, start, end, depth);
  } catch {
    // Decoding finds the fault, if there is one.
  }
  // Trying again at each level below would cost the depth times the size.
  state.laziness = "off";
  return -1;
}

function install(state: ReadState, message: DynamicMessage, property: string, lazy: LazyValue): void {
  if (message[property] !== lazy) return;
  const { registry, aliasBuffer } = state.options;
  const { ranges } = lazy;
  if (ranges.length === 2) {
    const isOurs = aliasBuffer || state.laziness === "trusted";
    lazy.bytes = (isOurs ? viewBytes : copyBytes)(state.bytes, ranges[0]!, ranges[1]!);
  } else {
    const parts = [];
    for (let i = 0; i < ranges.length; i += 2) parts.push(viewBytes(state.bytes, ranges[i]!, ranges[i + 1]!));
    lazy.bytes = concatBytes(parts);
  }
  defineAccessor(message, property, lazy, { registry, aliasBuffer });
}

interface Accessor {
  slot: symbol;
  get(this: LazySlots<LazyValue>): unknown;
  set(this: LazySlots<LazyValue>, value: unknown): void;
}

/**
 * Shared by all messages. V8 keeps an accessor in its old space, so one that held a message's bytes or value would
 * keep them until a full collection, which costs more than laziness saves.
 */
const accessors = /*@__PURE__*/ new Map<string, Accessor>();

function accessorFor(property: string): Accessor {
  const slot = Symbol(property);
  const accessor: Accessor = {
    slot,
    get() {
      const lazy = this[slot]!();
      if (lazy.bytes !== undefined) settle(lazy, property, build(lazy, lazy.bytes, lazy.options));
      return lazy.value;
    },
    set(value) {
      const lazy = this[slot]!();
      if (Object.isFrozen(lazy.owner))
        throw new TypeError(`Cannot assign to read only property '${property}' of object`);
      settle(lazy, property, value);
    },
  };
  Object.assign(accessor.get, { [LAZY_SLOT]: slot });
  accessors.set(property, accessor);
  return accessor;
}

/** Apart from `install`, so that the closure does not hold on to the whole input. */
function defineAccessor(message: object, property: string, lazy: LazyValue, options: DecodeOptions): void {
  const { slot, get, set } = accessors.get(property) ?? accessorFor(property);
  lazy.owner = message;
  lazy.options = options;
  Object.defineProperty(message, property, { get, set });
  Object.defineProperty(message, slot, { value: () => lazy, configurable: true });
}

function settle(lazy: LazyValue, property: string, value: unknown): void {
  const { owner } = lazy;
  lazy.value = value;
  lazy.bytes = undefined;
  // A frozen message refuses this and keeps the accessor, as does one that has since been given another value.
  if (
    lazyStateOf(owner, property) === lazy &&
    Reflect.defineProperty(owner, property, { value, writable: true })
  ) {
    Reflect.deleteProperty(owner, accessors.get(property)!.slot);
  }
}

function build({ type, height }: LazyValue, bytes: Uint8Array, options: DecodeOptions): object {
  const state = new ReadState(bytes, options);
  state.laziness = "trusted";
  const value = guardDepth(() => type.read(state, 0, bytes.length, height, undefined, 0));
  finishRead(state);
  return value;
}

/** The original bytes of `message[property]`, if it is untouched and they will do for this call. */
export function lazyBytes(
  { options }: WriteState,
  type: MessageType,
  depth: number,
  message: object,
  property: string,
): Uint8Array | undefined {
  const lazy = lazyStateOf(message, property) as LazyValue | undefined;
  const isUsable =
    lazy?.type === type && lazy.height <= depth && !options.deterministic && !options.discardUnknown;
  return isUsable ? lazy.bytes : undefined;
}
