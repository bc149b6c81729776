let disablers = 0;
let isOffByEnvironment: boolean | undefined;

/** Makes every `decode` build `[lazy = true]` fields at once, until the returned function is called. */
export function disableLazyDecoding(): () => void {
  let isActive = true;
  disablers++;
  return () => {
    if (isActive) disablers--;
    isActive = false;
  };
}

export function isLazyDecodingOn(): boolean {
  isOffByEnvironment ??= debugFlags().includes("nolazy");
  return disablers === 0 && !isOffByEnvironment;
}

function debugFlags(): string[] {
  try {
    return (globalThis.process?.env?.TAGWIRE_DEBUG ?? "").split(/[\s,]+/);
  } catch {
    // Deno refuses the environment to a program without that permission.
    return [];
  }
}
