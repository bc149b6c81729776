import { type Metadata, status as Status } from "@grpc/grpc-js";
import { type MetadataInit, toMetadata } from "./metadata.js";

export interface RpcErrorOptions {
  /** Sent as trailers. */
  metadata?: MetadataInit | undefined;
  /** Stays in this process. */
  cause?: unknown;
}

/** A call that ended with a status other than `OK`. A client throws it, and a handler throws it to choose the status. */
export class RpcError extends Error {
  override name = "RpcError";
  readonly code: Status;
  /** The status message, as the other side sees it. */
  readonly details: string;
  /** The trailers. */
  readonly metadata: Metadata;

  constructor(code: Status, details: string, { metadata, cause }: RpcErrorOptions = {}) {
    super(`${Status[code] ?? code}: ${details}`, cause === undefined ? undefined : { cause });
    this.code = code;
    this.details = details;
    this.metadata = toMetadata(metadata);
  }
}
