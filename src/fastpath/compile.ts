import { plainConstructor } from "../message/choice.js";
import type { Codec, MessageType } from "../message/message-type.js";
import * as runtime from "../runtime/index.js";
import { emitCodec } from "./emit.js";
import { evaluate, mayEvaluate } from "./evaluate.js";

/** An ordinary object is quicker to read than a module. */
const helpers = /*@__PURE__*/ Object.freeze({ ...runtime });

/** Specialised code for a type, or `undefined` where `eval` is forbidden. */
export function compiledCodec(type: MessageType): Codec<object> | undefined {
  if (!mayEvaluate()) return undefined;
  const names = new Map<MessageType, string>();
  const refer = (other: MessageType) => {
    if (!names.has(other)) names.set(other, `T${names.size}`);
    return names.get(other)!;
  };
  const codec = emitCodec({ type, refer, isTyped: false });
  const built = evaluate(
    `[\n${codec.join("\n")}\n]`,
    helpers,
    new Map([...names].map(([other, name]) => [name, other])),
  );
  if (built === undefined) return undefined;
  const [blank, read, write] = built as [() => void, Codec<object>["read"], Codec<object>["write"]];
  return { Blank: plainConstructor(blank), read, write };
}
