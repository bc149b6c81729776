import type { MessageType } from "../../message/message-type.js";
import type { ConverterLookup } from "./carrier.js";
import { pairFields } from "./field-pairs.js";
import { VersionHistory } from "./history.js";
import type { Step } from "./step.js";
import type { DeclaredLoss, History } from "./types.js";
import { invalidHistory } from "./version-error.js";

/** The histories of types that stand inside the messages of another history. */
export class NestedHistories {
  readonly #histories: readonly VersionHistory[];

  constructor(histories: readonly History[], outerTypes: readonly MessageType[]) {
    if (!Array.isArray(histories) || !histories.every((history) => history instanceof VersionHistory)) {
      throw invalidHistory("nested must be a list of histories");
    }
    const inside = histories.length > 0 ? typesInside(outerTypes) : [];
    for (const history of histories) {
      const { name, parts } = history;
      if (parts.entries.some((entry) => history.find(entry.type) !== entry)) {
        throw invalidHistory(`the nested history ${name} needs a type of its own for each version`);
      }
      // Otherwise its steps would silently never run.
      if (!inside.some((type) => history.find(type))) {
        throw invalidHistory(
          `no field holds a type of the nested history ${name}; take both from the same registry or generated code`,
        );
      }
    }
    this.#histories = histories;
  }

  readonly converterFor: ConverterLookup = (from, to) => {
    const route = this.#route(from, to);
    return route && ((message, options) => route.history.run(route.source, route.target, message, options));
  };

  /** What the nested steps that `step` leads to say that they lose, by the type that they start from. */
  losses({ from, to }: Step): Map<MessageType, DeclaredLoss[]> {
    const losses = new Map<MessageType, DeclaredLoss[]>();
    if (this.#histories.length === 0) return losses;
    const queue: (readonly [MessageType, MessageType])[] = [[from.type, to.type]];
    for (const outer of queue) {
      for (const pair of pairFields(...outer).pairs) {
        const [a, b] = [pair.from.messageType, pair.to.messageType];
        if (!a || !b || a === b || queue.some(([x, y]) => x === a && y === b)) continue;
        queue.push([a, b]);
        const route = this.#route(a, b);
        const declared = route?.history.losses(route.source.number, route.target.number) ?? [];
        if (declared.length > 0) losses.set(a, declared);
      }
    }
    return losses;
  }

  #route(from: MessageType, to: MessageType) {
    for (const history of this.#histories) {
      const [source, target] = [history.find(from), history.find(to)];
      if (source && target) return { history, source, target };
    }
    return undefined;
  }
}

/** The types given, and all that their fields lead to. */
export function typesInside(roots: readonly MessageType[]): MessageType[] {
  const found = new Set(roots);
  for (const type of found) {
    for (const { messageType } of type.layout.fields) if (messageType) found.add(messageType);
  }
  return [...found];
}
