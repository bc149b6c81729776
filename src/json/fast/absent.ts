// Stands for `index.ts` in browsers and workers, where even a caught `eval` raises a CSP report.

export const fastPath = undefined;
