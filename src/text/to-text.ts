import type { MaskPath } from "../mask/path-types.js";
import { Redaction, type RedactPolicy } from "../mask/policy.js";
import { copyMessage } from "../message/copy.js";
import { checkObject, guardDepth } from "../message/input.js";
import type { MessageType } from "../message/message-type.js";
import { findMissing } from "../message/required.js";
import type { MessageInput } from "../message/shape.js";
import { ProtobufError } from "../wire/error.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import type { ToTextOptions } from "./options.js";
import { MessagePrinter } from "./print-message.js";

/**
 * Prints a message as `protoc --decode` does: fields in number order and map entries in key order, so equal
 * messages give equal text. With a `registry`, an `Any` whose type it holds is expanded.
 */
export function toText<T, const Path extends string = string>(
  type: MessageType<T>,
  message: MessageInput<T>,
  options?: ToTextOptions<MaskPath<T, Path>>,
): string {
  const untyped = type as MessageType;
  const policy = policyOf(options?.redact);
  const registry = options?.registry ?? policy?.registry;
  const depth = options?.maxDepth ?? policy?.maxDepth ?? DEFAULT_MAX_DEPTH;
  const root = policy && Redaction.of(untyped, { ...policy, registry: policy.registry ?? registry });
  const printer = new MessagePrinter({ ...options, registry, redact: policy });
  try {
    guardDepth(() => {
      const exact = copyMessage(untyped, message, depth, { registry });
      if (!options?.allowPartial) findMissing(untyped, exact, registry);
      printer.message(untyped, exact, depth, root);
    });
  } catch (cause) {
    if (!(cause instanceof RangeError && /string length|allocation size/.test(cause.message))) throw cause;
    throw new ProtobufError("too_large", "the text is longer than a string can be", { cause });
  }
  return printer.output.toString();
}

function policyOf(redact: unknown): RedactPolicy | undefined {
  if (redact == null || redact === false) return undefined;
  return redact === true ? {} : (checkObject(redact) as RedactPolicy);
}
