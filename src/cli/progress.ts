const FIRST_UPDATE_MS = 500;
const UPDATE_INTERVAL_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

export type OnProgress = (done: number, total: number) => void;

/** Runs a job, and if it is long and standard error is a terminal, shows `label done/total` until it ends. */
export function withProgress<Result>(label: string, job: (onProgress: OnProgress) => Result): Result {
  const isTerminal = process.stderr.isTTY && process.env.TERM !== "dumb";
  let nextUpdate = performance.now() + FIRST_UPDATE_MS;
  let isShown = false;
  try {
    return job((done, total) => {
      if (!isTerminal || performance.now() < nextUpdate) return;
      nextUpdate = performance.now() + UPDATE_INTERVAL_MS;
      isShown = true;
      process.stderr.write(`${CLEAR_LINE}${label} ${done}/${total}`);
    });
  } finally {
    if (isShown) process.stderr.write(CLEAR_LINE);
  }
}
