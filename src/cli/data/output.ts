import { once } from "node:events";

const BATCH_BYTES = 1 << 16;

/** Gathers small pieces for standard output, and waits for a slow reader, so memory stays constant. */
export class BatchedOutput {
  private pieces: Uint8Array[] = [];
  private length = 0;

  /** Gives `true` when it is time to `flush`. */
  add(piece: string | Uint8Array): boolean {
    const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
    this.pieces.push(bytes);
    return (this.length += bytes.length) >= BATCH_BYTES;
  }

  async flush(): Promise<void> {
    const batch = Buffer.concat(this.pieces);
    [this.pieces, this.length] = [[], 0];
    if (batch.length > 0 && !process.stdout.write(batch)) await once(process.stdout, "drain");
  }
}
