const WARM_UP_ROUNDS = 4;
const ROUNDS = 7;

/** Results go here, so that an engine cannot leave out the work. */
export const sink: unknown[] = [undefined];

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Nanoseconds a call for each task: the median of rounds in which the tasks take turns, after a warm-up. */
export function race(tasks: Record<string, () => unknown>, sliceMs = 20): Record<string, number> {
  const runs = Object.entries(tasks).map(([name, task]) => ({ name, task, batch: 1, times: [] as number[] }));
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    for (const run of runs) {
      const { task, batch } = run;
      emptyNursery();
      const start = performance.now();
      let calls = 0;
      let elapsed = 0;
      for (; elapsed < sliceMs; elapsed = performance.now() - start) {
        for (let i = 0; i < batch; i++) sink[0] = task();
        calls += batch;
      }
      run.batch = Math.ceil(calls / 20);
      if (round >= WARM_UP_ROUNDS) run.times.push((elapsed * 1e6) / calls);
    }
    runs.reverse();
  }
  return Object.fromEntries(runs.map(({ name, times }) => [name, median(times)]));
}

/** Makes enough garbage for two minor collections, so that no task pays for what the one before it left behind. */
function emptyNursery(): void {
  for (let i = 0; i < 5000; i++) sink[0] = Array(1000);
}

/** Runs a task 6,000 times, or for two seconds if that comes first. */
export function warmUp(task: () => unknown): void {
  for (let calls = 0, end = performance.now() + 2000; calls < 6000 && performance.now() < end; calls++)
    sink[0] = task();
}
