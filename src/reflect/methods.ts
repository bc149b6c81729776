import { clone } from "../message/copy.js";
import { MessageType } from "../message/message-type.js";
import type { MessageMethods } from "../message/methods.js";
import { handles } from "../message/methods.js";
import { markPartial } from "../message/required.js";
import { putRaw } from "../message/write-state.js";
import { viewBytes } from "../wire/bytes.js";
import { ProtobufError } from "../wire/error.js";
import { checkBytes, invalidType } from "../wire/scalar-check.js";

const METHOD_NAMES = ["size", "encode", "decode", "merge", "equals", "checkRequired"] as const;

/**
 * A type like `type` whose core functions use the methods given, and do the rest as `type` does. `type` itself is
 * not changed, so the methods apply where the result is passed, and not where other types hold such a message.
 */
export function withMethods<T>(type: MessageType<T>, given: MessageMethods<NoInfer<T>>): MessageType<T> {
  const methods = { ...given };
  for (const name of METHOD_NAMES) {
    if (methods[name] !== undefined && typeof methods[name] !== "function") {
      throw invalidType(`${name} to be a function`, methods[name]);
    }
  }
  const { encode, decode, checkRequired } = methods;
  const custom = new MessageType<T>(type.typeName, type.source, type.table, type.extensions, methods);
  custom.Blank = type.Blank;
  // A hand-written codec need not know of `required`: asking for the check covers that.
  custom.read = (state, start, end, depth, into, endTag) => {
    const isOwn = decode && into === undefined && endTag === 0 && handles(methods, state.options);
    if (isOwn || checkRequired) markPartial(state);
    if (!isOwn) return type.read(state, start, end, depth, into, endTag);
    try {
      return decode(viewBytes(state.bytes, start, end), state.options);
    } catch (cause) {
      if (cause instanceof ProtobufError) throw cause;
      throw new ProtobufError("invalid_data", `the decode method of ${type.typeName} failed: ${cause}`, {
        cause,
      });
    }
  };
  custom.write = (state, end, depth, message) => {
    const isOwn = encode && handles(methods, state.options);
    if (isOwn || checkRequired) markPartial(state);
    // The copy also finds the path of a bad value.
    const exact = clone(type, message as T, { registry: state.options.registry, maxDepth: depth });
    return isOwn
      ? putRaw(state, end, checkBytes(encode(exact, state.options)))
      : type.write(state, end, depth, exact);
  };
  return custom;
}
