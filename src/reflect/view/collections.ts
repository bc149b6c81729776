import type { FieldDescriptor } from "../../descriptor/types.js";
import { copyValue } from "../../message/copy.js";
import { STRING } from "../../message/field-type.js";
import { checkList, checkObject, guardDepth } from "../../message/input.js";
import { parseKey, pathKey, setEntry } from "../../message/map.js";
import { withinPath } from "../../wire/error.js";
import { checkString, invalidType, outOfRange } from "../../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH } from "../../wire/wire-type.js";
import type { Slot } from "./slot.js";
import type { ElementValue, ListView, MapKey, MapView } from "./types.js";

/** Goes between one value as a message holds it and as the views give it. */
export interface ElementCodec {
  view(slot: Slot, held: unknown): ElementValue;
  plain(slot: Slot, given: unknown): unknown;
}

abstract class Collection {
  readonly field: FieldDescriptor;
  protected readonly slot: Slot;
  private readonly elements: ElementCodec;

  constructor(slot: Slot, elements: ElementCodec) {
    this.field = slot.descriptor;
    this.slot = slot;
    this.elements = elements;
  }

  clear(): void {
    this.slot.write(undefined);
  }

  /** Runs `action`, and gives its error the path of the field or of one element. */
  protected at<Result>(key: string | number | undefined, action: () => Result): Result {
    const { name, entry } = this.slot.field;
    try {
      return action();
    } catch (error) {
      throw withinPath(error, key === undefined ? name : name + pathKey(key, entry?.[0].type));
    }
  }

  protected view(key: string | number, held: unknown): ElementValue {
    return this.at(key, () => this.elements.view(this.slot, held));
  }

  protected exact(key: string | number, given: unknown): unknown {
    const { slot } = this;
    const { maxDepth = DEFAULT_MAX_DEPTH, registry } = slot.options;
    return this.at(key, () =>
      guardDepth(() => copyValue(slot.field, this.elements.plain(slot, given), maxDepth, { registry })),
    );
  }

  /** The list or map that is held, for a change in place. */
  protected open<Held>(check: (value: unknown) => unknown): Held | undefined {
    const held = this.slot.open();
    if (held === undefined) return undefined;
    this.slot.checkWritable(this.at(undefined, () => check(held)));
    return held as Held;
  }
}

export class LiveList extends Collection implements ListView {
  readonly kind = "list";
  readonly [Symbol.toStringTag] = "ListView";

  get size(): number {
    return this.items().length;
  }

  get(index: number): ElementValue | undefined {
    return this.holds(index) ? this.view(index, this.items()[index]) : undefined;
  }

  set(index: number, value: unknown): void {
    const exact = this.exact(this.checkIndex(index), value);
    this.open<unknown[]>(checkList)![index] = exact;
  }

  add(value: unknown): void {
    const exact = this.exact(this.size, value);
    const list = this.open<unknown[]>(checkList);
    if (list) list.push(exact);
    else this.slot.write([exact]);
  }

  delete(index: number): void {
    this.checkIndex(index);
    const list = this.open<unknown[]>(checkList)!;
    list.splice(index, 1);
    if (list.length === 0) this.clear();
  }

  *[Symbol.iterator](): Iterator<ElementValue> {
    for (let index = 0; index < this.size; index++) yield this.get(index)!;
  }

  private items(): readonly unknown[] {
    const held = this.slot.read() ?? [];
    return this.at(undefined, () => checkList(held));
  }

  private holds(index: number): boolean {
    return Number.isInteger(index) && index >= 0 && index < this.size;
  }

  private checkIndex(index: number): number {
    if (this.holds(index)) return index;
    throw withinPath(outOfRange(`a list of ${this.size}`, index), this.slot.field.name);
  }
}

export class LiveMap extends Collection implements MapView {
  readonly kind = "map";
  readonly [Symbol.toStringTag] = "MapView";

  get size(): number {
    return Object.keys(this.entries()).length;
  }

  has(key: MapKey): boolean {
    return Object.hasOwn(this.entries(), this.keyText(key));
  }

  get(key: MapKey): ElementValue | undefined {
    const text = this.keyText(key);
    return this.has(text) ? this.view(text, this.entries()[text]) : undefined;
  }

  set(key: MapKey, value: unknown): void {
    const text = this.keyText(key);
    const exact = this.exact(text, value);
    const held = this.open<Record<string, unknown>>(checkObject);
    const map = held ?? {};
    setEntry(map, text, exact);
    if (held === undefined) this.slot.write(map);
  }

  delete(key: MapKey): boolean {
    const wasThere = this.has(key);
    delete this.open<Record<string, unknown>>(checkObject)?.[this.keyText(key)];
    return wasThere;
  }

  keys(): MapKey[] {
    const { type } = this.slot.field.entry![0];
    return Object.keys(this.entries()).map((text) => this.at(text, () => parseKey(text, type)));
  }

  *[Symbol.iterator](): Iterator<[MapKey, ElementValue]> {
    for (const key of this.keys()) if (this.has(key)) yield [key, this.get(key)!];
  }

  private entries(): Record<string, unknown> {
    const held = this.slot.read() ?? {};
    return this.at(undefined, () => checkObject(held));
  }

  private keyText(key: MapKey): string {
    const { type } = this.slot.field.entry![0];
    return this.at(undefined, () => {
      if (type === STRING) return checkString(key);
      const isExact =
        typeof key === "number" ? Number.isSafeInteger(key) : /^(?:string|bigint|boolean)$/.test(typeof key);
      if (!isExact) throw invalidType("a map key", key);
      return `${parseKey(`${key}`, type)}`;
    });
  }
}
