// `npm test` makes a quick pass. `npm run fuzz` sets FUZZ_RUNS, and FUZZ_SEED picks other inputs.

export const FUZZ_SEED = Number(process.env.FUZZ_SEED ?? 1);
export const FUZZ_TIMEOUT = process.env.FUZZ_RUNS ? 6 * 3600_000 : 120_000;
export const fuzzRuns = (quick) => Number(process.env.FUZZ_RUNS ?? quick);
