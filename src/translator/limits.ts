/** The most messages in one call. The service's .proto states it. */
export const MAX_BATCH_MESSAGES = 10_000;

export const DEFAULT_MAX_MESSAGE_BYTES: number = 4 << 20;

/** A call may be this much larger than its largest message, so that one oversized message seldom fails the rest. */
export const BATCH_ROOM_BYTES: number = 16 << 20;
