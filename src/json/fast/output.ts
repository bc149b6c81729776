import { NO_OPTIONS } from "../../message/read-state.js";
import type { ToJsonOptions } from "../options.js";
import { textCopier } from "./platform.js";

/** So many bytes may be written after one check of `limit`: a short key, and any value of bounded length. */
export const SLACK = 256;
const FIRST_CAPACITY = 8 << 10;
/** No engine holds a longer string, and positions stay small integers. */
const MOST_CAPACITY = 1 << 30;

/** A longer string would get pages of its own from V8, at a greater cost than writing it. `JSON.stringify` joins parts too. */
const PART_SIZE = 32 << 10;

/** JSON text in the making, one byte a character. Text with a character above U+00FF is set aside, and joined in at the end. */
export class Output {
  readonly copier = textCopier();
  bytes = new Uint8Array(FIRST_CAPACITY);
  view = new DataView(this.bytes.buffer);
  limit = FIRST_CAPACITY - SLACK;
  options: ToJsonOptions = NO_OPTIONS;
  readonly wideTexts: string[] = [];
  readonly widePositions: number[] = [];

  /** Makes room up to `end`, and `SLACK` beyond. */
  grow(end: number): void {
    if (end + SLACK > MOST_CAPACITY) throw new RangeError("Invalid string length");
    const bytes = new Uint8Array(Math.min(Math.max(this.bytes.length * 4, end + 2 * SLACK), MOST_CAPACITY));
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.limit = bytes.length - SLACK;
  }

  text(length: number): string {
    const { wideTexts, widePositions } = this;
    let text = "";
    for (let start = 0, wide = 0; start < length; start += PART_SIZE) {
      const end = Math.min(start + PART_SIZE, length);
      const part = this.copier.readLatin1(this.bytes, start, end);
      let done = 0;
      for (; wide < wideTexts.length && widePositions[wide]! < end; wide++) {
        const next = widePositions[wide]! - start;
        text += part.slice(done, next) + wideTexts[wide]!;
        done = next;
      }
      text += part.slice(done);
    }
    return text;
  }

  /** `text` will stand before the byte at `at`, which must be written. */
  insert(at: number, text: string): void {
    this.wideTexts.push(text);
    this.widePositions.push(at);
  }

  /** Forgets what was written from `start` on. */
  takeBack(start: number): number {
    const { wideTexts, widePositions } = this;
    while (widePositions.length > 0 && widePositions.at(-1)! >= start)
      wideTexts.length = --widePositions.length;
    return start;
  }

  reset(): void {
    this.options = NO_OPTIONS;
    if (this.wideTexts.length > 0) this.wideTexts.length = this.widePositions.length = 0;
  }
}
