import type { UninterpretedOption } from "../../gen/google/protobuf/descriptor_pb.js";

/** The index of a row in a `LocationTable`. */
export type Location = number;

/** The whole file. */
export const ROOT: Location = 0;
/** Leaves out a step of a path, or stands for no location. */
export const NONE = -1;
/** In place of a location: a `}` that ends a block. */
export const BLOCK_END = -2;

/** Where the parts of an option are written. */
export interface OptionSpans {
  nameStart: number;
  nameEnd: number;
  valueStart: number;
  valueEnd: number;
}

const PARENT = 0;
const FIELD = 1;
const INDEX = 2;
const START = 3;
const END = 4;
const ROW = 5;

/**
 * Where each part of a file is written, in the order of protoc's source info. A row is five integers: its path is
 * that of its parent and up to two more steps. Diagnostics and `SourceCodeInfo` are made from it only on demand.
 */
export class LocationTable {
  length = 0;
  /** The option that a location holds. Its path is known only when the option has been interpreted. */
  readonly optionAt = new Map<Location, UninterpretedOption>();
  readonly optionSpans = new Map<UninterpretedOption, OptionSpans>();
  /** Takes the place of `optionAt` in the end: the path of each option within its options message. */
  readonly optionPathAt = new Map<Location, readonly number[]>();
  /** Pairs for each `;`, `{` and `}` that comments attach around: the location it ends, and the offset after it. */
  readonly terminators: number[] = [];
  private rows: Int32Array;
  private pathIndex: { keys: string[]; byKey: Map<string, Location> } | undefined;

  /** `expected` is a guess at the count of rows. */
  constructor(expected: number) {
    this.rows = new Int32Array((expected + 16) * ROW);
  }

  add(parent: Location, field: number, index: number, start: number, end: number): Location {
    const at = this.length * ROW;
    if (at === this.rows.length) {
      const larger = new Int32Array(at * 2);
      larger.set(this.rows);
      this.rows = larger;
    }
    const { rows } = this;
    rows[at + PARENT] = parent;
    rows[at + FIELD] = field;
    rows[at + INDEX] = index;
    rows[at + START] = start;
    rows[at + END] = end;
    return this.length++;
  }

  /** Repeats the rows from `first` up to `end`, which lie within `first`, under another parent. */
  copy(first: Location, end: Location, parent: Location): void {
    const shift = this.length - first;
    for (let location = first; location < end; location++) {
      const [oldParent, field, index, from, to] = this.rows.subarray(location * ROW, (location + 1) * ROW);
      const copy = this.add(location === first ? parent : oldParent! + shift, field!, index!, from!, to!);
      const option = this.optionAt.get(location);
      if (option) this.optionAt.set(copy, option);
    }
  }

  /** Keeps the paths of the interpreted options, and lets go of the options themselves. */
  settleOptions(paths: ReadonlyMap<UninterpretedOption, readonly number[]>): void {
    for (const [location, option] of this.optionAt) this.optionPathAt.set(location, paths.get(option) ?? []);
    this.optionAt.clear();
    this.optionSpans.clear();
  }

  parent(location: Location): Location {
    return this.rows[location * ROW + PARENT]!;
  }

  /** The latest location that was recorded for `field` of `parent`. There must be one. */
  lastChild(parent: Location, field: number): Location {
    let location = this.length - 1;
    while (this.parent(location) !== parent || this.field(location) !== field) location--;
    return location;
  }

  field(location: Location): number {
    return this.rows[location * ROW + FIELD]!;
  }

  index(location: Location): number {
    return this.rows[location * ROW + INDEX]!;
  }

  start(location: Location): number {
    return this.rows[location * ROW + START]!;
  }

  end(location: Location): number {
    return this.rows[location * ROW + END]!;
  }

  setEnd(location: Location, end: number): void {
    this.rows[location * ROW + END] = end;
  }

  /** The first location with this path. Indexes only as far as it must, since imports are what warnings ask for. */
  find(path: readonly number[]): Location | undefined {
    const wanted = path.map((step) => `${step} `).join("");
    const { keys, byKey } = (this.pathIndex ??= { keys: [], byKey: new Map() });
    for (let location = keys.length; location < this.length && !byKey.has(wanted); location++) {
      const steps = [this.field(location), this.index(location)].filter((step) => step !== NONE);
      const key = (keys[location] =
        (keys[this.parent(location)] ?? "") + steps.map((step) => `${step} `).join(""));
      if (!byKey.has(key)) byKey.set(key, location);
    }
    return byKey.get(wanted);
  }
}
