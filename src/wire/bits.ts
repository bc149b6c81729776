// One eight-byte cell seen as several types: the cheapest way between 32-bit halves, bigints and floats.

const cell = /*@__PURE__*/ new ArrayBuffer(8);
export const cellHalves: Int32Array = /*@__PURE__*/ new Int32Array(cell);
export const cellInt64: BigInt64Array = /*@__PURE__*/ new BigInt64Array(cell);
export const cellUint64: BigUint64Array = /*@__PURE__*/ new BigUint64Array(cell);
export const cellDouble: Float64Array = /*@__PURE__*/ new Float64Array(cell);
export const cellFloat: Float32Array = /*@__PURE__*/ new Float32Array(cell);

/** Where the high and low halves sit in `cellHalves` on this machine. */
export const HIGH: number = /*@__PURE__*/ (() => new Uint8Array(Uint16Array.of(1).buffer)[0]!)();
export const LOW: number = /*@__PURE__*/ (() => 1 - HIGH)();

export function joinInt64(low: number, high: number): bigint {
  cellHalves[LOW] = low;
  cellHalves[HIGH] = high;
  return cellInt64[0]!;
}

export function joinUint64(low: number, high: number): bigint {
  cellHalves[LOW] = low;
  cellHalves[HIGH] = high;
  return cellUint64[0]!;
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
  cellHalves[0] = int32At(bytes, at);
  return cellFloat[0]!;
}

export function doubleAt(bytes: Uint8Array, at: number): number {
  cellHalves[LOW] = int32At(bytes, at);
  cellHalves[HIGH] = int32At(bytes, at + 4);
  return cellDouble[0]!;
}
