// One eight-byte cell seen as several types: the cheapest way between 32-bit halves, bigints and floats.

const cell = /*@__PURE__*/ new ArrayBuffer(8);
const halves = /*@__PURE__*/ new Int32Array(cell);
const int64 = /*@__PURE__*/ new BigInt64Array(cell);
const uint64 = /*@__PURE__*/ new BigUint64Array(cell);
const double = /*@__PURE__*/ new Float64Array(cell);
const float = /*@__PURE__*/ new Float32Array(cell);
/** Where the high and low halves sit on this machine. */
const HIGH_HALF = /*@__PURE__*/ (() => new Uint8Array(Uint16Array.of(1).buffer)[0]!)();
const LOW_HALF = /*@__PURE__*/ (() => 1 - HIGH_HALF)();

// Exported under other names: V8 folds a module's own constants into machine code, but not its exports.
export const cellHalves: Int32Array = halves;
export const cellInt64: BigInt64Array = int64;
export const HIGH: number = HIGH_HALF;
export const LOW: number = LOW_HALF;

export function joinInt64(low: number, high: number): bigint {
  halves[LOW_HALF] = low;
  halves[HIGH_HALF] = high;
  return int64[0]!;
}

export function joinUint64(low: number, high: number): bigint {
  halves[LOW_HALF] = low;
  halves[HIGH_HALF] = high;
  return uint64[0]!;
}

/** Undoes the zigzag encoding of a `sint64`. */
export function joinSint64(low: number, high: number): bigint {
  const sign = -(low & 1);
  return joinInt64(((low >>> 1) | (high << 31)) ^ sign, (high >>> 1) ^ sign);
}

/** Four little-endian bytes as a signed number. */
export function int32At(bytes: Uint8Array, at: number): number {
  return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
}

export function floatAt(bytes: Uint8Array, at: number): number {
  halves[0] = int32At(bytes, at);
  return float[0]!;
}

export function doubleAt(bytes: Uint8Array, at: number): number {
  halves[LOW_HALF] = int32At(bytes, at);
  halves[HIGH_HALF] = int32At(bytes, at + 4);
  return double[0]!;
}
