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
    // No task always follows the same one, and so inherits its garbage.
    if (round % 2 === 0) runs.reverse();
    else runs.push(runs.shift()!);
  }
  return Object.fromEntries(runs.map(({ name, times }) => [name, median(times)]));
}
