import type { MaskPath } from "../mask/path-types.js";
import type { MessageType } from "../message/message-type.js";
import type { MessageInput } from "../message/shape.js";
import { ProtobufError } from "../wire/error.js";
import { type DiffOptions, diffMessages } from "./diff.js";

/** Extend the `Matchers` interface of vitest or jest with this, to type what `messageMatchers` adds. */
export interface MessageMatchers<Result = unknown> {
  /** Passes if `diffMessages` finds no difference. */
  toEqualMessage<T, const Path extends string = string>(
    type: MessageType<T>,
    expected: MessageInput<T>,
    options?: DiffOptions<MaskPath<T, Path>>,
  ): Result;
}

/** For `expect.extend` in vitest and jest. */
export const messageMatchers = {
  toEqualMessage(
    actual: unknown,
    type: MessageType<unknown>,
    expected: unknown,
    options?: DiffOptions,
  ): { pass: boolean; message(): string } {
    const diff = (value: unknown) =>
      diffMessages(type as MessageType, expected as object, value as object, options);
    const name = type?.typeName;
    try {
      const lines = diff(actual);
      const text = lines
        ? `the ${name} messages differ (- expected, + received):\n\n${lines}`
        : `expected the ${name} messages to differ`;
      return { pass: lines === "", message: () => text };
    } catch (error) {
      if (!(error instanceof ProtobufError)) throw error;
      // A fault in the test's own arguments throws here, so that `.not` cannot pass by it.
      diff(expected);
      return { pass: false, message: () => `received no ${name}: ${error.message}` };
    }
  },
};
