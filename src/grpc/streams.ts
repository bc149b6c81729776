import type { Writable } from "node:stream";
import { invalidType } from "../wire/scalar-check.js";

/** Messages to send: an array, a generator, or anything else that `for await` takes. */
export type MessageSource<T> = AsyncIterable<T> | Iterable<T>;

export function checkSource(source: unknown): MessageSource<object> {
  const boxed = Object(source);
  if (Symbol.asyncIterator in boxed || Symbol.iterator in boxed) return boxed;
  throw invalidType("an iterable of messages", source);
}

/**
 * Writes messages until they run out or the call ends, and asks for each only when the last has been taken. So a
 * slow reader slows the source, and a source may reuse one object.
 */
export async function writeAll(
  stream: Writable,
  source: MessageSource<object>,
  callEnded: AbortSignal,
): Promise<void> {
  // grpc-js never calls back for a write that the end of the call overtakes.
  let resume = () => {};
  const onEnd = () => resume();
  callEnded.addEventListener("abort", onEnd);
  try {
    for await (const message of source) {
      if (callEnded.aborted) return;
      if (message == null) throw invalidType("a message", message);
      await new Promise<void>((resolve) => {
        resume = resolve;
        stream.write(message, () => resolve());
      });
      if (callEnded.aborted) return;
    }
  } finally {
    callEnded.removeEventListener("abort", onEnd);
  }
}
