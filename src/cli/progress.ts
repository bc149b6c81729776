const FIRST_UPDATE_MS = 500;
const UPDATE_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 5000;
const CLEAR_LINE = "\r\x1b[K";

/** A line on standard error that shows how a long job is doing. */
export class ProgressLine {
  readonly #isTerminal = process.stderr.isTTY && process.env.TERM !== "dumb";
  readonly #logs: boolean;
  #nextUpdate: number;
  #isShown = false;

  /** Outside a terminal it stays silent or, with `logs`, prints a line every few seconds. */
  constructor({ logs = false } = {}) {
    this.#logs = logs;
    this.#nextUpdate = performance.now() + FIRST_UPDATE_MS;
  }

  update(text: () => string): void {
    if (!(this.#isTerminal || this.#logs) || performance.now() < this.#nextUpdate) return;
    this.#nextUpdate = performance.now() + (this.#isTerminal ? UPDATE_INTERVAL_MS : LOG_INTERVAL_MS);
    this.#isShown = this.#isTerminal;
    process.stderr.write(this.#isTerminal ? `${CLEAR_LINE}${text()}` : `${text()}\n`);
  }

  clear(): void {
    if (this.#isShown) process.stderr.write(CLEAR_LINE);
    this.#isShown = false;
  }
}

export type OnProgress = (done: number, total: number) => void;

/** Runs a job, and if it is long and standard error is a terminal, shows `label done/total` until it ends. */
export function withProgress<Result>(label: string, job: (onProgress: OnProgress) => Result): Result {
  const line = new ProgressLine();
  try {
    return job((done, total) => line.update(() => `${label} ${done}/${total}`));
  } finally {
    line.clear();
  }
}
