import { tooDeep } from "./cursor.js";

/** Turns the engine's stack overflow, which a raised `maxDepth` allows, into our error. */
export function asCodedError(error: unknown): unknown {
  const isOverflow = /^(Range|Internal)Error.*(stack|recursion)/.test(`${error instanceof Error && error}`);
  return isOverflow ? tooDeep() : error;
}

/** Runs a recursive walk, so that it never ends in a stack overflow. */
export function guardDepth<Result>(walk: () => Result): Result {
  try {
    return walk();
  } catch (error) {
    throw asCodedError(error);
  }
}
