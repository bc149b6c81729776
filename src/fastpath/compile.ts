import { plainConstructor } from "../message/choice.js";
import type { Codec, MessageType } from "../message/message-type.js";
import * as runtime from "../runtime/index.js";
import { emitCodec } from "./emit.js";

/** Set after the first refusal, so that a page raises one CSP report and not one for each type. */
let isEvalForbidden = false;
/** An ordinary object is quicker to read than a module. */
const helpers = /*@__PURE__*/ Object.freeze({ ...runtime });
let compiledCount = 0;

/** Specialised code for a type, or `undefined` where `eval` is forbidden. */
export function compiledCodec(type: MessageType): Codec<object> | undefined {
  if (isEvalForbidden) return undefined;
  const names = new Map<MessageType, string>();
  const refer = (other: MessageType) => {
    if (!names.has(other)) names.set(other, `T${names.size}`);
    return names.get(other)!;
  };
  const codec = emitCodec({ type, refer, isTyped: false });
  const source = [
    // V8 lets equal sources share their type feedback, which would slow both types.
    `"use strict"; // ${compiledCount++}`,
    "const $ = runtime;",
    ...[...names.values()].map((name, index) => `const ${name} = types[${index}];`),
    "return [",
    ...codec,
    "];",
  ].join("\n");
  let build: (...args: unknown[]) => [() => void, Codec<object>["read"], Codec<object>["write"]];
  try {
    build = new Function("runtime", "types", source) as typeof build;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    isEvalForbidden = !(error instanceof RangeError);
    return undefined;
  }
  const [blank, read, write] = build(helpers, [...names.keys()]);
  return { Blank: plainConstructor(blank), read, write };
}
