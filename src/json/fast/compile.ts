import { evaluate, mayEvaluate } from "../../fastpath/evaluate.js";
import type { MessageType } from "../../message/message-type.js";
import { isInterpreted } from "../../reflect/type-of.js";
import type { ToJsonOptions } from "../options.js";
import type { EmitContext } from "./emit.js";
import { emitRead } from "./emit-read.js";
import { emitWrite } from "./emit-write.js";
import * as allHelpers from "./helpers.js";
import { putByReference, type WriteJson } from "./put-other.js";
import { type ReadJson, takeByReference } from "./take-other.js";

/** An ordinary object is quicker to read than a module. */
const helpers = /*@__PURE__*/ Object.freeze({ ...allHelpers });

export function canCompile(type: MessageType): boolean {
  return mayEvaluate() && !isInterpreted(type);
}

/** One job's function for each type. Its first call compiles it, so a type costs nothing until a message has it. */
class Compiler<Run extends (...args: never[]) => unknown> {
  readonly #slots = new WeakMap<MessageType, { run: Run }>();
  readonly #emit: (context: EmitContext) => string;
  readonly #byReference: (type: MessageType) => Run;

  constructor(emit: (context: EmitContext) => string, byReference: (type: MessageType) => Run) {
    this.#emit = emit;
    this.#byReference = byReference;
  }

  slotOf(type: MessageType): { run: Run } {
    let slot = this.#slots.get(type);
    if (slot === undefined) {
      const first = (...args: never[]) =>
        (slot!.run = this.#compile(type) ?? this.#byReference(type))(...args);
      this.#slots.set(type, (slot = { run: first as Run }));
    }
    return slot;
  }

  #compile(type: MessageType): Run | undefined {
    if (!canCompile(type)) return undefined;
    const names = new Map<unknown, string>();
    const constant = (value: unknown) => {
      if (!names.has(value)) names.set(value, `K${names.size}`);
      return names.get(value)!;
    };
    const source = this.#emit({
      type,
      constant,
      functionOf: (other) => `${constant(this.slotOf(other))}.run`,
    });
    return evaluate(source, helpers, new Map([...names].map(([value, name]) => [name, value]))) as
      | Run
      | undefined;
  }
}

const readers: Compiler<ReadJson> = new Compiler<ReadJson>(
  (context) => emitRead(context, (type: MessageType) => (canCompile(type) ? readerOf(type) : undefined)),
  // The reference cannot start inside an object.
  (type) => (input, start, depth, isPacked) =>
    isPacked ? helpers.fail() : takeByReference(input, start, depth, type),
);

export function readerOf(type: MessageType): ReadJson {
  return readers.slotOf(type).run;
}

/** One for each combination of the options that change the code. */
const writers: Compiler<WriteJson>[] = [];

export function writerOf(
  type: MessageType,
  { useProtoNames, enumsAsNumbers, emitDefaults }: ToJsonOptions,
): WriteJson {
  const variant = (useProtoNames ? 1 : 0) | (enumsAsNumbers ? 2 : 0) | (emitDefaults ? 4 : 0);
  return (writers[variant] ??= writerCompiler({ useProtoNames, enumsAsNumbers, emitDefaults })).slotOf(type)
    .run;
}

function writerCompiler(options: ToJsonOptions): Compiler<WriteJson> {
  return new Compiler<WriteJson>(
    (context) => emitWrite(context, options, (type: MessageType) => writerOf(type, options)),
    (type) => (output, at, depth, message) => putByReference(output, at, depth, message, type),
  );
}
