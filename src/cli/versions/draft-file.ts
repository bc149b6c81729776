import { randomUUID } from "node:crypto";
import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { ioError, statOf } from "../../node/source-tree.js";

const BUFFER_BYTES = 1 << 20;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A file that is written piece by piece beside its target, and takes the target's place only when it is whole. */
export class DraftFile {
  readonly #name: string;
  readonly #target: string;
  readonly #draft: string;
  readonly #buffer = new Uint8Array(BUFFER_BYTES);
  #filled = 0;
  #descriptor: number | undefined;

  /** A target that exists keeps its permissions. A new one gets `mode`, less the umask. */
  constructor(name: string, mode: number) {
    this.#name = name;
    const stats = statOf(name);
    if (stats && !stats.isFile()) throw ioError("write", name, new Error("it is not a regular file"));
    this.#target = stats ? realpathSync(name) : name;
    this.#draft = join(dirname(this.#target), `.${basename(name).slice(0, 40)}.${randomUUID()}.tmp`);
    this.#attempt(() => {
      this.#descriptor = openSync(this.#draft, "wx", stats?.mode ?? mode);
      if (stats) fchmodSync(this.#descriptor, stats.mode);
    });
    for (const signal of SIGNALS) process.on(signal, this.#onSignal);
  }

  write(bytes: Uint8Array): void {
    if (this.#filled + bytes.length > BUFFER_BYTES) this.#flush();
    if (bytes.length > BUFFER_BYTES) this.#attempt(() => writeFileSync(this.#descriptor!, bytes));
    else {
      this.#buffer.set(bytes, this.#filled);
      this.#filled += bytes.length;
    }
  }

  commit(): void {
    this.#flush();
    this.#attempt(() => {
      // Otherwise a power cut could leave the new name on data that never reached the disk.
      fsyncSync(this.#descriptor!);
      this.#close();
      renameSync(this.#draft, this.#target);
    });
  }

  /** Removes the draft, unless it was committed. */
  dispose(): void {
    for (const signal of SIGNALS) process.off(signal, this.#onSignal);
    this.#close();
    rmSync(this.#draft, { force: true });
  }

  readonly #onSignal = (signal: NodeJS.Signals): void => {
    this.dispose();
    process.kill(process.pid, signal);
  };

  #flush(): void {
    this.#attempt(() => writeFileSync(this.#descriptor!, this.#buffer.subarray(0, this.#filled)));
    this.#filled = 0;
  }

  #close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #attempt(action: () => void): void {
    try {
      action();
    } catch (cause) {
      throw ioError("write", this.#name, cause);
    }
  }
}
