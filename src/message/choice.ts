import type { Choice } from "./shape.js";

/**
 * Lets `initialize` be called with `new` to make plain objects. Unlike an object literal, a constructor has no
 * allocation site that V8 may pretenure, which makes a process decode several times slower for good.
 */
export function plainConstructor<T, Args extends unknown[]>(
  initialize: (this: never, ...args: Args) => void,
): new (
  ...args: Args
) => T {
  initialize.prototype = Object.prototype;
  return initialize as unknown as new (
    ...args: Args
  ) => T;
}

const PlainChoice = /*@__PURE__*/ plainConstructor<Choice, [string, unknown]>(function (
  this: Choice,
  name,
  value,
) {
  this.case = name;
  this.value = value;
});

export function choice<const Case extends string, const Value>(
  name: Case,
  value: Value,
): Choice<Case, Value> {
  return new PlainChoice(name, value) as Choice<Case, Value>;
}
