const TAB_WIDTH = 8;
/** A character that is more than one column wide. */
const WIDE = /[\t\x80-\uffff]/;
/** Stands for the columns of a line that has none. */
const NARROW = new Int32Array(0);

/** Turns offsets in a text into protoc's lines and columns, both from 0. Does no work until asked. */
export class LineIndex {
  readonly text: string;
  private starts: number[] | undefined;
  /** By line, the column at each offset. */
  private readonly columns = new Map<number, Int32Array>();
  private hasWideCharacters = false;
  /** The last result of `lineOf`. The next is mostly the same. */
  private recent = 0;

  constructor(text: string) {
    this.text = text;
  }

  lineOf(offset: number): number {
    const starts = this.starts ?? this.build();
    const { recent } = this;
    if (recent + 1 < starts.length && starts[recent]! <= offset && offset < starts[recent + 1]!)
      return recent;
    let low = 0;
    for (let high = starts.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return (this.recent = low);
  }

  /** `line` is the result of `lineOf`. */
  columnOf(offset: number, line: number): number {
    const start = this.starts![line]!;
    if (!this.hasWideCharacters) return offset - start;
    let columns = this.columns.get(line);
    if (!columns) {
      const text = this.text.slice(start, this.starts![line + 1]);
      this.columns.set(line, (columns = WIDE.test(text) ? measureColumns(text) : NARROW));
    }
    return columns === NARROW ? offset - start : columns[offset - start]!;
  }

  /** Where a line from `lineOf` starts and ends, without a byte-order mark or its line break. */
  bounds(line: number): [start: number, end: number] {
    const { text } = this;
    const start = line === 0 && text[0] === "\ufeff" ? 1 : this.starts![line]!;
    const end = (this.starts![line + 1] ?? text.length + 1) - 1;
    return [start, end > start && text[end - 1] === "\r" ? end - 1 : end];
  }

  private build(): number[] {
    const { text } = this;
    const starts = [0];
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
    this.hasWideCharacters = WIDE.test(text);
    return (this.starts = starts);
  }
}

/** A column is a byte of UTF-8, and a tab moves to the next tab stop. */
function measureColumns(text: string): Int32Array {
  const columns = new Int32Array(text.length + 1);
  let column = 0;
  for (let at = 0; at < text.length; ) {
    const point = text.codePointAt(at)!;
    if (point === 9) column += TAB_WIDTH - (column % TAB_WIDTH);
    else if (point < 0x80 || (point >= 0xdc80 && point <= 0xdcff)) column++;
    else column += point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
    at += point > 0xffff ? 2 : 1;
    columns[at] = column;
  }
  return columns;
}
