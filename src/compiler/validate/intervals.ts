/** A range of numbers with both ends included. */
export interface Interval {
  first: number;
  last: number;
}

/** Finds overlaps among any number of ranges in logarithmic time. */
export class Intervals<T extends Interval> {
  private readonly sorted: T[];
  /** For each prefix of `sorted`, the range that reaches furthest. */
  private readonly furthest: T[] = [];

  constructor(ranges: readonly T[]) {
    this.sorted = ranges.filter(({ first, last }) => first <= last).sort((a, b) => a.first - b.first);
    for (const range of this.sorted) {
      const best = this.furthest.at(-1);
      this.furthest.push(best && best.last >= range.last ? best : range);
    }
  }

  containing(number: number): T | undefined {
    let low = 0;
    for (let high = this.sorted.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.sorted[middle]!.first <= number) low = middle + 1;
      else high = middle;
    }
    const range = low > 0 ? this.furthest[low - 1]! : undefined;
    return range && range.last >= number ? range : undefined;
  }

  /** Each range that starts inside another, with that other. */
  overlaps(): [T, T][] {
    return this.sorted.flatMap((range, i): [T, T][] => {
      const before = this.furthest[i - 1];
      return before && before.last >= range.first ? [[range, before]] : [];
    });
  }
}
