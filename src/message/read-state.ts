import type { Cursor } from "../wire/cursor.js";
import type { DecodeOptions } from "./options.js";
import type { RequiredCheck } from "./required.js";

export const NO_OPTIONS = {};

/** What one call of `decode` shares between the types it reads. */
export class ReadState implements Cursor {
  declare readonly bytes: Uint8Array;
  declare readonly options: DecodeOptions;
  /** Where the last helper or group stopped. Specialised code keeps its own position in a local. */
  declare position: number;
  /** The halves of the varint read last. */
  declare low: number;
  declare high: number;
  /** Set by `markPartial`. */
  declare checkRequired: RequiredCheck | undefined;
  /** The messages whose `$unknown` still holds ranges of `bytes`. */
  declare withUnknown: object[] | undefined;
  /** What lazy fields have left to do once all is read. */
  declare finishers: (() => void)[] | undefined;
  /** `"trusted"` inside a lazy field, whose bytes are checked and private already. */
  declare laziness: "on" | "off" | "trusted";
  /** A stretch of `bytes` as text, from which strings are cut; see `runtime/read-ascii.ts`. */
  declare window: string;
  declare windowStart: number;
  /** Made on first need, since it costs more than a small message takes to read. */
  declare view: DataView | undefined;

  constructor(bytes: Uint8Array, options: DecodeOptions) {
    this.bytes = bytes;
    this.options = options;
    this.position = 0;
    this.low = 0;
    this.high = 0;
    this.checkRequired = undefined;
    this.withUnknown = undefined;
    this.finishers = undefined;
    this.laziness = "on";
    this.window = "";
    this.windowStart = 0;
    this.view = undefined;
  }
}

export function viewOf(state: ReadState): DataView {
  const { bytes } = state;
  return (state.view ??= new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
}
