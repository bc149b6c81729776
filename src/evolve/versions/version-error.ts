import { asCodedError } from "../../message/input.js";
import { type ErrorPlace, ProtobufError } from "../../wire/error.js";

/** What was being done when a versioned message failed. */
export interface Translation {
  readonly history: string;
  /** The message's version, if it could be told. */
  readonly from: number | undefined;
  /** The version that was wanted, if any. */
  readonly to: number | undefined;
}

/** A failure of a history or the translator. It keeps the code of its cause, and names the versions. */
export class VersionError extends ProtobufError implements Translation {
  declare readonly history: string;
  declare readonly from: number | undefined;
  declare readonly to: number | undefined;

  constructor(code: string, reason: string, { history, from, to }: Translation, place?: ErrorPlace) {
    super(code, reason, place);
    Object.assign(this, { history, from, to });
  }
}

/** `failure`, with the versions in front of its reason. Anything but a `ProtobufError` is returned as it is. */
export function withVersions(failure: unknown, translation: Translation): unknown {
  const error = asCodedError(failure);
  if (!(error instanceof ProtobufError)) return error;
  const { history, from, to } = translation;
  const source = from === undefined ? history : `${history} version ${from}`;
  const route = to === undefined || to === from ? source : `${source} to version ${to}`;
  return new VersionError(error.code, `${route}: ${error.reason}`, translation, {
    ...error,
    cause: error.cause,
  });
}

export function invalidHistory(reason: string): ProtobufError {
  return new ProtobufError("invalid_history", reason);
}

/** What a program's own function threw, as text. It may throw anything, even what cannot become a string. */
export function describeThrown(thrown: unknown): string {
  try {
    return String(thrown);
  } catch {
    return "an object";
  }
}
