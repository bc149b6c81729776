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
  /** Pairs for each `;`, `{` and `}` that comments attach around: the location it ends, and the offset after it. */
  readonly terminators: number[] = [];
  private rows = new Int32Array(64 * ROW);
  private byPath: Map<string, Location> | undefined;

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

  parent(location: Location): Location {
    return this.rows[location * ROW + PARENT]!;
  }

  /** The latest location that was recorded for `field` of `parent`. There must be one. */
  lastChild(parent: Location, field: number): Location {
    let location = this.length - 1;
    while (this.parent(location) !== parent || this.rows[location * ROW + FIELD] !== field) location--;
    return location;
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

  /** The path of a location, given the path of its parent. */
  path(location: Location, parentPath: readonly number[]): number[] {
    const field = this.rows[location * ROW + FIELD]!;
    const index = this.rows[location * ROW + INDEX]!;
    const size = parentPath.length;
    const path = new Array<number>(size + (field === NONE ? 0 : index === NONE ? 1 : 2));
    for (let i = 0; i < size; i++) path[i] = parentPath[i]!;
    if (field !== NONE) path[size] = field;
    if (index !== NONE) path[size + 1] = index;
    return path;
  }

  /** The first location with this path. */
  find(path: readonly number[]): Location | undefined {
    if (!this.byPath) {
      this.byPath = new Map();
      const paths: number[][] = [];
      for (let location = 0; location < this.length; location++) {
        const key = (paths[location] = this.path(location, paths[this.parent(location)] ?? [])).join();
        if (!this.byPath.has(key)) this.byPath.set(key, location);
      }
    }
    return this.byPath.get(path.join());
  }
}
