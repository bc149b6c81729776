import { encode } from "../message/encode.js";
import { equals } from "../message/equals.js";
import { guardDepth } from "../message/input.js";
import type { MessageType } from "../message/message-type.js";
import type { WalkOptions } from "../message/options.js";
import type { MessageInput } from "../message/shape.js";
import { tooDeep } from "../wire/cursor.js";
import { withinPath } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { isAny } from "./any.js";
import { formatPath, type Path, type PathStep, toPath } from "./path.js";
import { packedTypeName, unpackView } from "./view/any.js";
import { reflect } from "./view/message.js";
import type { ListView, MapView, MessageView, ReflectValue } from "./view/types.js";

type View = MessageView | ListView | MapView;

/**
 * `parent` holds the value, and is `undefined` for the root. Returning `"skip"` passes over what is inside the
 * value, `"stop"` ends the walk, and anything else goes on.
 */
export type Visitor = (value: ReflectValue, path: Path, parent: View | undefined) => unknown;

/**
 * Visits the message and every value that is set in it, outer before inner: fields in number order, elements,
 * entries, and then unknown fields as one value. With a `registry` it goes into each `Any` that it can resolve, in
 * place of that message's own fields. The visitor may change the value that it is given, inside an `Any` too.
 */
export function walk<T>(
  type: MessageType<T>,
  message: MessageInput<T>,
  visitor: Visitor,
  options: WalkOptions = {},
): void {
  if (typeof visitor !== "function") throw invalidType("a function to call for each value", visitor);
  const root = reflect(type, message, options) as unknown as MessageView;
  guardDepth(() =>
    new Walk(visitor, options).visit(() => root, undefined, options.maxDepth ?? DEFAULT_MAX_DEPTH),
  );
}

class Walk {
  private readonly visitor: Visitor;
  private readonly options: WalkOptions;
  private readonly steps: PathStep[] = [];
  private isStopped = false;

  constructor(visitor: Visitor, options: WalkOptions) {
    this.visitor = visitor;
    this.options = options;
  }

  /** `read` is called again after the visitor, which may have replaced or removed the value. */
  visit(
    read: () => ReflectValue | undefined,
    parent: View | undefined,
    depth: number,
    step?: PathStep,
  ): void {
    const value = this.isStopped ? undefined : this.here(read);
    if (value === undefined) return;
    if (step) this.steps.push(step);
    if (depth < 0 && isView(value) && value.kind === "message")
      throw withinPath(tooDeep(), formatPath(this.steps));
    const size = parent?.kind === "list" ? parent.size : undefined;
    const verdict = this.visitor(value, toPath([...this.steps]), parent);
    this.isStopped = verdict === "stop";
    const isRemoved = parent?.kind === "list" && parent.size < size!;
    const current = isView(value) && !isRemoved && !this.isStopped && verdict !== "skip" ? read() : undefined;
    if (isView(current)) this.enter(current, depth);
    if (step) this.steps.pop();
  }

  private enter(view: View, depth: number): void {
    if (view.kind === "message") this.enterMessage(view, depth - 1);
    else if (view.kind === "map") {
      for (const key of this.here(() => view.keys()))
        this.visit(() => view.get(key), view, depth, { kind: "key", key });
    } else {
      for (let index = 0; index < view.size && !this.isStopped; index++) {
        const { size } = view;
        this.visit(() => view.get(index), view, depth, { kind: "index", index });
        if (view.size < size) index--;
      }
    }
  }

  private enterMessage(view: MessageView, depth: number): void {
    const packedType =
      isAny(view.type) && this.options.registry?.findMessageType(this.here(() => packedTypeName(view)));
    if (packedType) this.enterAny(view, packedType, depth);
    else {
      for (const field of this.here(() => view.setFields()))
        this.visit(() => (view.has(field) ? view.get(field) : undefined), view, depth, {
          kind: "field",
          field,
        });
    }
    if (view.getUnknown().length > 0) this.visit(() => view.getUnknown(), view, depth, { kind: "unknown" });
  }

  private enterAny(any: MessageView, type: MessageType, depth: number): void {
    const { options } = this;
    const packed = this.here(() => unpackView(any, type, options));
    const original = unpackView(any, type, options).message;
    this.visit(() => packed, any, depth, { kind: "any", message: packed.descriptor });
    if (!equals(type, original, packed.message, options))
      any.set("value", encode(type, packed.message, { ...options, allowPartial: true }));
  }

  /** Runs a read of the current message, and puts the path to it in any error. A list's own errors name its field. */
  private here<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      const last = this.steps.at(-1);
      const isInCollection = last?.kind === "field" && (last.field.isList || last.field.isMap);
      throw withinPath(error, formatPath(isInCollection ? this.steps.slice(0, -1) : this.steps));
    }
  }
}

function isView(value: ReflectValue | undefined): value is View {
  return typeof value === "object" && "kind" in value;
}
