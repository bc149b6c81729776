import type * as FastCheck from "fast-check";
import { ProtobufError } from "../wire/error.js";

export type FastCheckModule = typeof FastCheck;

/** Loads the optional peer on first need, so that the rest of `tagwire/testing` works without it. */
export function loadFastCheck(): FastCheckModule {
  try {
    return process.getBuiltinModule("node:module").createRequire(import.meta.url)("fast-check");
  } catch (cause) {
    const reason =
      "this needs fast-check: run `npm install --save-dev fast-check`, or pass it as the fastCheck option";
    throw new ProtobufError("missing_peer", reason, { cause });
  }
}
