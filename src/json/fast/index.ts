import type { MessageType } from "../../message/message-type.js";
import type { FromJsonOptions, ToJsonOptions } from "../options.js";
import { textStart } from "../text-source.js";
import { canCompile, readerOf, writerOf } from "./compile.js";
import { Input, skipSpace } from "./input.js";
import { Output } from "./output.js";

/**
 * Specialised code for each type. It only has to be right when it succeeds: on bad input, and on rare spellings of
 * good input, it gives `undefined`, and the reference starts over and finds the result or the error.
 */
export interface FastPath {
  print(type: MessageType, message: unknown, depth: number, options: ToJsonOptions): string | undefined;
  parse(type: MessageType, text: string, depth: number, options: FromJsonOptions): object | undefined;
}

/** Larger scratch memory is released after use. */
const KEPT_CAPACITY = 4 << 20;

/** Scratch memory that no call is using. A call that re-enters through a getter finds none, and makes its own. */
let idleOutput: Output | undefined;
let idleInput: Input | undefined;

export const fastPath: FastPath | undefined = {
  print(type, message, depth, options) {
    if (!canCompile(type)) return undefined;
    const output = idleOutput ?? new Output();
    idleOutput = undefined;
    try {
      output.options = options;
      return output.text(writerOf(type, options)(output, 0, depth, message));
    } catch {
      return undefined;
    } finally {
      output.reset();
      if (output.bytes.length <= KEPT_CAPACITY) idleOutput = output;
    }
  },

  parse(type, text, depth, options) {
    if (!canCompile(type)) return undefined;
    const input = idleInput ?? new Input();
    idleInput = undefined;
    try {
      input.load(text, options);
      const message = readerOf(type)(input, skipSpace(input.bytes, textStart(text)), depth, false);
      return skipSpace(input.bytes, input.position) === text.length ? message : undefined;
    } catch {
      return undefined;
    } finally {
      input.reset();
      if (input.bytes.length <= KEPT_CAPACITY) idleInput = input;
    }
  },
};
