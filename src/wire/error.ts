/** Where a failure happened. Each part is given when it applies. */
export interface ErrorPlace {
  /** The field, in proto names: `orders[2].labels["gift"]`. */
  path?: string | undefined;
  /** Position in binary input, from 0. */
  offset?: number | undefined;
  /** Position in JSON or text input, from 1. */
  line?: number | undefined;
  column?: number | undefined;
  cause?: unknown;
}

/** Every failure on data. `code` is stable across releases; the wording of `message` is not. */
export class ProtobufError extends Error {
  override name = "ProtobufError";
  declare readonly code: string;
  /** The message without its place. */
  declare readonly reason: string;
  /** The field, in proto names; `""` for the message as a whole. */
  declare readonly path: string;
  declare readonly offset: number | undefined;
  declare readonly line: number | undefined;
  declare readonly column: number | undefined;

  constructor(code: string, reason: string, place: ErrorPlace = {}) {
    const { path = "", offset, line, column, cause } = place;
    const position =
      line !== undefined
        ? ` (line ${line}, column ${column})`
        : offset !== undefined
          ? ` (byte ${offset})`
          : "";
    // Input decides how long a path is, and the message goes to logs and to clients.
    const shown = path.length > 200 ? `${path.slice(0, 100)}...${path.slice(-100)}` : path;
    super(`${shown && `${shown}: `}${reason}${position}`, cause === undefined ? undefined : { cause });
    Object.assign(this, { code, reason, path, offset, line, column });
  }
}

/** Appends a field name or an `[index]` to a path. */
export function joinPath(parent: string, child: string): string {
  return parent && child && child[0] !== "[" ? `${parent}.${child}` : parent + child;
}

/** The same failure as seen from one level up, at `offset` if it has none. Any other error is returned as it is. */
export function withinPath(error: unknown, parent: string, offset?: number): unknown {
  if (!(error instanceof ProtobufError)) return error;
  return new ProtobufError(error.code, error.reason, {
    ...error,
    cause: error.cause,
    offset: error.offset ?? offset,
    path: joinPath(parent, error.path),
  });
}
