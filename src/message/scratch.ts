/**
 * The memory that every `encode` writes into. It never moves or grows, so V8 builds its address and size into the
 * machine code, and a huge message leaves nothing behind. A page costs nothing until it is touched.
 */
export const SCRATCH_SIZE = 0x40000;
export const scratchBytes: Uint8Array<ArrayBuffer> = /*@__PURE__*/ new Uint8Array(SCRATCH_SIZE);
export const scratchView: DataView = /*@__PURE__*/ (() => new DataView(scratchBytes.buffer))();
